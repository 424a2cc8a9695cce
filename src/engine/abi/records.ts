/**
 * The records that TypeScript, generated kernels and the Rust core share. Every field is 32 bits wide. The core's
 * `abi.rs` is generated from this file, so the three cannot drift apart.
 */

/** `u32`, `i32` or `f32`, or an array of one of them such as `f32*4`. Addresses are `u32`. */
type Fields = Record<string, string>;

/** Each field's byte offset, and the size of the whole. */
export type Offsets<Declared> = { readonly [name in keyof Declared | 'bytes']: number };

export const RECORDS: Record<string, Fields> = {};
export const ENUMERATIONS: Record<string, Record<string, number>> = {};

function record<Declared extends Fields>(name: string, fields: Declared): Offsets<Declared> {
  RECORDS[name] = fields;
  const offsets: Record<string, number> = {};
  let bytes = 0;
  for (const [field, type] of Object.entries(fields)) {
    offsets[field] = bytes;
    bytes += 4 * Number(type.slice(4) || 1);
  }
  return { ...offsets, bytes } as Offsets<Declared>;
}

function enumeration<Members extends Record<string, number>>(name: string, members: Members): Members {
  ENUMERATIONS[name] = members;
  return members;
}

export const Limit = enumeration('limit', {
  tileSize: 64,
  threads: 16,
  viewports: 16,
  /** Indices that one job may assemble, and bytes of vertex records that it may make. */
  jobIndices: 12288,
  jobVertexBytes: 1 << 20,
  /** Entries of the function table whose work is counted, and where the count of quads stops. */
  countedKernels: 2048,
  mostHeat: 1 << 20,
});

export const StageIndex = enumeration('stage', {
  vertex: 0,
  tessControl: 1,
  tessEvaluation: 2,
  geometry: 3,
  fragment: 4,
  /** A dispatch has one stage, which takes the first place. */
  compute: 0,
});

export const JobKind = enumeration('job_kind', {
  draw: 0,
  clear: 1,
  rectangle: 2,
  resolve: 3,
  dispatch: 4,
  rewrite: 5,
  halve: 6,
});

/** A slice of a draw, or one other queued command. */
export const Job = record('Job', {
  kind: 'u32',
  /** A `Pipeline`, or for a clear, resolve or halving a `Fill`; or a rewrite's other bytes, with `first` and `count` for its range. */
  state: 'u32',
  /** The first job of the same command, which holds `runaway` for all of them. */
  leader: 'u32',
  /** The line of a loop that ran out of budget, times 8, plus its stage's index; or 0. */
  runaway: 'u32',
  uniforms: 'u32*5',
  mode: 'u32',
  /** The first vertex, or the address of the first index. */
  first: 'u32',
  count: 'u32',
  indexBytes: 'u32',
  /** How many of the indices lie inside their buffer. */
  readableIndices: 'u32',
  baseVertex: 'i32',
  baseInstance: 'u32',
  drawId: 'u32',
  /** Primitives that the draw made before its last restart. */
  primitiveBase: 'u32',
  firstPrimitive: 'u32',
  primitives: 'u32',
  firstInstance: 'u32',
  instances: 'u32',
  /** The address of a byte for each of the job's triangles, as `DrawCall` describes it; or 0. */
  hiddenEdges: 'u32',
});

export const Flag = enumeration('flag', {
  discard: 1,
  cullFront: 2,
  cullBack: 4,
  frontIsClockwise: 8,
  polygonLines: 16,
  polygonPoints: 32,
  polygonOffset: 64,
  pointOriginLowerLeft: 128,
  clipPointCenters: 256,
  firstVertexProvokes: 512,
  depthClamp: 1024,
  depthZeroToOne: 2048,
  /** Coverage is found for each of four samples. */
  multisample: 4096,
  /** The vertex shader writes memory, so it must not run on vertices that the draw does not name. */
  exactVertices: 8192,
  /** Whatever passes the tests replaces all that its pixel's colours were. */
  opaque: 16384,
});

export const TessMode = enumeration('tess_mode', {
  quads: 1,
  isolines: 2,
  fractionalEven: 4,
  fractionalOdd: 8,
  clockwise: 16,
  points: 32,
});

