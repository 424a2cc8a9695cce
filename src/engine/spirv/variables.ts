// Global variables: the expression for each, and its declaration.
import type { Stage } from '../ir/shader.js';
import { invalid, type Decorations } from './module.js';
import type { Value } from './scope.js';
import { digest, hasBuiltIns, innermost, isBlock, memberList, nameOf, type Member, type Type } from './types.js';
import { Decoration, Storage } from './words.js';

export interface Variable {
  readonly id: number;
  readonly type: Type;
  readonly storage: number;
  readonly decorations: Decorations;
  readonly initializer: Value | undefined;
}

/** By their numbers, from 0. */
const BUILT_INS =
  `Position PointSize - ClipDistance CullDistance VertexID InstanceID PrimitiveID InvocationID Layer ViewportIndex
  TessLevelOuter TessLevelInner TessCoord PatchVerticesIn FragCoord PointCoord FrontFacing SampleID SamplePosition SampleMask -
  FragDepth HelperInvocation NumWorkGroups WorkGroupSize WorkGroupID LocalInvocationID GlobalInvocationID
  LocalInvocationIndex`.split(/\s+/);
const DRAW_PARAMETERS: Record<number, string> = { 4424: 'BaseVertex', 4425: 'BaseInstance', 4426: 'DrawID' };

// prettier-ignore
const WORDS: Record<number, string> = {
  13: 'noperspective', 14: 'flat', 15: 'patch', 16: 'centroid', 17: 'sample', 18: 'invariant', 19: 'restrict', 21: 'volatile',
  23: 'coherent', 24: 'readonly', 25: 'writeonly',
};
// prettier-ignore
const LAYOUTS: Record<number, string> = {
  [Decoration.Stream]: 'stream', [Decoration.Location]: 'location', [Decoration.Component]: 'component', [Decoration.Index]: 'index',
  [Decoration.Binding]: 'binding', [Decoration.Offset]: 'xfb_offset', [Decoration.XfbBuffer]: 'xfb_buffer', [Decoration.XfbStride]: 'xfb_stride',
};
const MEMORY_WORDS = 'restrict volatile coherent readonly writeonly';
const INTERPOLATION_WORDS = 'noperspective flat centroid sample';

/** The qualifiers among `wanted` that the decorations give. */
function qualifiers(decorations: Decorations, wanted: string, layout: string[] = []): string {
  const isWanted = (word: string | undefined): boolean => wanted.split(' ').includes(word!);
  const valued = [...decorations].flatMap(([key, value]) =>
    isWanted(LAYOUTS[key]) ? `${LAYOUTS[key]} = ${value}` : [],
  );
  const words = [...decorations.keys()].flatMap((key) => (isWanted(WORDS[key]) ? `${WORDS[key]} ` : []));
  return (valued.length + layout.length > 0 ? `layout(${[...layout, ...valued].join(', ')}) ` : '') + words.join('');
}

function builtInName(decorations: Decorations, stage: Stage, storage: number): string {
  const number = decorations.get(Decoration.BuiltIn)!;
  const name = BUILT_INS[number] ?? DRAW_PARAMETERS[number] ?? '-';
  if (name === '-') invalid(`OpenGL has no built-in ${number}. Was the module compiled for Vulkan?`);
  const isIn = storage === Storage.Input && (name === 'SampleMask' || (name === 'PrimitiveID' && stage === 'geometry'));
  return `gl_${name}${isIn ? 'In' : ''}`;
}

function isArrayed(stage: Stage, { storage }: Variable): boolean {
  return stage === 'tessControl' || (storage === Storage.Input && (stage === 'geometry' || stage === 'tessEvaluation'));
}

const isVarying = ({ storage }: Variable): boolean => storage === Storage.Input || storage === Storage.Output;

/** A uniform has one name in every stage, so that the linker joins them. */
function nameFor(stage: Stage, { id, type, storage, decorations }: Variable): string {
  const [location, binding = 0, offset = 0] = [Decoration.Location, Decoration.Binding, Decoration.Offset].map((key) =>
    decorations.get(key),
  );
  if (storage === Storage.AtomicCounter) return `counter${binding}_at${offset}`;
  if (storage === Storage.UniformConstant && location !== undefined) return `uniform${location}`;
  if (storage === Storage.UniformConstant && decorations.has(Decoration.Binding))
    return `unit${binding}_${digest(nameOf(type) + innermost(type).image?.format)}`;
  return `${stage}${id}`;
}

export function pointerTo(stage: Stage, variable: Variable): Value {
  const { type, storage, decorations } = variable;
  const array = storage === Storage.Input ? 'gl_in' : 'gl_out';
  const { members } = innermost(type);
  if (hasBuiltIns(innermost(type)))
    return {
      code: type.dimensions && array,
      type,
      storage,
      memberNames: members!.map((member) => builtInName(member.decorations, stage, storage)),
    };
  if (!decorations.has(Decoration.BuiltIn)) {
    const memberNames =
      isVarying(variable) && isBlock(innermost(type)) ? members?.map((_, index) => `m${index}`) : undefined;
    return { code: nameFor(stage, variable), type, storage, memberNames };
  }
  const name = builtInName(decorations, stage, storage);
  const isPerVertex = /Position|PointSize|Distance/.test(name) && isArrayed(stage, variable);
  return isPerVertex ? { code: array, suffix: `.${name}`, type, storage } : { code: name, type, storage };
}

export class Declarer {
  private readonly blockNames = new Set<string>();

  constructor(
    private readonly stage: Stage,
    /** The functions, in which to look for the built-ins that are used. */
    private readonly code: string,
    private readonly capturesOutputs: boolean,
    private readonly fragmentLayouts: Readonly<Record<string, string[]>>,
  ) {}

