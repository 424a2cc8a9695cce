import { DOMParser, type Element } from '@xmldom/xmldom';
import { readFileSync } from 'node:fs';
import type { Pointer } from '../../src/engine/registry/description.js';
import { NO_VERSION } from '../../src/engine/registry/desktop-profiles.js';
import { describePointers } from './pointers.js';
import { readEs, type EsRegistry } from './read-es.js';
import { children, commandName, nameOf } from './xml.js';

export interface Parameter {
  name: string;
  /** The C type without its qualifiers and stars, such as `GLuint` or `void`. */
  base: string;
  pointers: number;
  constant: boolean;
  length: string | null;
  group: string | null;
  /** Every pointer has one. */
  pointer?: Pointer;
}

export interface Command {
  name: string;
  /** Ten times the version that introduced it. */
  version: number;
  returns: string;
  parameters: Parameter[];
  declaration: string;
}

/** Other 64-bit integers are sizes and times, for which a number will do. These commands need every bit. */
export const takesBigInts = ({ name }: Command): boolean => /[uU]niform\d?u?i64/.test(name);

export interface Constant {
  name: string;
  value: string;
  version: number;
  removed: boolean;
  groups: string[];
}

export interface Registry {
  commands: Command[];
  removedCommands: string[];
  /** The commands and constants that only the compatibility profile has. Their numbers follow those of `commands`. */
  compatibilityCommands: Command[];
  compatibilityConstants: Constant[];
  /** The extensions' spellings of those commands, where they are not commands of their own. */
  aliases: [alias: string, command: string][];
  constants: Constant[];
  es: EsRegistry;
}

/** Extensions that add names to 4.5 core, with the oldest context version in which they are offered. */
const EXTENSIONS: Record<string, number> = {
  GL_KHR_debug: 32,
  GL_KHR_texture_compression_astc_ldr: 32,
  GL_KHR_parallel_shader_compile: 32,
  GL_ARB_texture_filter_anisotropic: 32,
  GL_EXT_texture_filter_anisotropic: 32,
  GL_EXT_texture_compression_s3tc: 32,
  GL_EXT_texture_sRGB: 32,
  GL_EXT_texture_sRGB_decode: 32,
  GL_ARB_draw_buffers: 32,
  GL_ARB_draw_instanced: 32,
  GL_ARB_texture_rectangle: 32,
  GL_EXT_texture_array: 32,
  GL_EXT_texture_integer: 32,
  GL_ARB_instanced_arrays: 33,
  GL_ARB_draw_buffers_blend: 40,
  GL_ARB_gpu_shader_int64: 40,
  GL_ARB_sample_shading: 40,
  GL_ARB_texture_cube_map_array: 40,
  GL_ARB_texture_gather: 40,
  GL_KHR_blend_equation_advanced: 45,
  GL_KHR_blend_equation_advanced_coherent: 45,
  GL_ARB_ES3_2_compatibility: 45,
  GL_EXT_shader_framebuffer_fetch: 45,
  GL_ARB_texture_filter_minmax: 45,
  GL_EXT_shader_framebuffer_fetch_non_coherent: 45,
  GL_ARB_indirect_parameters: 45,
  GL_ARB_pipeline_statistics_query: 45,
  GL_ARB_polygon_offset_clamp: 45,
  GL_ARB_transform_feedback_overflow_query: 45,
};
/** What EXT_texture_integer has that core either removed or has under its own names. */
const LEFT_OUT = /^gl(Get)?TexParameterI.*EXT$|^glTexturePageCommitmentEXT$|(\dU?I|_INTEGER|_INTEGER_MODE)_EXT$/;

