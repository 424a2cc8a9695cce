/** The state that a stage's instrumented code is specialised on. It is plain data, and its JSON is its key. */
import type { Shader } from '../../ir/shader.js';

/** What is kept beside a buffer or an image: which parts are undefined, who wrote each last, and who has read it. */
export const PLANES = ['unset', 'writer', 'reader'] as const;
export type Plane = (typeof PLANES)[number];

/** The probe memory of a buffer's plane. Number 0 is the table. */
export const memoryOfPlane = (buffer: number, plane: Plane): number =>
  1 + buffer * PLANES.length + PLANES.indexOf(plane);

/** The attribute at this many locations further reads the `unset` plane. */
export const SHADOW_LOCATIONS = 32;

/** Of the resources, by their indices in the shader. */
export interface Watched {
  /** Samplers whose textures have mipmaps in use, and so need derivatives. */
  mipmapped: number[];
  unsetTextures: number[];
  images: Record<number, Plane[] | undefined>;
  /** How many components each image's format stores. */
  channels: number[];
  buffers: Record<number, Plane[] | undefined>;
  /** By location: how many of its components have a shadow each. With 0, they share one. */
  attributes: Record<number, number | undefined>;
}

export interface ColorUse {
  /** Of its first component. */
  slot: number;
  drawBuffer: number;
  /** The components that reach the buffer, with red in bit 0. */
  stored: number;
  /** Blending, coverage or the page depends on its alpha. */
  usesAlpha: boolean;
  /** Where its alpha is zero, blending leaves the buffer as it was. */
  isWeighted: boolean;
  scalar: 'float' | 'int' | 'uint';
  isNormalized: boolean;
}

/** What becomes of the outputs. */
export interface Uses {
  /** The slots that the rasterizer, the tests or transform feedback take. */
  slots: number[];
  colors: ColorUse[];
  /** The fragment shader's location in which a draw buffer's color is repeated, for the `unset` plane of that buffer. */
  copies: [from: number, to: number][];
  /** What comes next. Varyings are interpolated on their way to a fragment shader. */
  next: 'fragment' | 'shader' | null;
}

export interface Variant {
  watched: Watched | null;
  uses: Uses;
  /** By input slot: the slot in which the stage before sends its shadow, or -1 if that never writes it. */
  inputs: Record<number, number | undefined>;
  /** The ids of rules. */
  suppressed: readonly string[];
}

export interface Instrumented {
  readonly shader: Shader;
  /** By output slot: the slot in which its shadow goes to the next stage. */
  readonly carried: ReadonlyMap<number, number>;
  /** By added input slot: the output slot of the stage before that feeds it. */
  readonly addedInputs: ReadonlyMap<number, number>;
  /** For each added sampler, the one whose `unset` plane it reads. */
  readonly addedSamplers: readonly number[];
  readonly addedImages: readonly (readonly [image: number, plane: Plane])[];
  /** It reads what the table says of this command, so the table must be written before each. */
  readonly readsTable: boolean;
}
