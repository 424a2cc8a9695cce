type NumberArray = { length: number; [index: number]: number | bigint };

export interface NumberType {
  readonly kind: 'number';
  readonly name: string;
  readonly size: number;
  readonly isInteger: boolean;
  readonly isUnsigned: boolean;
  readonly View: new (buffer: ArrayBuffer, offset: number, length: number) => NumberArray;
}

export interface Member {
  readonly type: CType;
  readonly offset: number;
}

/** A struct or a union. It has no members while it is only declared. */
export interface StructType {
  readonly kind: 'struct';
  readonly name: string;
  readonly isUnion: boolean;
  readonly members: Map<string, Member>;
  size: number;
  alignment: number;
}

export interface Parameter {
  readonly name: string;
  readonly type: CType;
  readonly isReference: boolean;
}

export interface FunctionType {
  readonly kind: 'function';
  readonly returns: CType;
  readonly parameters: readonly Parameter[];
  readonly isVariadic: boolean;
}

export type CType =
  | NumberType
  | StructType
  | FunctionType
  | { readonly kind: 'void' }
  | { readonly kind: 'pointer'; readonly to: CType }
  | { readonly kind: 'array'; readonly to: CType; readonly length: number };

function numberType(name: string, View: NumberType['View'] & { BYTES_PER_ELEMENT: number }): NumberType {
  const isInteger = name !== 'float' && name !== 'double';
  return {
    kind: 'number',
    name,
    size: View.BYTES_PER_ELEMENT,
    isInteger,
    isUnsigned: name.startsWith('unsigned'),
    View,
  };
}

export const VOID: CType = { kind: 'void' };
export const CHAR = numberType('char', Int8Array);
export const INT = numberType('int', Int32Array);
export const UNSIGNED = numberType('unsigned int', Uint32Array);
export const SIZE = numberType('unsigned long', BigUint64Array);
export const FLOAT = numberType('float', Float32Array);
export const DOUBLE = numberType('double', Float64Array);
export const BOOL = numberType('bool', Uint8Array);
export const LONG = numberType('long', BigInt64Array);

export const pointerTo = (to: CType): CType => ({ kind: 'pointer', to });
export const TEXT = pointerTo(CHAR);
/** `std::string`, as text that is never changed in place. */
export const STRING = pointerTo(CHAR);

const SPELLINGS: [CType, string][] = [
  [VOID, 'void GLvoid'],
  [BOOL, 'bool _Bool'],
  [CHAR, 'char GLchar GLbyte int8_t'],
  [numberType('unsigned char', Uint8Array), 'unsigned-char GLubyte GLboolean uint8_t'],
  [numberType('short', Int16Array), 'short GLshort int16_t'],
  [numberType('unsigned short', Uint16Array), 'unsigned-short GLushort GLhalf uint16_t'],
  [INT, 'int GLint GLsizei GLfixed int32_t'],
  [UNSIGNED, 'unsigned-int GLuint GLenum GLbitfield uint32_t uint'],
  [LONG, 'long ssize_t time_t clock_t GLint64 GLintptr GLsizeiptr int64_t intptr_t ptrdiff_t'],
  [SIZE, 'unsigned-long GLuint64 uint64_t uintptr_t size_t'],
  [FLOAT, 'float GLfloat GLclampf'],
  [DOUBLE, 'double GLdouble GLclampd'],
  [pointerTo(VOID), 'GLsync GLDEBUGPROC va_list'],
  [STRING, 'string string_view'],
];

export const NAMED_TYPES = new Map(SPELLINGS.flatMap(([type, names]) => names.split(' ').map((name) => [name, type])));

/** A type as the registry spells it, such as `const GLchar*const*`. */
export function registryType(spelling: string): CType {
  let type = NAMED_TYPES.get(spelling.replace(/const|[\s*]/g, ''))!;
  for (const character of spelling) if (character === '*') type = pointerTo(type);
  return type;
}

export function sizeOf(type: CType): number {
  if (type.kind === 'array') return type.length * sizeOf(type.to);
  return 'size' in type ? type.size : type.kind === 'pointer' ? 8 : 1;
}

function alignmentOf(type: CType): number {
  return type.kind === 'array' ? alignmentOf(type.to) : type.kind === 'struct' ? type.alignment : sizeOf(type);
}

export function emptyStruct(name: string, isUnion = false): StructType {
  return { kind: 'struct', name, isUnion, members: new Map(), size: 0, alignment: 1 };
}

/** Lays it out as compilers for 64-bit machines do. */
export function addMember(struct: StructType, name: string, type: CType): void {
  const roundUp = (size: number, step: number): number => Math.ceil(size / step) * step;
  const last = [...struct.members.values()].at(-1);
  const offset = struct.isUnion || !last ? 0 : roundUp(last.offset + sizeOf(last.type), alignmentOf(type));
  struct.members.set(name, { type, offset });
  struct.alignment = Math.max(struct.alignment, alignmentOf(type));
  struct.size = roundUp(Math.max(struct.size, offset + sizeOf(type)), struct.alignment);
}

/** The members of a struct or union that has no name count as those of the one around it. */
export function memberOf(struct: StructType, name: string): Member | undefined {
  if (struct.members.has(name)) return struct.members.get(name);
  for (const [own, { type, offset }] of struct.members) {
    const inner = own.startsWith(' ') && type.kind === 'struct' && memberOf(type, name);
    if (inner) return { type: inner.type, offset: offset + inner.offset };
  }
  return undefined;
}

export function typeName(type: CType): string {
  if (type === STRING) return 'std::string';
  if ('name' in type) return type.name;
  if (type.kind === 'array') return `${typeName(type.to)}[${type.length}]`;
  return type.kind === 'pointer' ? `${typeName(type.to)}*` : type.kind;
}

/** The type of a value that is passed or copied. */
export function decayed(type: CType): CType {
  return type.kind === 'array' ? pointerTo(type.to) : type.kind === 'function' ? pointerTo(type) : type;
}

/** What a pointer or an array leads to. */
export function targetOf(type: CType): CType | null {
  return 'to' in type ? type.to : null;
}

export function convertNumber(value: number, type: NumberType): number {
  if (!type.isInteger) return type === FLOAT ? Math.fround(value) : value;
  if (type === BOOL) return Number(value !== 0);
  if (type.size === 8) return Math.trunc(value % 2 ** 64) || 0;
  const spare = 32 - 8 * type.size;
  return type.isUnsigned ? (value << spare) >>> spare : (value << spare) >> spare;
}

/** C's usual arithmetic conversions. */
export function commonType(first: NumberType, second: NumberType): NumberType {
  return [DOUBLE, FLOAT, SIZE, LONG, UNSIGNED].find((type) => type === first || type === second) ?? INT;
}
