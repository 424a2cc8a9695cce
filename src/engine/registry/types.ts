export type GLenum = number;
export type GLbitfield = number;
export type GLboolean = boolean | number;
export type GLbyte = number;
export type GLushort = number;
export type GLshort = number;
export type GLubyte = number;
export type GLint = number;
export type GLuint = number;
export type GLsizei = number;
export type GLfloat = number;
export type GLdouble = number;
export type GLintptr = number | bigint;
export type GLsizeiptr = number | bigint;
export type GLint64 = number | bigint;
export type GLuint64 = number | bigint;

/** An opaque handle to a fence. */
export interface GLsync {
  readonly [Symbol.toStringTag]: 'GLsync';
}

export type DebugCallback = (
  source: GLenum,
  type: GLenum,
  id: GLuint,
  severity: GLenum,
  length: GLsizei,
  message: string,
  userParam: unknown,
) => void;
export type GLDEBUGPROC = DebugCallback | null;

export type NumberArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

/** A typed pointer that a command reads. */
export type Numbers = NumberArray | BigInt64Array | BigUint64Array | readonly number[];
export type Integers64 = Numbers | readonly (number | bigint)[];
/** A typed pointer that a command writes. */
export type NumbersOut = NumberArray | BigInt64Array | BigUint64Array;
/** A `const void *`. A plain array holds bytes. */
export type Data = ArrayBufferView | ArrayBufferLike | readonly number[];
export type DataOut = ArrayBufferView | ArrayBufferLike;
/** A pointer that is an offset into a bound buffer; `null` is 0. */
export type Offset = number | bigint | null;
/** Pixels, or an offset into the pixel unpack buffer. A plain array holds elements of the call's `type`. */
export type PixelSource = Data | Offset;
/** Room for pixels, or an offset into the pixel pack buffer. */
export type PixelDestination = DataOut | Offset;

export interface ActiveVariable {
  size: number;
  type: GLenum;
  name: string;
}

export interface PrecisionFormat {
  range: number[];
  precision: number;
}

export interface ProgramBinary {
  binaryFormat: GLenum;
  binary: Uint8Array;
}

export interface DebugMessage {
  source: GLenum;
  type: GLenum;
  id: GLuint;
  severity: GLenum;
  message: string;
}
