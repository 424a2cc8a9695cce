/**
 * What the commands hand to the device. Everything arrives validated.
 *
 * State comes as immutable snapshots. The device remembers what it derives from each one by identity, so a caller
 * reuses the object while the state holds and makes a new one when it changes.
 */
import type {
  AttributeFormat,
  BlendState,
  CompareFunction,
  Filter,
  LogicOperation,
  StencilOperation,
  Swizzle,
  Wrap,
} from '../codegen/state.js';
import type { TexelLayout } from '../formats/layout.js';
import type { ByteBox, Extent } from '../formats/pixel-box.js';
import type { Shader } from '../ir/shader.js';
import type { Allocator, Store } from '../memory/store.js';

export type * from '../codegen/state.js';

export type Vector4 = readonly [number, number, number, number];

export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface BufferRange {
  readonly store: Store;
  readonly offset: number;
  /** Lies inside the store. */
  readonly size: number;
}

/** Distances in bytes. Get them from `surfaceShape`, which pads for whole 2×2 quads. */
export interface SurfaceShape {
  readonly rowPitch: number;
  readonly samplePitch: number;
  readonly layerPitch: number;
  readonly byteLength: number;
}

/**
 * One level of an image. Slices, array layers and cube faces are all layers; a 1D array has height 1. A texel is at
 * `offset + layer * layerPitch + sample * samplePitch + y * rowPitch + x * layout.bytes`, with row 0 at the bottom.
 */
export interface Surface extends Omit<SurfaceShape, 'byteLength'> {
  readonly store: Store;
  readonly offset: number;
  readonly layout: TexelLayout;
  readonly width: number;
  readonly height: number;
  readonly layers: number;
  readonly samples: 1 | 4;
}

export interface SamplerState {
  readonly magFilter: Filter;
  readonly minFilter: Filter;
  readonly mipFilter: Filter | 'none';
  readonly wrap: readonly [Wrap, Wrap, Wrap];
  readonly minLod: number;
  readonly maxLod: number;
  readonly lodBias: number;
  readonly maxAnisotropy: number;
  /** Filters take this extreme of their texels, and not the weighted average. */
  readonly reduction?: 'min' | 'max';
  readonly compare: CompareFunction | null;
  /** Floats, or integers for an integer format; already clamped to the format's range. */
  readonly borderColor: Vector4;
  readonly seamless: boolean;
}

/** A complete texture. A buffer texture is one level of height 1, whose pitches do not matter. */
export interface TextureBinding {
  /** From the base level to the last one that may be read. */
  readonly levels: readonly Surface[];
  /** Depth and stencil read as (value, 0, 0, 1) before the swizzle. */
  readonly aspect: 'color' | 'depth' | 'stencil';
  readonly swizzle: readonly [Swizzle, Swizzle, Swizzle, Swizzle];
  readonly sampler: SamplerState;
}

export interface StageResources {
  /** By index in `Shader.samplers`. `null` is an incomplete texture, which reads (0, 0, 0, 1). */
  readonly textures: readonly (TextureBinding | null)[];
  /** By index in `Shader.images`, with the unit's format as the layout. `null` reads zero and ignores writes. */
  readonly images: readonly (Surface | null)[];
  /** By index in `Shader.buffers`. What lies outside a range reads zero and ignores writes. */
  readonly buffers: readonly (BufferRange | null)[];
  /** The subroutine index chosen for each subroutine uniform location. */
  readonly subroutines: ArrayLike<number>;
}

/** A program's default uniform block. It changes in place: add one to `version` after each write. */
export interface UniformStorage {
  readonly words: Int32Array;
  version: number;
}

export interface StageProgram {
  readonly shader: Shader;
  readonly uniforms: UniformStorage;
  /** For each input slot, the output slot of the stage before that feeds it, or -1. Empty for vertex and compute. */
  readonly inputSources: ArrayLike<number>;
  /** The same for patch slots. */
  readonly patchSources: ArrayLike<number>;
}

/** Keep one of these per linked program or pipeline configuration: compiled kernels are found through it. */
export interface Executable {
  readonly vertex: StageProgram;
  readonly tessControl?: StageProgram;
  readonly tessEvaluation?: StageProgram;
  readonly geometry?: StageProgram;
  readonly fragment?: StageProgram;
}

export interface AttributeArray {
  readonly format: AttributeFormat;
  /** Elements that do not lie wholly inside the store read as zero. */
  readonly store: Store | null;
  /** Of the first element: the binding's offset plus the attribute's relative offset. */
  readonly offset: number;
  readonly stride: number;
  readonly divisor: number;
}

