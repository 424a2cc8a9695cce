// What one call uses that the core profile lacks, and what it needs of the core profile.
import { clientFormat } from '../../engine/formats/client.js';
import { effectiveFormat } from '../../engine/formats/table.js';
import type { Call } from '../../engine/model/capture.js';
import type { Context } from '../../engine/model/context.js';
import { ForeignPointer } from '../../engine/model/foreign.js';
import type { ShaderObject } from '../../engine/model/program.js';
import { enumName, isRemovedEnum, primitiveName } from '../../engine/registry/enum-names.js';
import * as EXT from '../../generated/compatibility/extension-constants.js';
import * as GL from '../../generated/constants.js';
import { ADDED_TO_CORE } from '../../generated/core-versions.js';
import { SIGNATURES } from '../../generated/signatures.js';
import { featureOf, type FeatureId } from './features.js';

/** `word` is the command, enum or variable that shows it. */
export interface Listener {
  removed(feature: FeatureId, word: string): void;
  needs(version: number, word: string): void;
}

/** It runs before the call, since a call changes the bindings that some checks read. */
export type Check = (context: Context, given: Call['given'], listener: Listener) => void;

const CORE_VERSIONS = new Map(
  Object.entries(ADDED_TO_CORE).flatMap(([version, words]) =>
    words.split(' ').map((word) => [word, Number(version)] as const),
  ),
);

const EXTENSION_ENUMS = new Map<number, string>(
  Object.entries(EXT).flatMap(([name, value]) => (enumName(value).startsWith('0x') ? [[value, name] as const] : [])),
);

const TEXTURE_SWITCHES: number[] = [
  GL.TEXTURE_1D,
  GL.TEXTURE_2D,
  GL.TEXTURE_3D,
  GL.TEXTURE_CUBE_MAP,
  GL.TEXTURE_RECTANGLE,
];
const WRAPS: number[] = [GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R];
const ARRAY_DRAW = /^(multiD|d)raw(Arrays|Elements|RangeElements|TransformFeedback)/;
const EDITS_VERTEX_ARRAY =
  /^(vertexAttrib.?(Pointer|Format)|vertex(Attrib|Binding)Divisor|vertexAttribBinding|bindVertexBuffer|(en|dis)ableVertexAttribArray)/;

const removedEnums = new Map<number, [FeatureId, string] | null>();

function checkEnum(value: number, listener: Listener): void {
  if (!removedEnums.has(value)) {
    const name = isRemovedEnum(value) && value > GL.PATCHES ? enumName(value) : EXTENSION_ENUMS.get(value);
    removedEnums.set(value, name ? [featureOf('enums', name), name] : null);
  }
  const removed = removedEnums.get(value);
  if (removed) listener.removed(...removed);
  else if (CORE_VERSIONS.has(String(value))) listener.needs(CORE_VERSIONS.get(String(value))!, primitiveName(value));
}

function parameterCheck(command: string, name: string, cType: string, index: number): Check[] {
  const of = (check: (value: number, listener: Listener, context: Context) => unknown): Check[] => [
    (context, given, listener) => check(Number(given[index]), listener, context),
  ];
  if (/^internalformat$/i.test(name)) {
    return of((value, listener) => {
      const isOld = effectiveFormat(value)?.legacy ?? true;
      return isOld ? listener.removed('old-formats', enumName(value)) : checkEnum(value, listener);
    });
  }
  if (name === 'border') return of((value, listener) => value !== 0 && listener.removed('borders', command));
  if (cType !== 'GLenum') return [];
  return of((value, listener) => {
    if (name === 'format' && clientFormat(value)?.legacy) listener.removed('old-formats', enumName(value));
    else if (name === 'cap' && TEXTURE_SWITCHES.includes(value))
      listener.removed('texture-environment', enumName(value));
    else checkEnum(value, listener);
  });
}

