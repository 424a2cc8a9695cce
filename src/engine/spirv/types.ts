// SPIR-V's types, each with its spelling in GLSL.
import { invalid, type Decorations, type Instruction, type Module } from './module.js';
import { memberName } from './offsets.js';
import { Decoration, Op } from './words.js';

export type Scalar = 'bool' | 'int' | 'uint' | 'int64_t' | 'uint64_t' | 'float' | 'double';

export interface ImageTraits {
  /** Such as `2D` or `Cube`. */
  readonly dimension: string;
  readonly isArrayed: boolean;
  readonly isMultisample: boolean;
  readonly isStorage: boolean;
  readonly format: string | undefined;
}

export interface Member {
  readonly name: string;
  readonly type: Type;
  readonly decorations: Decorations;
}

export interface Type {
  /** A variable is declared as `base`, its name and `dimensions`. */
  readonly base: string;
  readonly dimensions: string;
  /** Of a scalar or a vector. */
  readonly scalar?: Scalar;
  /** Components, columns or elements. It is 0 where it is not known until later. */
  readonly count: number;
  /** What a subscript gives. */
  readonly element?: Type;
  readonly members?: readonly Member[];
  readonly image?: ImageTraits;
  readonly pointee?: Type;
  readonly storage?: number;
  readonly decorations: Decorations;
}

export const nameOf = ({ base, dimensions }: Type): string => base + dimensions;
export const innermost = (type: Type): Type => (type.dimensions ? innermost(type.element!) : type);

export function vectorName(scalar: Scalar, count: number): string {
  return count === 1
    ? scalar
    : `${scalar === 'float' ? '' : scalar[0]}${scalar.endsWith('64_t') ? '64' : ''}vec${count}`;
}

const MOST_DIMENSION_CHARACTERS = 200;
const IMAGE_DIMENSIONS = ['1D', '2D', '3D', 'Cube', '2DRect', 'Buffer'];
const IMAGE_FORMATS =
  `rgba32f rgba16f r32f rgba8 rgba8_snorm rg32f rg16f r11f_g11f_b10f r16f rgba16 rgb10_a2 rg16 rg8 r16 r8
  rgba16_snorm rg16_snorm rg8_snorm r16_snorm r8_snorm rgba32i rgba16i rgba8i r32i rg32i rg16i rg8i r16i r8i rgba32ui rgba16ui
  rgba8ui r32ui rgb10_a2ui rg32ui rg16ui rg8ui r16ui r8ui`.split(/\s+/);

/** Stages are linked by name, so a name follows from what it names. */
export function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(36);
}

export const memberList = (members: readonly Member[], qualify: (member: Member) => string = () => ''): string =>
  members
    .map((member) => `  ${qualify(member)}${member.type.base} ${member.name}${member.type.dimensions};\n`)
    .join('');

function imageType(
  texel: Type,
  [dim, depth, arrayed, multisample, sampled, format]: readonly number[],
): Omit<Type, 'decorations'> {
  const dimension = IMAGE_DIMENSIONS[dim] ?? invalid(`OpenGL has no images of dimension ${dim}`);
  const image = {
    dimension,
    isArrayed: arrayed === 1,
    isMultisample: multisample === 1,
    isStorage: sampled === 2,
    format: IMAGE_FORMATS[format - 1],
  };
  const shape = `${dimension}${image.isMultisample ? 'MS' : ''}${image.isArrayed ? 'Array' : ''}`;
  const prefix = texel.scalar === 'float' ? '' : texel.base[0];
  return {
    base: prefix + (image.isStorage ? `image${shape}` : `sampler${shape}${depth === 1 ? 'Shadow' : ''}`),
    dimensions: '',
    count: 1,
    image,
  };
}

function scalarOf({ op, operands: [, width, isSigned] }: Instruction): Scalar {
  if (op === Op.TypeBool) return 'bool';
  if (width === 64) return op === Op.TypeFloat ? 'double' : isSigned ? 'int64_t' : 'uint64_t';
  if (width !== 32) invalid(`a number cannot have ${width} bits`);
  return op === Op.TypeFloat ? 'float' : isSigned ? 'int' : 'uint';
}

export interface Definitions {
  readonly module: Module;
  type(id: number): Type;
  /** The GLSL for an array's length, and its value if that is known. */
  length(id: number): [code: string, value: number];
}

export function readType(instruction: Instruction, known: Definitions): Type {
  const { op, operands } = instruction;
  const [id, first, second] = operands;
  const plain = { dimensions: '', count: 1, decorations: known.module.decorationsOf(id) };
  switch (op) {
    case Op.TypeVoid:
    case Op.TypeFunction:
      return { ...plain, base: 'void' };
    case Op.TypeBool:
    case Op.TypeInt:
    case Op.TypeFloat:
      return { ...plain, base: scalarOf(instruction), scalar: scalarOf(instruction) };
    case Op.TypeVector:
    case Op.TypeMatrix: {
      const element = known.type(first);
      const { scalar, count } = element;
      if (!scalar || !(second >= 2 && second <= 4) || count > 1 !== (op === Op.TypeMatrix))
        invalid(`type ${id} is no vector or matrix`);
      if (op === Op.TypeVector) return { ...plain, base: vectorName(scalar, second), scalar, count: second, element };
      return { ...plain, base: `${element.base.slice(0, -4)}mat${second}x${count}`, count: second, element };
    }
    case Op.TypeImage:
      return { ...plain, ...imageType(known.type(first), operands.slice(2)) };
    case Op.TypeSampledImage:
      return known.type(first);
    case Op.TypeArray:
    case Op.TypeRuntimeArray: {
      const element = known.type(first);
      const [code, count] = op === Op.TypeArray ? known.length(second) : ['', 0];
      if (element.dimensions.length > MOST_DIMENSION_CHARACTERS) invalid(`array type ${id} has too many dimensions`);
      return { ...plain, base: element.base, dimensions: `[${code}]${element.dimensions}`, count, element };
    }
    case Op.TypeStruct: {
      const members = operands.slice(1).map((memberType, index) => {
        const [type, decorations] = [known.type(memberType), known.module.decorationsOf(id, index)];
        return { name: memberName(index, type, decorations), type, decorations };
      });
      return { ...plain, base: `Struct_${digest(memberList(members))}`, count: members.length, members };
    }
    case Op.TypePointer:
      return { ...plain, base: 'void', storage: first, pointee: known.type(second) };
    default:
      return invalid(`OpenGL has no type of opcode ${op}`);
  }
}

export const isBlock = ({ decorations }: Type): boolean =>
  decorations.has(Decoration.Block) || decorations.has(Decoration.BufferBlock);
export const hasBuiltIns = ({ members }: Type): boolean => members?.[0]?.decorations.has(Decoration.BuiltIn) ?? false;