/** Extensions whose commands or constants only the compatibility profile has. */
const COMPATIBILITY_EXTENSIONS = [
  'GL_ARB_fragment_program',
  'GL_ARB_shader_objects',
  'GL_ARB_vertex_program',
  'GL_ARB_vertex_shader',
  'GL_ATI_fragment_shader',
  'GL_EXT_compiled_vertex_array',
  'GL_EXT_direct_state_access',
  'GL_EXT_framebuffer_object',
  'GL_EXT_gpu_program_parameters',
  'GL_EXT_transform_feedback',
  'GL_EXT_vertex_array',
  'GL_NV_copy_depth_to_color',
  'GL_NV_copy_image',
  'GL_NV_fog_distance',
  'GL_NV_primitive_restart',
];
/** gl.xml keeps these apart for the sake of the GLX protocol, but they do the same. */
const UNMARKED_ALIASES: Readonly<Record<string, string | undefined>> = {
  glAreTexturesResidentEXT: 'glAreTexturesResident',
  glDeleteTexturesEXT: 'glDeleteTextures',
  glGenTexturesEXT: 'glGenTextures',
  glIsTextureEXT: 'glIsTexture',
  glTextureBarrierNV: 'glTextureBarrier',
};
/** gl.xml calls these aliases, but unlike the core commands they make the buffer that they name. */
const FALSE_ALIASES = /^glNamedBuffer(SubData|Storage)EXT$/;
/** No desktop command takes these arguments. */
const ES_ONLY = ['glDepthRangeArrayfvOES', 'glDepthRangeIndexedfOES'];
const IMAGING_SUBSET = /^glGetn(ColorTable|ConvolutionFilter|SeparableFilter|Histogram|Minmax)$/;
const FIRST_VERSION = 10;

function typeOf(element: Element): string {
  const text = element.textContent!;
  return text.slice(0, text.lastIndexOf(nameOf(element))).trim();
}

const standardType = (type: string): string => ({ GLhandleARB: 'GLuint', GLcharARB: 'GLchar' })[type] ?? type;

function readCommand(element: Element, version: number): Command {
  const prototype = children(element, 'proto')[0];
  const parameters = children(element, 'param');
  return {
    name: commandName(nameOf(prototype)),
    version,
    returns: standardType(typeOf(prototype)),
    declaration: `${prototype.textContent}(${parameters.map((parameter) => parameter.textContent).join(', ')})`,
    parameters: parameters.map((parameter) => ({
      name: nameOf(parameter),
      base: standardType(typeOf(parameter).replace(/const|[* ]/g, '')),
      pointers: typeOf(parameter).split('*').length - 1,
      constant: typeOf(parameter).startsWith('const'),
      length: parameter.getAttribute('len'),
      group: parameter.getAttribute('group'),
    })),
  };
}

function namesIn(block: Element): string[] {
  return [...children(block, 'command'), ...children(block, 'enum')]
    .map((entry) => entry.getAttribute('name')!)
    .filter((name) => !LEFT_OUT.test(name));
}

function isForCore(block: Element): boolean {
  return block.getAttribute('profile') !== 'compatibility' && (block.getAttribute('api') ?? 'gl') === 'gl';
}

/** Replays the features in order, which gives each name its version and tells which ones the core profile lost. */
function readAvailability(root: Element): { versions: Map<string, number>; removed: Set<string> } {
  const versions = new Map<string, number>();
  const removed = new Set<string>();
  for (const feature of children(root, 'feature').filter((entry) => entry.getAttribute('api') === 'gl')) {
    // What 4.6 adds is offered by 4.5 contexts, as extensions.
    const version = Math.min(45, Math.round(Number(feature.getAttribute('number')) * 10));
    for (const name of children(feature, 'require').filter(isForCore).flatMap(namesIn)) {
      if (removed.delete(name) || !versions.has(name)) versions.set(name, version);
    }
    for (const name of children(feature, 'remove').flatMap(namesIn)) removed.add(name);
  }
  for (const extension of children(children(root, 'extensions')[0], 'extension')) {
    const version = EXTENSIONS[extension.getAttribute('name')!];
    if (version === undefined) continue;
    for (const name of children(extension, 'require').filter(isForCore).flatMap(namesIn)) {
      versions.set(name, Math.min(version, versions.get(name) ?? version));
    }
  }
  return { versions, removed };
}

