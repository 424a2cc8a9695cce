/** The least that each version guarantees, from the state tables at the end of its specification. */
import type { Limits } from '../model/limits.js';
import type { Profile } from '../model/profile.js';

/** Each row is a pattern for the names of limits, less `MAX_`, and their value. A later row overrides an earlier one. */
type Rows = Record<string, number | readonly number[]>;

const EARLY_STAGES = '(VERTEX|TESS_CONTROL|TESS_EVALUATION|GEOMETRY)';
const STAGES = '(VERTEX|TESS_CONTROL|TESS_EVALUATION|GEOMETRY|FRAGMENT|COMPUTE)';

const OPENGL_4_3: Rows = {
  '.*_OFFSET_ALIGNMENT': 256,
  '(ALIASED|SMOOTH)_LINE_WIDTH_RANGE': [1, 1],
  TEXTURE_LOD_BIAS: 2,
  TEXTURE_BUFFER_SIZE: 65536,
  [`${STAGES}_UNIFORM_COMPONENTS`]: 1024,
  [`${STAGES}_UNIFORM_VECTORS`]: 256,
  [`(${STAGES}_)?TEXTURE_IMAGE_UNITS`]: 16,
  COMBINED_TEXTURE_IMAGE_UNITS: 80,
  '(VERTEX_OUTPUT|GEOMETRY_INPUT)_COMPONENTS': 64,
  VARYING_COMPONENTS: 60,
  VARYING_VECTORS: 15,
  UNIFORM_BLOCK_SIZE: 16384,
  UNIFORM_LOCATIONS: 1024,
  MIN_PROGRAM_TEXTURE_GATHER_OFFSET: -8,
  PROGRAM_TEXTURE_GATHER_OFFSET: 7,
  '.*_(ATOMIC_COUNTERS|IMAGE_UNIFORMS|SHADER_STORAGE_BLOCKS)': 8,
  '(FRAGMENT|COMBINED)_ATOMIC_COUNTER_BUFFERS|ATOMIC_COUNTER_BUFFER_BINDINGS': 1,
  [`${EARLY_STAGES}_(ATOMIC_COUNTERS|ATOMIC_COUNTER_BUFFERS|IMAGE_UNIFORMS|SHADER_STORAGE_BLOCKS)`]: 0,
  ATOMIC_COUNTER_BUFFER_SIZE: 32,
  'IMAGE_UNITS|SHADER_STORAGE_BUFFER_BINDINGS|COMBINED_SHADER_OUTPUT_RESOURCES': 8,
  TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS: 64,
  TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS: 4,
};

const OPENGL_4_1: Rows = {
  ...OPENGL_4_3,
  [`${STAGES}_UNIFORM_BLOCKS`]: 12,
  'UNIFORM_BUFFER_BINDINGS|COMBINED_UNIFORM_BLOCKS': 60,
};

const OPENGL_4_0: Rows = {
  ...OPENGL_4_1,
  '((CUBE_MAP_|RECTANGLE_)?TEXTURE|RENDERBUFFER)_SIZE': 1024,
  '3D_TEXTURE_SIZE|ARRAY_TEXTURE_LAYERS': 256,
};

const OPENGL_3: Rows = {
  ...OPENGL_4_0,
  'UNIFORM_BUFFER_BINDINGS|COMBINED_UNIFORM_BLOCKS': 36,
  COMBINED_TEXTURE_IMAGE_UNITS: 48,
};

const ES_3_2: Rows = {
  ...OPENGL_4_1,
  '((CUBE_MAP_)?TEXTURE|RENDERBUFFER)_SIZE|FRAMEBUFFER_(WIDTH|HEIGHT)': 2048,
  '3D_TEXTURE_SIZE|(ARRAY_TEXTURE|FRAMEBUFFER)_LAYERS': 256,
  'DRAW_BUFFERS|COLOR_ATTACHMENTS': 4,
  '(TESS_CONTROL|TESS_EVALUATION|GEOMETRY)_(IN|OUT)PUT_COMPONENTS': 64,
  TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS: 2048,
  FRAGMENT_INPUT_COMPONENTS: 60,
  COMBINED_TEXTURE_IMAGE_UNITS: 96,
  UNIFORM_BUFFER_BINDINGS: 72,
  COMPUTE_ATOMIC_COUNTER_BUFFERS: 1,
  '(FRAGMENT|COMPUTE|COMBINED)_(IMAGE_UNIFORMS|SHADER_STORAGE_BLOCKS)': 4,
  'IMAGE_UNITS|SHADER_STORAGE_BUFFER_BINDINGS|COMBINED_SHADER_OUTPUT_RESOURCES': 4,
  COMPUTE_WORK_GROUP_SIZE: [128, 128, 64],
  COMPUTE_WORK_GROUP_INVOCATIONS: 128,
  COMPUTE_SHARED_MEMORY_SIZE: 16384,
};