/** The state of a draw or dispatch. Arrays of five are by stage, and a kernel is a table index or 0. */
export const Pipeline = record('Pipeline', {
  kernels: 'u32*5',
  /** Tables laid out by `resourceLayout`. */
  resources: 'u32*5',
  /** The size of each stage's vertex records. */
  strides: 'u32*5',
  /** The size of the `Call.frame` that each stage needs for four invocations. */
  frameBytes: 'u32*5',
  /** Runs the tests ahead of the fragment kernel, and leaves the quads that pass in place of its input; or 0. */
  testKernel: 'u32',
  /** Equal for draws that write the same colour images, if their shading can wait for later draws; and otherwise 0. */
  colorSet: 'u32',
  loopBudget: 'u32',
  counters: 'u32',
  /** `Attribute` records by location. */
  attributes: 'u32',
  /** `Attachment` records: depth, stencil, then colours. */
  attachments: 'u32',
  fragmentValues: 'u32',
  viewports: 'u32',
  viewportCount: 'u32',
  layers: 'u32',
  samples: 'u32',
  flags: 'u32',
  lineWidth: 'f32',
  stipplePattern: 'u32',
  /** 0 for solid lines. */
  stippleRepeat: 'u32',
  pointSize: 'f32',
  offsetFactor: 'f32',
  offsetUnits: 'f32',
  offsetClamp: 'f32',
  /** The least difference that the depth buffer resolves; 0 for a float one, where it depends on the primitive. */
  depthResolution: 'f32',
  /** Byte offsets in the last stage's vertex records. Varyings run from `Vertex.bytes`: smooth, noperspective, flat. */
  smoothEnd: 'u32',
  interpolatedEnd: 'u32',
  flatEnd: 'u32',
  /** Byte offsets again, with 0 for a value that is not there. */
  pointSizeAt: 'u32',
  layerAt: 'u32',
  viewportIndexAt: 'u32',
  primitiveIdAt: 'u32',
  /** Enabled clip distances, then cull distances. */
  distancesAt: 'u32',
  clipDistances: 'u32',
  cullDistances: 'u32',
  patchVertices: 'u32',
  /** Outer, then inner. */
  defaultLevels: 'f32*6',
  /** Invocations in a patch or work group. */
  groupSize: 'u32',
  /** The size of a control shader's per-patch outputs, or of a work group's shared memory. */
  groupBytes: 'u32',
  hasBarriers: 'u32',
  tessMode: 'u32',
  /** Vertices in each primitive that the geometry shader makes. */
  geometryOutput: 'u32',
  geometryMaxVertices: 'u32',
  geometryInvocations: 'u32',
  feedback: 'u32',
  feedbackCount: 'u32',
  workGroups: 'u32*3',
  /** What a `rectangle` job covers: left, bottom, right, top, with the last two excluded. */
  area: 'i32*4',
});

export const Viewport = record('Viewport', {
  /** From normalised device coordinates to sub-pixels and depth. */
  scale: 'f32*4',
  offset: 'f32*4',
  /** The framebuffer cut to the scissor box, as `Pipeline.area`. */
  scissor: 'i32*4',
  /** The same, also cut to the viewport. */
  inside: 'i32*4',
  /** Depths are clamped to this range. */
  depthBounds: 'f32*2',
});

export const Attribute = record('Attribute', {
  address: 'u32',
  stride: 'u32',
  /** Elements that lie inside the buffer. */
  elements: 'u32',
  divisor: 'u32',
  current: 'u32*8',
});

export const Attachment = record('Attachment', {
  address: 'u32',
  rowPitch: 'u32',
  samplePitch: 'u32',
  layerPitch: 'u32',
});

export const StencilValues = record('StencilValues', { reference: 'u32', valueMask: 'u32', writeMask: 'u32' });

export const FragmentValues = record('FragmentValues', {
  blendColor: 'f32*4',
  /** `StencilValues` for front faces, then for back faces. */
  stencil: 'u32*6',
  sampleMask: 'u32',
  depthRange: 'f32*2',
  height: 'f32',
  samples: 'u32',
});

/** One level of a texture, or an image. The first four fields are read as one vector. */
export const Level = record('Level', {
  width: 'f32',
  height: 'f32',
  rowPitch: 'u32',
  address: 'u32',
  layers: 'f32',
  layerPitch: 'u32',
  samplePitch: 'u32',
  samples: 'u32',
});

/** `infinite` stands for NaN too. */
export const Halves = enumeration('halves', { negative: 1, infinite: 2, any: 3 });

/** Its `Level` records follow it. */
export const Texture = record('Texture', {
  border: 'u32*4',
  minLod: 'f32',
  maxLod: 'f32',
  lodBias: 'f32',
  lastLevel: 'f32',
  maxAnisotropy: 'f32',
  /** For a texture of half floats, the `Halves` that it may hold. */
  halves: 'u32',
});

export const Feedback = record('Feedback', {
  address: 'u32',
  stride: 'u32',
  stream: 'u32',
  capacity: 'u32',
  vertices: 'u32',
  /** Pairs of byte offsets: in the vertex record, and in the captured vertex. */
  captures: 'u32',
  captureCount: 'u32',
});

/** A clear, or a resolve or halving of 8-bit channels. */
export const Fill = record('Fill', {
  area: 'i32*4',
  /** An `Attachment` each. */
  destination: 'u32*4',
  source: 'u32*4',
  texelBytes: 'u32',
  samples: 'u32',
  layers: 'u32',
  /** The texel and its mask, repeated to a length that every texel size and a vector divide. */
  pattern: 'u32*12',
  mask: 'u32*12',
  /** For halving sRGB: the address of its `LightTables`; or 0. */
  lightTables: 'u32',
});

