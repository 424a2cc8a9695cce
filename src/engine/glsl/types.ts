import type { Placement } from './placement.js';
import type { Qualifiers } from './qualifiers.js';
import type { ScalarKind } from './reflection.js';

export type Dimension = '1D' | '2D' | '3D' | 'Cube' | '2DRect' | 'Buffer' | '2DMS';

/** What the name of a sampler or image type says. */
export interface TextureShape {
  result: 'float' | 'int' | 'uint';
  dimension: Dimension;
  arrayed: boolean;
  shadow: boolean;
}

export interface Field {
  name: string;
  type: Type;
  at: number;
  qualifiers: Qualifiers;
  /** The largest constant subscript applied to it, which sizes an implicitly sized array; Infinity if none can. */
  maxIndex: number;
  used: boolean;
  written: boolean;
  /** Its place in a buffer, where a SPIR-V module has laid that out. */
  given?: { readonly offset: number; readonly placement: Placement };
}

export type Base = ScalarKind | 'void' | 'sampler' | 'image' | 'atomic' | 'subroutine' | 'struct' | 'block' | 'array';

const NO_FIELDS: Field[] = [];

/** Basic types are unique objects, as is each declared structure; array types are compared with `sameType`. */
export class Type {
  /** 1 except in a matrix. */
  columns = 1;
  /** The size of a vector or of a matrix's column. */
  rows = 1;
  /** The number of scalars when flattened; an opaque value counts as one. */
  size = 1;
  /** For arrays. 0 means not yet sized, or sized at run time. */
  length = 0;
  /** For arrays; any other type is its own. */
  element: Type = this;
  fields: Field[] = NO_FIELDS;
  shape: TextureShape | null = null;
  /** The levels of arrays and structures in it. */
  depth = 0;
  /** One bit for each base that occurs in it, so that asking stays cheap however structures nest. */
  bases: number;
  /** A scalar, vector or matrix. */
  readonly basic: boolean;
  private fieldIndices: Map<string, number> | null = null;

  constructor(
    readonly base: Base,
    readonly name: string,
  ) {
    this.bases = BASE_BITS[base];
    this.basic = this.bases <= BASE_BITS.double;
  }

  get isScalar(): boolean {
    return this.basic && this.size === 1;
  }

  get isMatrix(): boolean {
    return this.columns > 1;
  }

  get isArray(): boolean {
    return this.base === 'array';
  }

  get isUnsized(): boolean {
    return this.base === 'array' && this.length === 0;
  }

  get isInteger(): boolean {
    return this.base === 'int' || this.base === 'uint' || isInteger64(this.base);
  }

  get isNumeric(): boolean {
    return this.basic && this.base !== 'bool';
  }

  /** It is or holds a double or a 64-bit integer. */
  get contains64Bits(): boolean {
    return (this.bases & TWO_WORD_BITS) !== 0;
  }

  get containsOpaque(): boolean {
    return (this.bases & OPAQUE_BITS) !== 0;
  }

  /** The type with all its array dimensions removed. */
  get innermost(): Type {
    return this.base === 'array' ? this.element.innermost : this;
  }

  /** The product of all its array dimensions. */
  get elementCount(): number {
    return this.base === 'array' ? this.length * this.element.elementCount : 1;
  }

  /** -1 if there is no such member. */
  fieldIndex(name: string): number {
    this.fieldIndices ??= new Map(this.fields.map((field, index) => [field.name, index]));
    return this.fieldIndices.get(name) ?? -1;
  }

  contains(base: Base): boolean {
    return (this.bases & BASE_BITS[base]) !== 0;
  }
}

const BASE_BITS: Record<Base, number> = {
  bool: 1,
  int: 2,
  uint: 4,
  float: 8,
  int64_t: 16,
  uint64_t: 32,
  double: 64,
  void: 128,
  sampler: 256,
  image: 512,
  atomic: 1024,
  subroutine: 2048,
  struct: 4096,
  block: 8192,
  array: 16384,
};
const TWO_WORD_BITS = BASE_BITS.double | BASE_BITS.int64_t | BASE_BITS.uint64_t;
const OPAQUE_BITS = BASE_BITS.sampler | BASE_BITS.image | BASE_BITS.atomic | BASE_BITS.subroutine;

const PREFIXES: Record<ScalarKind, string> = {
  float: '',
  double: 'd',
  int: 'i',
  uint: 'u',
  int64_t: 'i64',
  uint64_t: 'u64',
  bool: 'b',
};
const KIND_OF_PREFIX: Record<string, ScalarKind> = {
  '': 'float',
  d: 'double',
  i: 'int',
  u: 'uint',
  i64: 'int64_t',
  u64: 'uint64_t',
  b: 'bool',
};

const basicTypes: Record<string, Type[]> = {
  float: [],
  double: [],
  int: [],
  uint: [],
  int64_t: [],
  uint64_t: [],
  bool: [],
};
const namedTypes = new Map<string, Type>();

export function isInteger64(kind: string): boolean {
  return kind === 'int64_t' || kind === 'uint64_t';
}

