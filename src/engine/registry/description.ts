// The vocabulary of the API's description, src/generated/signatures.ts. Strings name the command's other parameters.

/** How much memory a pointer stands for. */
export type Size =
  /** `times` elements of the pointer's type, or bytes for `void`, for each that `count` counts. */
  | { readonly kind: 'elements'; readonly times: number; readonly count?: string }
  /** As many elements as `VALUE_COUNTS` gives for an enum. */
  | { readonly kind: 'values'; readonly of: string }
  /** As many elements as the uniform at the call's location has. */
  | { readonly kind: 'uniform' }
  /** Characters up to a NUL, or as many as `length` says when that is not negative. */
  | { readonly kind: 'text'; readonly length?: string }
  /** `count` pointers to text, with the length of each in the array `lengths` unless that is null. */
  | { readonly kind: 'texts'; readonly count: string; readonly lengths?: string }
  /** One pixel. */
  | { readonly kind: 'pixel'; readonly format: string; readonly type: string }
  /** Pixels placed by the storage modes. Without `extent`, they are a whole level of the call's texture. */
  | { readonly kind: 'image'; readonly format: string; readonly type: string; readonly extent?: readonly string[] }
  /** Compressed blocks placed by the storage modes: `bytes` of them, or else the level or region that the call names. */
  | { readonly kind: 'blocks'; readonly bytes?: string }
  /** Indices. With `draws`, the pointer is an array of that many such pointers, and `count` is an array too. */
  | { readonly kind: 'indices'; readonly count: string; readonly type: string; readonly draws?: string }
  /** Draw commands of `bytes` each: one, or `count` that are `stride` apart. */
  | { readonly kind: 'commands'; readonly bytes: number; readonly count?: string; readonly stride?: string }
  /** An attribute's array, whose size only a draw can tell. */
  | { readonly kind: 'vertices' }
  /** Bits placed by the storage modes. Without `extent` they are a stipple, of 32×32. */
  | { readonly kind: 'bitmap'; readonly extent?: readonly string[] }
  /** The entries of a map or the text of a program: `count` of them, or as many as GL holds. */
  | { readonly kind: 'table'; readonly count?: string }
  /** An evaluator's points, along one or two axes. */
  | { readonly kind: 'controlPoints'; readonly strides: readonly string[]; readonly orders: readonly string[] }
  | { readonly kind: 'listNames'; readonly count: string; readonly type: string }
  /** Room that the command writes in its own time, perhaps during later calls. */
  | { readonly kind: 'results'; readonly count: string }
  /** As much as the command has to say, which `capacity` bounds. */
  | { readonly kind: 'answer' }
  /** GL never follows the pointer: it is a sync object, or the program's own. */
  | { readonly kind: 'handle'; readonly of: 'sync' | 'program' };

export interface Pointer {
  /** `in` is read by GL, and `out` is written. */
  readonly direction: 'in' | 'out';
  readonly size: Size;
  /** While a buffer is bound to this target, the pointer is an offset into that buffer. */
  readonly buffer?: string;
  /** The parameter that says how much room an `out` pointer has, and whether it counts bytes or elements. */
  readonly capacity?: readonly [parameter: string, unit: 'bytes' | 'elements'];
  /** A null array or text has a meaning of its own: always, or only while its count is 0. */
  readonly nullable?: 'always' | 'empty';
}

/** `enumGroup` is empty where a pointer follows it. */
export type ParameterSignature = readonly [name: string, cType: string, enumGroup?: string, pointer?: Pointer];

/** `version` is ten times the version that first offers the command. */
export type Signature = readonly [version: number, returns: string, ...parameters: ParameterSignature[]];

/** A number, or the query whose answer it is. */
export type ValueCount = number | { readonly query: number };
