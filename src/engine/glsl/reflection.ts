/**
 * What a linked program tells the API (OpenGL 4.6 §7.3.1). Every list holds active resources only, and a resource's
 * index is its position in its list. Where the specification says that a property is -1, it is -1 here.
 */
import type { Shader, Stage } from '../ir/shader.js';
import type { StageInterface } from './link/interface.js';

export type ScalarKind = 'float' | 'double' | 'int' | 'uint' | 'int64_t' | 'uint64_t' | 'bool';

export interface Resource {
  /** As the API reports it: an array of a basic type ends in "[0]". */
  name: string;
  referencedBy: Stage[];
}

export interface TypedResource extends Resource {
  /** GL_FLOAT_VEC3, GL_SAMPLER_2D and so on. */
  type: number;
  /** The same type as GLSL spells it, for messages. */
  typeName: string;
  kind: ScalarKind | 'sampler' | 'image' | 'atomic';
  /** 1 unless the type is a matrix. */
  columns: number;
  /** The size of a vector or of a matrix's column. */
  rows: number;
  isArray: boolean;
  /** 1 for a non-array, 0 for a run-time sized array. */
  arraySize: number;
}

/** Placement in a buffer, in bytes. All -1 (and false) in the default block. */
export interface BufferLayout {
  blockIndex: number;
  offset: number;
  arrayStride: number;
  matrixStride: number;
  rowMajor: boolean;
}

export interface Uniform extends TypedResource, BufferLayout {
  /** That of element 0; element i is at location + i. -1 in a named block and for atomic counters. */
  location: number;
  /** Where element 0 starts in the default block, in 32-bit words; -1 when there is no location. */
  word: number;
  /** Words from one element to the next: columns × rows, twice that for doubles, 1 for a sampler or image. */
  wordsPerElement: number;
  atomicCounterBufferIndex: number;
}

export interface BufferVariable extends TypedResource, BufferLayout {
  topLevelArraySize: number;
  topLevelArrayStride: number;
}

/** A uniform block, a storage block (each element of a block array is one, named "B[2]") or a counter buffer. */
export interface Block extends Resource {
  /** The initial binding point. */
  binding: number;
  dataSize: number;
  /** Indices into `uniforms` or, for a storage block, `bufferVariables`. */
  activeVariables: number[];
}

/** An input of the program's first stage or an output of its last. Built-in ones are listed, with location -1. */
export interface InterfaceVariable extends TypedResource {
  location: number;
  /** Locations that one array element takes. */
  locationsPerElement: number;
  component: number;
  /** The dual-source blending index of a fragment output, else -1. */
  index: number;
  patch: boolean;
}

export interface FeedbackVarying {
  name: string;
  /** GL_NONE for gl_NextBuffer and gl_SkipComponents. */
  type: number;
  arraySize: number;
  /** Index into `feedbackBuffers`; -1 for gl_NextBuffer. */
  bufferIndex: number;
  /** Bytes from the start of a vertex's record; -1 for gl_NextBuffer. */
  offset: number;
}

export interface FeedbackBuffer {
  binding: number;
  /** Bytes per vertex. */
  stride: number;
  stream: number;
  /** Indices into `feedbackVaryings`. */
  activeVariables: number[];
  /** For each 32-bit word of a record, the last vertex-processing stage's output slot to store; -1 leaves it alone. */
  slots: number[];
}

export interface SubroutineUniform {
  name: string;
  isArray: boolean;
  arraySize: number;
  location: number;
  /** The `index` of each subroutine that it may be set to. */
  compatible: number[];
}

export interface Subroutines {
  /** `index` is the position in this list unless the shader gave one. */
  functions: { name: string; index: number }[];
  uniforms: SubroutineUniform[];
  /** ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS. */
  locationCount: number;
}

export interface LinkedStage {
  shader: Shader;
  subroutines: Subroutines;
  /** For `matchInterfaces`. */
  inputs: StageInterface;
  outputs: StageInterface;
}

export interface LinkedProgram {
  stages: Partial<Record<Stage, LinkedStage>>;
  separable: boolean;
  uniforms: Uniform[];
  /** By location. A location that an inactive uniform reserved is 'inactive': setting it is silently ignored. */
  locations: ({ uniform: Uniform; element: number } | 'inactive' | undefined)[];
  /**
   * The default block as linking leaves it: initialisers, and the bindings of samplers and images.
   * Tightly packed words: doubles take two, matrices are column-major, bools are 0 or 1, opaque types hold a unit.
   */
  initialUniforms: Uint32Array;
  uniformBlocks: Block[];
  storageBlocks: Block[];
  bufferVariables: BufferVariable[];
  atomicCounterBuffers: Block[];
  inputs: InterfaceVariable[];
  outputs: InterfaceVariable[];
  feedbackVaryings: FeedbackVarying[];
  feedbackBuffers: FeedbackBuffer[];
}
