type NumberArray = { length: number; [index: number]: number | bigint };

export interface NumberType {
  readonly kind: 'number';
  readonly name: string;
  readonly size: number;
  readonly isInteger: boolean;
  readonly isUnsigned: boolean;
  readonly View: new (buffer: ArrayBuffer, offset: number, length: number) => NumberArray;
}

export type CType =
  | NumberType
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
const BOOL = numberType('bool', Uint8Array);
export const LONG = numberType('long', BigInt64Array);

export const pointerTo = (to: CType): CType => ({ kind: 'pointer', to });

const SPELLINGS: [CType, string][] = [
  [VOID, 'void GLvoid'],
  [BOOL, 'bool _Bool'],
  [CHAR, 'char GLchar GLbyte int8_t'],
  [numberType('unsigned char', Uint8Array), 'unsigned-char GLubyte GLboolean uint8_t'],
  [numberType('short', Int16Array), 'short GLshort int16_t'],
  [numberType('unsigned short', Uint16Array), 'unsigned-short GLushort GLhalf uint16_t'],
  [INT, 'int GLint GLsizei GLfixed int32_t'],
  [UNSIGNED, 'unsigned-int GLuint GLenum GLbitfield uint32_t uint'],
  [LONG, 'long GLint64 GLintptr GLsizeiptr int64_t intptr_t ptrdiff_t'],
  [SIZE, 'unsigned-long GLuint64 uint64_t uintptr_t size_t'],
  [FLOAT, 'float GLfloat GLclampf'],
  [DOUBLE, 'double GLdouble GLclampd'],
  [pointerTo(VOID), 'GLsync GLDEBUGPROC'],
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
  return type.kind === 'number' ? type.size : type.kind === 'pointer' ? 8 : 1;
}

export function typeName(type: CType): string {
  if (type.kind === 'number') return type.name;
  return type.kind === 'void'
    ? 'void'
    : type.kind === 'array'
      ? `${typeName(type.to)}[${type.length}]`
      : `${typeName(type.to)}*`;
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