/** The 32-bit words that one scalar takes. */
export function wordsPerScalar(kind: string): number {
  return kind === 'double' || isInteger64(kind) ? 2 : 1;
}

/** A scalar, vector or matrix type. `kind` must be a scalar kind. */
export function basicType(kind: Base, rows = 1, columns = 1): Type {
  return (basicTypes[kind][(columns - 1) * 4 + rows - 1] ??= makeBasicType(kind as ScalarKind, rows, columns));
}

function makeBasicType(kind: ScalarKind, rows: number, columns: number): Type {
  let name: string = kind;
  if (columns > 1) name = `${PREFIXES[kind]}mat${columns}${rows === columns ? '' : `x${rows}`}`;
  else if (rows > 1) name = `${PREFIXES[kind]}vec${rows}`;
  const type = new Type(kind, name);
  type.rows = rows;
  type.columns = columns;
  type.size = rows * columns;
  return type;
}

export const VOID = new Type('void', 'void');
export const BOOL = basicType('bool');
export const INT = basicType('int');
export const UINT = basicType('uint');
export const FLOAT = basicType('float');
export const DOUBLE = basicType('double');

export function withKind(type: Type, kind: Base): Type {
  return basicType(kind, type.rows, type.columns);
}

/** The type that a keyword names in any version of the language. */
export function builtinType(name: string): Type | undefined {
  let type = namedTypes.get(name);
  if (!type) {
    type = parseTypeName(name);
    if (type) namedTypes.set(name, type);
  }
  return type;
}

function parseTypeName(name: string): Type | undefined {
  if (name === 'void') return VOID;
  if (name === 'atomic_uint') return new Type('atomic', name);
  if (Object.hasOwn(basicTypes, name)) return basicType(name as Base);
  const match =
    /^(?:([diub]?|[iu]64)vec([2-4])|(d?)mat([2-4])(?:x([2-4]))?|([iu]?)(sampler|image)(2DRect|2DMS|[123]D|Cube|Buffer)(Array)?(Shadow)?)$/.exec(
      name,
    );
  if (!match) return undefined;
  if (match[2]) return basicType(KIND_OF_PREFIX[match[1]], Number(match[2]));
  if (match[4]) return basicType(KIND_OF_PREFIX[match[3]], Number(match[5] ?? match[4]), Number(match[4]));
  const [prefix, base, dimension, arrayed, shadow] = match.slice(6);
  if (arrayed && ['3D', '2DRect', 'Buffer'].includes(dimension)) return undefined;
  if (shadow && (prefix || base === 'image' || ['3D', '2DMS', 'Buffer'].includes(dimension))) return undefined;
  const type = new Type(base as Base, name);
  type.shape = {
    result: KIND_OF_PREFIX[prefix] as TextureShape['result'],
    dimension: dimension as Dimension,
    arrayed: Boolean(arrayed),
    shadow: Boolean(shadow),
  };
  return type;
}

export function arrayType(element: Type, length: number): Type {
  const innerName = element.innermost.name;
  const type = new Type('array', `${innerName}[${length || ''}]${element.name.slice(innerName.length)}`);
  type.element = element;
  type.length = length;
  type.size = element.size * length;
  type.bases |= element.bases;
  type.depth = element.depth + 1;
  return type;
}

export function aggregateType(base: 'struct' | 'block', name: string, fields: Field[]): Type {
  const type = new Type(base, name);
  type.fields = fields;
  type.size = 0;
  for (const field of fields) {
    type.size += field.type.size;
    type.bases |= field.type.bases;
    type.depth = Math.max(type.depth, field.type.depth + 1);
  }
  return type;
}

export function makeField(name: string, type: Type, at: number, qualifiers: Qualifiers): Field {
  return { name, type, at, qualifiers, maxIndex: -1, used: false, written: false };
}

/** Type equality within one shader. */
export function sameType(a: Type, b: Type): boolean {
  return a === b || (a.isArray && b.isArray && a.length === b.length && sameType(a.element, b.element));
}

/** What subscripting gives: an array's element, a matrix's column or a vector's component. */
export function subscriptType(type: Type): Type {
  if (type.isArray) return type.element;
  return basicType(type.base, type.isMatrix ? type.rows : 1);
}

export function subscriptCount(type: Type): number {
  if (type.isArray) return type.length;
  return type.isMatrix ? type.columns : type.rows;
}

export function hasUnsizedDimension(type: Type): boolean {
  return type.isArray && (type.length === 0 || hasUnsizedDimension(type.element));
}

/** The kind of each scalar of the flattened type. */
export function flatKinds(type: Type, kinds: Base[] = []): Base[] {
  if (type.isArray) for (let index = 0; index < type.length; index++) flatKinds(type.element, kinds);
  else if (type.fields.length > 0) for (const field of type.fields) flatKinds(field.type, kinds);
  else for (let index = 0; index < type.size; index++) kinds.push(type.base);
  return kinds;
}

/** §4.1.9: an array without a size is as long as its largest constant subscript needs. */
export function implicitlySized({ type, maxIndex }: Field): Type {
  return type.isUnsized ? arrayType(type.element, Math.max(maxIndex + 1, 1)) : type;
}