/** The head of a vertex record of the last stage. Its varyings follow. */
export const Vertex = record('Vertex', {
  clip: 'f32*4',
  /** Sub-pixels. Until the core fills it in, a geometry shader keeps the stream here, and in `y` whether a strip starts. */
  x: 'i32',
  y: 'i32',
  z: 'f32',
  inverseW: 'f32',
});

/** Which pixels of a 2×2 quad a primitive covers. */
export const Quad = record('Quad', {
  primitive: 'u32',
  x: 'i32',
  y: 'i32',
  /** Bit `sample * 4 + lane`. The upper half keeps what was rasterized, while tests narrow the lower. */
  coverage: 'u32',
});

/**
 * What a fragment kernel interpolates from. After it come, for each vector of interpolated varyings, its value at the
 * first vertex and its differences to the other two; and then the flat varyings.
 */
export const Primitive = record('Primitive', {
  /** The change per pixel of: the weights of the second and third vertex times their 1/w, depth, and 1/w. */
  stepX: 'f32*4',
  stepY: 'f32*4',
  /** The first vertex: x and y in pixels, depth, and 1/w. */
  origin: 'f32*4',
  /** 1/w at the second and third vertex. */
  inverseW: 'f32*2',
  depthBounds: 'f32*2',
  /** All ones for a back face. */
  back: 'u32',
  id: 'u32',
  layer: 'u32',
  viewport: 'u32',
});

/** One invocation of a geometry shader. */
export const GeometryTask = record('GeometryTask', {
  vertices: 'u32*6',
  primitiveId: 'u32',
  invocation: 'u32',
  output: 'u32',
  emitted: 'u32',
});

/** The one argument of every kernel. A kernel returns 1 if it stopped at a barrier, and 0 otherwise. */
export const Call = record('Call', {
  job: 'u32',
  pipeline: 'u32',
  uniforms: 'u32',
  resources: 'u32',
  /** Vertex numbers, tessellation coordinates (u and v by fours), `GeometryTask`s or `Quad`s, padded to a vector. */
  input: 'u32',
  /** The range of invocations, or of quads, to run. */
  first: 'u32',
  end: 'u32',
  output: 'u32',
  /** A word that says where to resume, saved locals, and private arrays. */
  frame: 'u32',
  instance: 'u32',
  primitiveId: 'u32',
  /** The addresses of a patch's vertex records, and their number. */
  patch: 'u32',
  patchVertices: 'u32',
  /** Per-patch outputs, or shared memory. */
  group: 'u32',
  workGroup: 'u32*3',
  /** Set by the kernel to the line of a loop that ran out of budget. */
  runaway: 'u32',
  /** Set by a fragment kernel that counts: `Counter.fragmentInvocations` and the four after it. */
  counts: 'u32*5',
  /** The address of a word that a waiting thread sets, and that any thread still at work clears. */
  rollCall: 'u32',
  /** Written by kernels, and never read. */
  sink: 'u32*4',
});

/** Indices of 64-bit totals. The last three have one for each of four streams. */
export const Counter = enumeration('counter', {
  verticesSubmitted: 0,
  primitivesSubmitted: 1,
  vertexInvocations: 2,
  tessControlPatches: 3,
  tessEvaluationInvocations: 4,
  geometryInvocations: 5,
  geometryPrimitivesEmitted: 6,
  clippingInput: 7,
  clippingOutput: 8,
  primitivesCulled: 9,
  computeInvocations: 10,
  fragmentInvocations: 11,
  samplesRasterized: 12,
  samplesFailedStencil: 13,
  samplesFailedDepth: 14,
  samplesPassed: 15,
  primitivesGenerated: 16,
  primitivesWritten: 20,
  primitivesDropped: 24,
  count: 28,
});

/** What the calling thread tells the core and the workers about a batch. */
export const Batch = record('Batch', {
  jobs: 'u32',
  jobCount: 'u32',
  /** The jobs up to the last rewrite, whose geometry runs in order on one thread. */
  serialJobs: 'u32',
  tilesWide: 'u32',
  tilesHigh: 'u32',
  /** Threads below these numbers take part in the geometry phase and in the tile phase. */
  geometryThreads: 'u32',
  tileThreads: 'u32',
  /** Each thread's state, and its memory for frames and groups. */
  threads: 'u32*16',
  scratch: 'u32*16',
  /** Changes whenever the function table does. A worker joins in only once it has caught up. */
  kernelVersion: 'u32',
  /** Whether the calling thread may sleep, which a page's main thread may not. */
  mayBlock: 'u32',
  /** A worker that shows no sign of life for this many seconds is taken to be dead. */
  patience: 'u32',
});
