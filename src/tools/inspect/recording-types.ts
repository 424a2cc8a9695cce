// What programs see of a recording. docs/debugger.md describes it.
import type { RecordingData } from './recording-format.js';

export interface RecordOptions {
  title?: string;
  /** Later calls are counted and not listed, though their draws are kept. Default: 5000. */
  maxSteps?: number;
  /** Once the draws and their data pass this size, only the last picture is added. Default: 512 MiB. */
  maxBytes?: number;
}

export interface DrawInfo {
  readonly index: number;
  /** Such as `drawElements`. */
  readonly command: string;
  /** With its arguments. */
  readonly call: string;
  /** `file:line:column` of the program's own code. */
  readonly place: string | null;
  /** Such as `TRIANGLES`. */
  readonly mode: string;
  readonly count: number;
  readonly instances: number;
  readonly program: string;
  /** The first image that it draws to, such as `default framebuffer` or `texture 3`. */
  readonly target: string;
}

export interface ImageInfo {
  /** Names it as an `ImageChoice`. */
  readonly image: number;
  readonly title: string;
  readonly level: number;
  readonly format: string;
  readonly width: number;
  readonly height: number;
  readonly layers: number;
  readonly samples: number;
}

/** One of `images()`, or an object by its name. While the program runs, a WebGL object will do too. */
export type ImageChoice =
  | (({ image: number } | { texture: number | object } | { renderbuffer: number | object }) & {
      level?: number;
      /** Of an array or a 3D texture, or the face of a cube map. */
      layer?: number;
    })
  | WebGLTexture
  | WebGLRenderbuffer;

export type Outcome =
  | 'cleared'
  | 'written'
  | 'discarded'
  | 'depth-test'
  | 'stencil-test'
  | 'scissor'
  | 'culled'
  | 'sample-mask'
  | 'copied'
  | 'uploaded'
  | 'stored';

export interface PixelEvent {
  /** `null` for what is not a draw, such as a clear. */
  readonly draw: number | null;
  /** Its `gl_PrimitiveID`. */
  readonly primitive: number | null;
  readonly outcome: Outcome;
  /** The pixel afterwards, with its samples averaged. */
  readonly color: number[];
  readonly command: string;
  readonly place: string | null;
  /** The rest are for a fragment. */
  readonly instance?: number;
  readonly frontFacing?: boolean;
  readonly depth?: number;
  /** What the depth buffer held before it, if the depth test was on. */
  readonly storedDepth?: number;
  /** The shader's colour, before blending. */
  readonly output?: number[];
  /** Its place among the fragments of its draw that were shaded at this pixel. */
  readonly fragment?: number;
}

/** A 64-bit integer is a bigint. */
export type ShaderValue = number | bigint | boolean | (number | bigint | boolean)[];

export interface TraceStep {
  /** Counted from 1 in the text that the program gave. */
  readonly line: number;
  /** What was assigned to, such as `color.rgb`. */
  readonly name: string;
  /** Matrices, arrays and structures are flattened. */
  readonly value: ShaderValue;
  readonly type: string;
  readonly function: string;
}

export interface TraceOptions {
  /** That of a `PixelEvent`. By default, the last fragment that was written, or else the last. */
  fragment?: number;
}

/** RGBA bytes, top row first. */
export interface ReplayedPicture {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

export interface Recording {
  /** Leaves the context as it was before `record`. */
  stop(): void;
  draws(): DrawInfo[];
  /** The images that were drawn to or read. */
  images(): ImageInfo[];
  /** Replays. Without `afterDraw`, it gives the image as the recording leaves it. */
  picture(options?: { image?: ImageChoice; afterDraw?: number }): ReplayedPicture;
  /** Every clear and fragment that reached a pixel, or was stopped, oldest first. */
  pixelHistory(x: number, y: number, image?: ImageChoice): PixelEvent[];
  /** Each assignment that the fragment shader ran there. Empty if the draw shaded no fragment at that pixel. */
  traceFragment(draw: number, x: number, y: number, options?: ImageChoice | TraceOptions): TraceStep[];
  /** `vertex` counts the draw's vertices from 0, in the order of its indices. */
  traceVertex(draw: number, vertex: number, instance?: number): TraceStep[];
  /** For `openRecording`, `glassbox replay` and `glassbox diff`. */
  save(): Uint8Array;
  /** A self-contained page with the debugger. */
  toHTML(): string;
  /** The calls, with the objects and previews after each. It cannot be replayed. */
  toJSON(): RecordingData;
}