export interface VertexInput {
  /** By location. `null` or absent takes the current value. */
  readonly arrays: readonly (AttributeArray | null)[];
  /** Eight words per location: four 32-bit components, or four doubles. Read when the snapshot is first drawn with. */
  readonly currentValues: Int32Array;
}

export interface RenderTarget {
  readonly width: number;
  readonly height: number;
  /** 1 unless the framebuffer is layered. Each surface starts at its attached layer. */
  readonly layers: number;
  readonly samples: 1 | 4;
  /** By draw buffer. Pass the linear layout of an sRGB image while sRGB writes are off. */
  readonly colors: readonly (Surface | null)[];
  /** All of `colors` belong to the first draw buffer, as a surface's front and back can. */
  readonly broadcasts?: boolean;
  readonly depth: Surface | null;
  readonly stencil: Surface | null;
}

export interface Viewport extends Rectangle {
  readonly near: number;
  readonly far: number;
  /** `null` while the scissor test is off. */
  readonly scissor: Rectangle | null;
}

export interface RasterState {
  /** Index 0, then as many of the 16 as differ from it; an index past the end uses index 0. */
  readonly viewports: readonly Viewport[];
  readonly discard: boolean;
  readonly cull: 'none' | 'front' | 'back' | 'both';
  readonly frontIsClockwise: boolean;
  readonly polygonMode: 'fill' | 'line' | 'point';
  /** `null` unless it is enabled for the polygon mode. A clamp of 0 is none. */
  readonly polygonOffset: { readonly factor: number; readonly units: number; readonly clamp: number } | null;
  readonly lineWidth: number;
  readonly lineStipple?: { readonly pattern: number; readonly repeat: number };
  /** `null` takes the size from the program. Either is clamped to [1, 1024]. */
  readonly pointSize: number | null;
  readonly pointOriginLowerLeft: boolean;
  /** Drop a point whose centre is outside the view volume, as desktop GL does. Otherwise its visible part is drawn. */
  readonly clipPointCenters: boolean;
  readonly firstVertexProvokes: boolean;
  readonly depthClamp: boolean;
  readonly clipOriginUpperLeft: boolean;
  readonly depthZeroToOne: boolean;
  /** One bit per enabled clip distance. */
  readonly clipDistances: number;
  /** The MULTISAMPLE switch. */
  readonly multisample: boolean;
  /** Scales alpha by the share of four samples that the primitive covers. Never set while multisampling. */
  readonly smooth?: boolean;
}

export interface StencilFace {
  readonly compare: CompareFunction;
  /** Clamped to [0, 255]. */
  readonly reference: number;
  readonly valueMask: number;
  readonly writeMask: number;
  readonly fail: StencilOperation;
  readonly depthFail: StencilOperation;
  readonly pass: StencilOperation;
}

export interface FragmentState {
  /** `null` while the test is off. */
  readonly depth: { readonly compare: CompareFunction; readonly write: boolean } | null;
  readonly stencil: { readonly front: StencilFace; readonly back: StencilFace } | null;
  /** By draw buffer. The mask has red in bit 0. */
  readonly colors: readonly { readonly mask: number; readonly blend: BlendState | null }[];
  readonly blendColor: Vector4;
  /** The shader reads the color buffers, so even those that are masked must be attached. */
  readonly readsColors?: boolean;
  readonly logicOperation: LogicOperation | null;
  readonly alphaToCoverage: boolean;
  readonly alphaToOne: boolean;
  /** The samples that SAMPLE_COVERAGE and SAMPLE_MASK let through; 15 when both are off. */
  readonly sampleMask: number;
  /** SAMPLE_SHADING asks for more than one invocation per pixel. */
  readonly sampleShading: boolean;
}

export interface FeedbackBuffer {
  readonly range: BufferRange;
  readonly stride: number;
  readonly stream: number;
  /** One per captured word: an output slot of the last vertex stage, and its byte offset in the vertex. */
  readonly captures: readonly { readonly slot: number; readonly offset: number }[];
  /** Vertices recorded so far. The device advances it before `draw` returns. */
  vertices: number;
}