/** What features and extensions give to the compatibility profile alone, with the version that first has each. */
function readCompatibilityOnly(root: Element): Map<string, number> {
  const features = children(root, 'feature').filter((entry) => entry.getAttribute('api') === 'gl');
  const extensions = children(children(root, 'extensions')[0], 'extension');
  const fromFeatures = features.flatMap((feature) =>
    children(feature, 'require')
      .filter((block) => block.getAttribute('profile') === 'compatibility')
      .flatMap(namesIn)
      .map((name) => [name, Math.min(45, Math.round(Number(feature.getAttribute('number')) * 10))] as const),
  );
  const fromExtensions = extensions
    .filter((extension) => COMPATIBILITY_EXTENSIONS.includes(extension.getAttribute('name')!))
    .flatMap((extension) => children(extension, 'require').flatMap(namesIn))
    .map((name) => [name, FIRST_VERSION] as const);
  return new Map([...fromFeatures, ...fromExtensions].filter(([name]) => !IMAGING_SUBSET.test(name)));
}

function aliasOf(name: string, element: Element): string | undefined {
  if (FALSE_ALIASES.test(name)) return undefined;
  // gl.xml does not mark those of ARB_robustness or the uniforms of doubles, though they became core unchanged.
  const unsuffixed = /^(glGetn\w+|glGetGraphicsResetStatus)ARB$|^(glProgramUniform\w+dv?)EXT$/.exec(name);
  return (
    children(element, 'alias')[0]?.getAttribute('name') ?? unsuffixed?.[1] ?? unsuffixed?.[2] ?? UNMARKED_ALIASES[name]
  );
}

export function readRegistry(path: string): Registry {
  const text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  const root = new DOMParser().parseFromString(text, 'text/xml').documentElement!;
  const { versions, removed } = readAvailability(root);
  const commandElements = new Map(
    children(children(root, 'commands')[0], 'command').map((entry) => [nameOf(children(entry, 'proto')[0]), entry]),
  );
  const enumElements = new Map(
    children(root, 'enums')
      .flatMap((block) => children(block, 'enum'))
      .filter(isForCore)
      .map((entry) => [entry.getAttribute('name')!, entry]),
  );
  const registry: Omit<Registry, 'es'> = {
    commands: [],
    removedCommands: [],
    compatibilityCommands: [],
    compatibilityConstants: [],
    aliases: [],
    constants: [],
  };
  for (const [name, version] of versions) {
    const command = commandElements.get(name);
    if (command && removed.has(name)) {
      registry.removedCommands.push(commandName(name));
      registry.compatibilityCommands.push(readCommand(command, version));
    } else if (command) {
      registry.commands.push(readCommand(command, version));
    } else if (!/^GL_\d/.test(name)) {
      const element = enumElements.get(name)!;
      registry.constants.push({
        name: name.slice(3),
        value: element.getAttribute('value')!,
        version,
        removed: removed.has(name),
        groups: element.getAttribute('group')?.split(',') ?? [],
      });
    }
  }
  for (const name of ES_ONLY) registry.commands.push(readCommand(commandElements.get(name)!, NO_VERSION));
  registry.commands.sort((left, right) => (left.name < right.name ? -1 : 1));
  for (const [name, version] of readCompatibilityOnly(root)) {
    const command = commandElements.get(name);
    if (versions.has(name) || (command && aliasOf(name, command))) continue;
    if (command) {
      registry.compatibilityCommands.push(readCommand(command, version));
    } else if (!/^GL_\d/.test(name)) {
      const value = enumElements.get(name)!.getAttribute('value')!;
      registry.compatibilityConstants.push({ name: name.slice(3), value, version, removed: true, groups: [] });
    }
  }
  for (const [name, element] of commandElements) {
    const target = aliasOf(name, element);
    const isOld =
      /^glGetn/.test(name) && registry.compatibilityCommands.some((each) => each.name === commandName(target ?? name));
    if (target && (versions.has(target) || isOld) && !versions.has(name))
      registry.aliases.push([commandName(name), commandName(target)]);
  }
  describePointers([...registry.commands, ...registry.compatibilityCommands]);
  const es = readEs(root, commandElements, new Set(registry.commands.map(({ name }) => name)));
  const known = new Set(registry.aliases.map(([alias]) => alias));
  registry.aliases.push(...es.aliases.filter(([alias]) => !known.has(alias)));
  return { ...registry, es };
}
