type PerAxis = readonly [number, number, number];

const DEFAULTS = {
  MAX_VERTEX_ATTRIBS: 16,
  MAX_DRAW_BUFFERS: 8,
  MAX_DUAL_SOURCE_DRAW_BUFFERS: 1,
  MAX_CLIP_DISTANCES: 8,
  MAX_CULL_DISTANCES: 8,
  MAX_COMBINED_CLIP_AND_CULL_DISTANCES: 8,
  MAX_SAMPLES: 4,
  MAX_IMAGE_SAMPLES: 4,
  MAX_VIEWPORTS: 16,
  MAX_VERTEX_STREAMS: 4,
  MIN_PROGRAM_TEXEL_OFFSET: -8,
  MAX_PROGRAM_TEXEL_OFFSET: 7,
  MIN_PROGRAM_TEXTURE_GATHER_OFFSET: -32,
  MAX_PROGRAM_TEXTURE_GATHER_OFFSET: 31,

  MAX_VARYING_VECTORS: 32,
  MAX_VARYING_COMPONENTS: 128,
  MAX_VERTEX_OUTPUT_COMPONENTS: 128,
  MAX_TESS_CONTROL_INPUT_COMPONENTS: 128,
  MAX_TESS_CONTROL_OUTPUT_COMPONENTS: 128,
  MAX_TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS: 4096,
  MAX_TESS_EVALUATION_INPUT_COMPONENTS: 128,
  MAX_TESS_EVALUATION_OUTPUT_COMPONENTS: 128,
  MAX_TESS_PATCH_COMPONENTS: 120,
  MAX_PATCH_VERTICES: 32,
  MAX_TESS_GEN_LEVEL: 64,
  MAX_GEOMETRY_INPUT_COMPONENTS: 128,
  MAX_GEOMETRY_OUTPUT_COMPONENTS: 128,
  MAX_GEOMETRY_OUTPUT_VERTICES: 256,
  MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS: 1024,
  MAX_GEOMETRY_SHADER_INVOCATIONS: 32,
  MAX_FRAGMENT_INPUT_COMPONENTS: 128,

  MAX_UNIFORM_LOCATIONS: 16384,
  MAX_VERTEX_UNIFORM_VECTORS: 4096,
  MAX_FRAGMENT_UNIFORM_VECTORS: 4096,
  MAX_VERTEX_UNIFORM_COMPONENTS: 16384,
  MAX_TESS_CONTROL_UNIFORM_COMPONENTS: 16384,
  MAX_TESS_EVALUATION_UNIFORM_COMPONENTS: 16384,
  MAX_GEOMETRY_UNIFORM_COMPONENTS: 16384,
  MAX_FRAGMENT_UNIFORM_COMPONENTS: 16384,
  MAX_COMPUTE_UNIFORM_COMPONENTS: 16384,
  MAX_SUBROUTINES: 256,
  MAX_SUBROUTINE_UNIFORM_LOCATIONS: 1024,

  MAX_VERTEX_TEXTURE_IMAGE_UNITS: 32,
  MAX_TESS_CONTROL_TEXTURE_IMAGE_UNITS: 32,
  MAX_TESS_EVALUATION_TEXTURE_IMAGE_UNITS: 32,
  MAX_GEOMETRY_TEXTURE_IMAGE_UNITS: 32,
  MAX_TEXTURE_IMAGE_UNITS: 32,
  MAX_COMPUTE_TEXTURE_IMAGE_UNITS: 32,
  MAX_COMBINED_TEXTURE_IMAGE_UNITS: 192,

  MAX_IMAGE_UNITS: 16,
  MAX_VERTEX_IMAGE_UNIFORMS: 16,
  MAX_TESS_CONTROL_IMAGE_UNIFORMS: 16,
  MAX_TESS_EVALUATION_IMAGE_UNIFORMS: 16,
  MAX_GEOMETRY_IMAGE_UNIFORMS: 16,
  MAX_FRAGMENT_IMAGE_UNIFORMS: 16,
  MAX_COMPUTE_IMAGE_UNIFORMS: 16,
  MAX_COMBINED_IMAGE_UNIFORMS: 80,
  MAX_COMBINED_SHADER_OUTPUT_RESOURCES: 168,

  MAX_UNIFORM_BLOCK_SIZE: 65536,
  MAX_UNIFORM_BUFFER_BINDINGS: 84,
  MAX_VERTEX_UNIFORM_BLOCKS: 14,
  MAX_TESS_CONTROL_UNIFORM_BLOCKS: 14,
  MAX_TESS_EVALUATION_UNIFORM_BLOCKS: 14,
  MAX_GEOMETRY_UNIFORM_BLOCKS: 14,
  MAX_FRAGMENT_UNIFORM_BLOCKS: 14,
  MAX_COMPUTE_UNIFORM_BLOCKS: 14,
  MAX_COMBINED_UNIFORM_BLOCKS: 70,

  MAX_SHADER_STORAGE_BLOCK_SIZE: 134217728,
  MAX_SHADER_STORAGE_BUFFER_BINDINGS: 80,
  MAX_VERTEX_SHADER_STORAGE_BLOCKS: 16,
  MAX_TESS_CONTROL_SHADER_STORAGE_BLOCKS: 16,
  MAX_TESS_EVALUATION_SHADER_STORAGE_BLOCKS: 16,
  MAX_GEOMETRY_SHADER_STORAGE_BLOCKS: 16,
  MAX_FRAGMENT_SHADER_STORAGE_BLOCKS: 16,
  MAX_COMPUTE_SHADER_STORAGE_BLOCKS: 16,
  MAX_COMBINED_SHADER_STORAGE_BLOCKS: 80,

  MAX_ATOMIC_COUNTER_BUFFER_BINDINGS: 8,
  MAX_ATOMIC_COUNTER_BUFFER_SIZE: 16384,
  MAX_VERTEX_ATOMIC_COUNTERS: 4096,
  MAX_TESS_CONTROL_ATOMIC_COUNTERS: 4096,
  MAX_TESS_EVALUATION_ATOMIC_COUNTERS: 4096,
  MAX_GEOMETRY_ATOMIC_COUNTERS: 4096,
  MAX_FRAGMENT_ATOMIC_COUNTERS: 4096,
  MAX_COMPUTE_ATOMIC_COUNTERS: 4096,
  MAX_COMBINED_ATOMIC_COUNTERS: 20480,
  MAX_VERTEX_ATOMIC_COUNTER_BUFFERS: 8,
  MAX_TESS_CONTROL_ATOMIC_COUNTER_BUFFERS: 8,
  MAX_TESS_EVALUATION_ATOMIC_COUNTER_BUFFERS: 8,
  MAX_GEOMETRY_ATOMIC_COUNTER_BUFFERS: 8,
  MAX_FRAGMENT_ATOMIC_COUNTER_BUFFERS: 8,
  MAX_COMPUTE_ATOMIC_COUNTER_BUFFERS: 8,
  MAX_COMBINED_ATOMIC_COUNTER_BUFFERS: 40,

  MAX_TRANSFORM_FEEDBACK_BUFFERS: 4,
  MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS: 128,
  MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS: 4,
  MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS: 128,

  MAX_COMPUTE_WORK_GROUP_INVOCATIONS: 1024,
  MAX_COMPUTE_SHARED_MEMORY_SIZE: 32768,
  MAX_COMPUTE_WORK_GROUP_COUNT: Object.freeze([65535, 65535, 65535]) as PerAxis,
  MAX_COMPUTE_WORK_GROUP_SIZE: Object.freeze([1024, 1024, 64]) as PerAxis,
};