/** Running totals. Lists are by vertex stream. */
export interface Statistics {
  verticesSubmitted: number;
  primitivesSubmitted: number;
  vertexInvocations: number;
  tessControlPatches: number;
  tessEvaluationInvocations: number;
  geometryInvocations: number;
  geometryPrimitivesEmitted: number;
  clippingInput: number;
  clippingOutput: number;
  /** By facing. */
  primitivesCulled: number;
  fragmentInvocations: number;
  computeInvocations: number;
  samplesRasterized: number;
  samplesFailedStencil: number;
  samplesFailedDepth: number;
  samplesPassed: number;
  primitivesGenerated: number[];
  primitivesWritten: number[];
  /** Primitives that transform feedback had no room for. */
  primitivesDropped: number[];
}

export interface Counters {
  /** Finishes queued work. A query is the difference between two readings. */
  read(): Statistics;
  free(): void;
}

/** One per context. */
export interface Settings {
  /** The most threads to draw with, the caller included; 0 is the number of cores. */
  readonly threads: number;
  /** Loop iterations that one invocation may take before its draw is abandoned. */
  readonly loopBudget: number;
  /** Called when queued work finishes, which may be inside a later command. */
  onRunaway(shader: Shader, line: number): void;
}

export interface DrawState {
  readonly settings: Settings;
  readonly executable: Executable;
  readonly resources: { readonly [stage in keyof Executable]?: StageResources };
  readonly vertexInput: VertexInput;
  readonly target: RenderTarget;
  readonly raster: RasterState;
  readonly fragment: FragmentState;
  /** The levels are used when there is no control shader. */
  readonly patch: { readonly vertices: number; readonly outer: Vector4; readonly inner: readonly [number, number] };
  /** `null` unless transform feedback is active and not paused. */
  readonly feedback: readonly FeedbackBuffer[] | null;
  /** `null` while no query needs them, which is faster. */
  readonly counters: Counters | null;
}

/** Read during `draw` and not kept, so one object can serve every call. */
export interface DrawCall {
  /** GL's own value, from POINTS (0) to PATCHES (14). */
  mode: number;
  /** The first vertex, or the byte offset of the first index. */
  first: number;
  count: number;
  /** Indices past its end read as zero. */
  indices: Store | null;
  /** 0 for a draw without indices. */
  indexBytes: 0 | 1 | 2 | 4;
  /** -1 while primitive restart is off. */
  restartIndex: number;
  baseVertex: number;
  instances: number;
  baseInstance: number;
  drawId: number;
  /** An earlier part of the same multi-draw has been drawn. If one part runs away, the rest are dropped. */
  continuesCommand: boolean;
  /** For `TRIANGLES` without restarts, a byte each: bit n keeps the edge from corner n to the next out of an outline. */
  hiddenEdges?: Store | null;
}

export interface Dispatch {
  readonly settings: Settings;
  readonly program: StageProgram;
  readonly resources: StageResources;
  readonly groups: readonly [number, number, number];
  readonly counters: Counters | null;
}

/** Corners as `blitFramebuffer` takes them: a reversed pair mirrors. */
export type Corners = readonly [x0: number, y0: number, x1: number, y1: number];

/**
 * Copies the first layer of a surface, scaling and converting. It resolves a multisample source into a single-sample
 * destination, fills every sample from a single-sample source, and decodes and encodes sRGB as the layouts say.
 * Destination pixels whose source lies outside its surface are left alone. Halving with `linear` makes a mipmap level.
 */
export interface Blit {
  readonly settings: Settings;
  readonly source: Surface;
  readonly from: Corners;
  readonly destination: Surface;
  readonly to: Corners;
  readonly aspect: 'color' | 'depth' | 'stencil';
  readonly filter: Filter;
  readonly scissor: Rectangle | null;
}

/** Work is queued, and runs when a store or counter that it touches is read or written, or at `flush`. */
/** Each texel of `target` becomes the mean of 2×2 of `source`. Both are views of stores, with four bytes to a texel. */
export interface Halving {
  readonly settings: Settings;
  readonly source: ByteBox;
  readonly target: ByteBox;
  readonly extent: Extent;
  readonly srgb: boolean;
}

export interface Device extends Allocator {
  /** Bytes held by live stores. */
  readonly allocatedBytes: number;
  draw(state: DrawState, call: DrawCall): void;
  dispatch(dispatch: Dispatch): void;
  /**
   * Sets the bits under `mask` to those of `texel` in every sample and layer of the area, which is cut to the surface.
   * Both hold one stored texel.
   */
  clear(settings: Settings, surface: Surface, area: Rectangle, texel: Uint8Array, mask: Uint8Array): void;
  blit(blit: Blit): void;
  /** Runs at once, and counts as a write by the host. */
  halve(request: Halving): void;
  createCounters(): Counters;
  flush(): void;
}