  declare(variable: Variable): string {
    const { type, storage, decorations, initializer } = variable;
    const { code: name } = pointerTo(this.stage, variable);
    if (decorations.get(Decoration.DescriptorSet)) invalid('OpenGL has only descriptor set 0');
    if (isVarying(variable)) return this.varying(variable);
    const declarator = `${type.base} ${name}${type.dimensions}${initializer && storage !== Storage.Workgroup ? ` = ${initializer.code}` : ''};\n`;
    if (storage === Storage.Private) return declarator;
    if (storage === Storage.Workgroup) return `shared ${declarator}`;
    if (storage === Storage.Uniform || storage === Storage.StorageBuffer) return this.buffer(variable, name);
    if (storage === Storage.AtomicCounter) {
      const [binding = 0, offset = 0] = [Decoration.Binding, Decoration.Offset].map((key) => decorations.get(key));
      return `layout(binding = ${binding}, offset = ${offset}) uniform atomic_uint ${name}${type.dimensions};\n`;
    }
    if (storage !== Storage.UniformConstant) invalid(`OpenGL has no storage class ${storage}`);
    const { image } = innermost(type);
    const wanted = `location${image ? ' binding' : ''}${image?.isStorage ? ` ${MEMORY_WORDS}` : ''}`;
    return `${qualifiers(decorations, wanted, image?.isStorage && image.format ? [image.format] : [])}uniform ${declarator}`;
  }

  private buffer({ type, storage, decorations }: Variable, name: string): string {
    const block = innermost(type);
    if (!block.members) invalid('a buffer variable is not a block');
    const isStorage = storage === Storage.StorageBuffer || block.decorations.has(Decoration.BufferBlock);
    const memory = isStorage ? MEMORY_WORDS : '';
    const members = memberList(block.members, (member) => qualifiers(member.decorations, memory));
    const head = `${qualifiers(decorations, `binding ${memory}`, [isStorage ? 'std430' : 'std140'])}${isStorage ? 'buffer' : 'uniform'}`;
    let blockName = `Block${decorations.get(Decoration.Binding) ?? 0}_${digest(head + members + type.dimensions)}`;
    if (this.blockNames.has(blockName)) blockName += `_${name}`;
    this.blockNames.add(blockName);
    return `${head} ${blockName} {\n${members}} ${name}${type.dimensions};\n`;
  }

  private varying(variable: Variable): string {
    const { stage } = this;
    const { id, type, storage, decorations } = variable;
    const isOutput = storage === Storage.Output;
    const direction = isOutput ? 'out' : 'in';
    const feedback = isOutput && this.capturesOutputs ? 'xfb_buffer xfb_offset xfb_stride' : '';
    const isBetweenStages = stage !== (isOutput ? 'fragment' : 'vertex');
    const shared = `location component${isOutput ? ' invariant' : ''} ${feedback} ${isBetweenStages ? INTERPOLATION_WORDS : 'index'}`;
    const { code: name, memberNames, suffix } = pointerTo(stage, variable);
    const block = innermost(type);
    const isPatch = [decorations, block.members?.[0]?.decorations].some((each) => each?.has(Decoration.Patch));
    const dimensions =
      isArrayed(stage, variable) && !isPatch ? type.dimensions.replace(/^\[\w*\]/, '[]') : type.dimensions;
    const stream = stage === 'geometry' && isOutput ? 'stream' : '';
    if (memberNames) {
      const members: Member[] = block.members!.map((member, index) => ({ ...member, name: memberNames[index] }));
      const first = members.find((member) => member.decorations.has(Decoration.XfbBuffer))?.decorations ?? [];
      const head =
        qualifiers(new Map([...first, ...decorations]), `location ${stream} ${feedback.replace('xfb_offset', '')}`) +
        (isPatch ? 'patch ' : '');
      if (hasBuiltIns(block))
        return this.perVertex(`${head}${direction}`, members, `${name}${dimensions}`, feedback && 'xfb_offset');
      const list = memberList(members, (member) =>
        qualifiers(member.decorations, shared.replace(/xfb_buffer|xfb_stride/g, '')),
      );
      return `${head}${direction} Varyings${id} {\n${list}} ${name}${dimensions};\n`;
    }
    if (!decorations.has(Decoration.BuiltIn)) {
      if (!decorations.has(Decoration.Location)) invalid(`${direction}put ${id} has no location`);
      return `${qualifiers(decorations, `${shared} ${stream} patch`)}${direction} ${type.base} ${name}${dimensions};\n`;
    }
    const layout = this.fragmentLayouts[name] ?? [];
    const needsDeclaring = !suffix && (layout.length > 0 || name.endsWith('Distance'));
    return needsDeclaring
      ? `${qualifiers(decorations, '', layout)}${direction} ${type.base} ${name}${dimensions};\n`
      : '';
  }

  /** Compilers list every member, each array with a length of their own. So the block is left as GLSL has it where that will do. */
  private perVertex(head: string, members: Member[], instance: string, feedback: string): string {
    const isSized = ({ name, type }: Member): boolean =>
      type.dimensions !== '' && new RegExp(`${name}(?!\\[\\d+\\])`).test(this.code);
    const isCaptured = ({ decorations }: Member): boolean => feedback !== '' && decorations.has(Decoration.Offset);
    if (!members.some((member) => isSized(member) || isCaptured(member))) return '';
    const kept = members.filter((member) => !member.type.dimensions || this.code.includes(member.name));
    return `${head} gl_PerVertex {\n${memberList(kept, (member) => qualifiers(member.decorations, feedback))}} ${instance};\n`;
  }
}