/**
 * The implementation limits that shaders see as gl_Max* constants and that the linker enforces, keyed by the name
 * under which glGet* reports them. Caches tell two sets apart by identity, so a set must never change.
 */
export type ShaderLimits = Readonly<typeof DEFAULTS>;

/** The most that the device can do. A context may offer less. */
export const SHADER_LIMITS: ShaderLimits = Object.freeze(DEFAULTS);

/** For a name that is put together at run time. */
export function limitNamed(limits: ShaderLimits, name: string): number | undefined {
  const value = limits[name as keyof ShaderLimits];
  return typeof value === 'number' ? value : undefined;
}

/** Bounds on the compiler's own work. Each is far above what real shaders need; docs/glsl.md lists them. */
export const COMPILER_LIMITS = {
  sourceCharacters: 8_000_000,
  /** Outside skipped text; before macro expansion, and again after. */
  tokens: 1_000_000,
  /** Tokens that macro expansion may handle in one shader, those that are expanded further included. */
  expandedTokens: 2_000_000,
  /** Depth of brackets, statements, types, macro calls and inlined calls, each. */
  nesting: 400,
  /** Depth of an expression's tree, which `a + b + c + ...` raises without any bracket. */
  expressionDepth: 1024,
  /** Parameters of a function or macro, overloads of a name, qualifiers in a row, and interface declarations. */
  listLength: 1024,
  /** Functions in a shader, and members of a structure or block. */
  declarations: 16384,
  /** Scalars in one variable outside a storage block. */
  variableComponents: 65536,
  /** Scalars in all the constant arrays and structures that a shader uses as a whole. */
  constantComponents: 1_000_000,
  /** Nodes visited and instructions made while inlining one stage. */
  inlinedOperations: 500_000,
  /** In a stage's finished code. WebAssembly engines refuse a function of over 7.6 MB or 50,000 locals. */
  codeSize: 400_000,
  branches: 20_000,
  liveValues: 20_000,
  /** Engines copy their record of every local at every branch. */
  liveValuesTimesBranches: 50_000_000,
  /** Bytes of arrays with variable subscripts that one invocation holds at a time. */
  privateBytes: 1 << 20,
  /** Errors after which a compile stops. */
  reportedErrors: 20,
} as const;