const when =
  (feature: FeatureId, word: string, holds: (context: Context, given: Call['given']) => unknown): Check =>
  (context, given, listener) =>
    holds(context, given) && listener.removed(feature, word);

const isAddress = (pointer: unknown): boolean =>
  pointer instanceof ForeignPointer ? pointer.address !== 0 : Boolean(pointer);
const firstOf = (value: unknown): number => Number(typeof value === 'object' ? (value as number[] | null)?.[0] : value);

/** What no name or enum gives away. */
function specialChecks(name: string): Check[] {
  const checks: Check[] = [];
  if (name === 'begin' || ARRAY_DRAW.test(name)) {
    checks.push((_, [mode], listener) => {
      if (Number(mode) >= GL.QUADS && Number(mode) <= GL.POLYGON)
        listener.removed('quads', primitiveName(Number(mode)));
    });
  }
  if (ARRAY_DRAW.test(name) || EDITS_VERTEX_ARRAY.test(name))
    checks.push(when('default-vertex-array', name, ({ vertices }) => vertices.binding.name === 0));
  if (ARRAY_DRAW.test(name) && name.includes('Elements'))
    checks.push(when('client-memory', name, ({ vertices }) => !vertices.elementBuffer.target));
  if (/^vertexAttrib.?Pointer$/.test(name))
    checks.push(when('client-memory', name, ({ buffers }, given) => !buffers.array.target && isAddress(given.at(-1))));
  if (/^bind(Texture|Buffer(Base|Range)?)$/.test(name)) {
    const index = /Base|Range/.test(name) ? 2 : 1;
    const kind = name === 'bindTexture' ? 'textures' : 'buffers';
    checks.push(
      when('own-names', name, ({ group }, given) => given[index] && !group[kind].isInUse(Number(given[index]))),
    );
  }
  if (/^(tex|texture|sampler)Parameter/.test(name))
    checks.push(
      when('clamp-wrap', name, (_, [, pname, value]) => WRAPS.includes(Number(pname)) && firstOf(value) === GL.CLAMP),
    );
  if (name === 'clear')
    checks.push(when('accumulation', 'ACCUM_BUFFER_BIT', (_, [mask]) => Number(mask) & GL.ACCUM_BUFFER_BIT));
  if (name === 'polygonMode') checks.push(when('polygon-mode-faces', name, (_, [face]) => face !== GL.FRONT_AND_BACK));
  if (name === 'lineWidth') checks.push(when('wide-lines', name, (_, [width]) => Number(width) > 1));
  if (name === 'getString') checks.push(when('extension-string', name, (_, [which]) => which === GL.EXTENSIONS));
  return checks;
}

export function checksOf(name: string): Check[] {
  if (!Object.hasOwn(SIGNATURES, name)) {
    const feature = featureOf('commands', name);
    return [(_, __, listener) => listener.removed(feature, name), ...specialChecks(name)];
  }
  const [, , ...parameters] = SIGNATURES[name];
  const version = CORE_VERSIONS.get(name.replace(/(ARB|EXT)$/, ''));
  return [
    ...(version ? [(_: Context, __: unknown, listener: Listener): void => listener.needs(version, name)] : []),
    ...parameters.flatMap(([parameter, cType], index) => parameterCheck(name, parameter, cType, index)),
    ...specialChecks(name),
  ];
}

/** After a shader has compiled. */
export function checkShader({ compilation }: ShaderObject, listener: Listener): void {
  const unit = compilation?.result.unit;
  if (!unit) return;
  const { version, profile } = unit.language;
  if (version < 140 || profile === 'compatibility')
    listener.removed('old-glsl', `#version ${version}${version < 140 ? '' : ' compatibility'}`);
  if (version >= 330) listener.needs(version / 10, `#version ${version}`);
  for (const { name, builtin } of unit.globals)
    if (!builtin && name.startsWith('gl_') && !/^gl_(DepthRange|NumSamples)$/.test(name))
      listener.removed(featureOf('builtIns', name), name);
}