const ES_3_1: Rows = {
  ...ES_3_2,
  'FRAGMENT_(ATOMIC_COUNTERS|ATOMIC_COUNTER_BUFFERS|IMAGE_UNIFORMS|SHADER_STORAGE_BLOCKS)': 0,
  COMBINED_TEXTURE_IMAGE_UNITS: 48,
  UNIFORM_BUFFER_BINDINGS: 36,
  COMBINED_UNIFORM_BLOCKS: 24,
};

const ES_3_0: Rows = {
  ...ES_3_1,
  FRAGMENT_UNIFORM_COMPONENTS: 896,
  FRAGMENT_UNIFORM_VECTORS: 224,
  COMBINED_TEXTURE_IMAGE_UNITS: 32,
  UNIFORM_BUFFER_BINDINGS: 24,
};

const ES_2_0: Rows = {
  ...ES_3_0,
  TEXTURE_SIZE: 64,
  CUBE_MAP_TEXTURE_SIZE: 16,
  RENDERBUFFER_SIZE: 1,
  'VERTEX_ATTRIBS|VARYING_VECTORS|(COMBINED_)?TEXTURE_IMAGE_UNITS': 8,
  'VARYING_COMPONENTS|(VERTEX_OUTPUT|FRAGMENT_INPUT)_COMPONENTS': 32,
  VERTEX_TEXTURE_IMAGE_UNITS: 0,
  VERTEX_UNIFORM_VECTORS: 128,
  VERTEX_UNIFORM_COMPONENTS: 512,
  FRAGMENT_UNIFORM_VECTORS: 16,
  FRAGMENT_UNIFORM_COMPONENTS: 64,
};

function rowsOf({ api, version }: Profile): Rows {
  if (api === 'OpenGL')
    return version >= 43 ? OPENGL_4_3 : version > 40 ? OPENGL_4_1 : version === 40 ? OPENGL_4_0 : OPENGL_3;
  // WebGL 1 and 2 promise what ES 2.0 and 3.0 do.
  const es = api === 'WebGL' ? version + 10 : version;
  return es >= 32 ? ES_3_2 : es === 31 ? ES_3_1 : es === 30 ? ES_3_0 : ES_2_0;
}

function minimumLimits(profile: Profile): Limits {
  const limits: Rows = { ...profile.limits };
  for (const [pattern, value] of Object.entries(rowsOf(profile))) {
    const names = new RegExp(`^(MAX_)?(${pattern})$`);
    for (const [name, ours] of Object.entries(profile.limits)) {
      if (names.test(name))
        limits[name] = name.startsWith('MAX_') && typeof value === 'number' ? Math.min(value, ours as number) : value;
    }
  }
  for (const stage of STAGES.slice(1, -1).split('|')) {
    const [blocks, components] = ['BLOCKS', 'COMPONENTS'].map(
      (what) => limits[`MAX_${stage}_UNIFORM_${what}`] as number,
    );
    limits[`MAX_COMBINED_${stage}_UNIFORM_COMPONENTS`] =
      (blocks * (limits.MAX_UNIFORM_BLOCK_SIZE as number)) / 4 + components;
  }
  return limits as unknown as Limits;
}

const profiles = new WeakMap<Profile, Profile>();

export function withMinimumLimits(profile: Profile): Profile {
  if (!profiles.has(profile)) {
    const limits = minimumLimits(profile);
    profiles.set(profile, { ...profile, limits, state: profile.state.withLimits(limits) });
  }
  return profiles.get(profile)!;
}
