// The extensions. Enabling one adds its name to the context's features, which the vocabularies and the compiler read.
import * as commands from '../../engine/commands/index.js';
import { fail } from '../../engine/model/rule.js';
import { requireEnum } from '../../engine/model/rules/common.js';
import * as GL from '../../generated/constants.js';
import { constantsNamed } from './constants.js';
import { float, uint } from './idl.js';
import { command, direct, entryPoints, RUN, type Methods } from './method.js';
import { instancedMethods1, multiDrawMethods } from './methods/draws.js';
import { indexedBlendMethods } from './methods/fixed-function.js';
import { drawBuffers } from './methods/framebuffers.js';
import { queryCounter, queryMethods } from './methods/queries.js';
import { vertexArrayMethods, vertexMethods2 } from './methods/vertices.js';
import { rules } from './rules.js';
import { inLaterTask, STATE, type WebGLState } from './state.js';

interface Extension {
  /** The one version of WebGL that has it, unless both do. */
  readonly only?: 1 | 2;
  /** Its constants and methods are named without the suffix, which is the first word of its name. */
  readonly constants?: string;
  readonly methods?: Methods;
  readonly implies?: string;
  readonly suffix?: string;
}

const numbered = (name: string, count: number): string =>
  Array.from({ length: count }, (_, index) => name + index).join(' ');

function loseContext(state: WebGLState): void {
  if (state.lost) fail(rules.contextState, { problem: 'the context is already lost' });
  state.lose();
  inLaterTask(() => (state.restorable = !state.host.announce('webglcontextlost', 'loseContext was called.')));
}

function restoreContext(state: WebGLState): void {
  if (!state.lost) fail(rules.contextState, { problem: 'the context is not lost' });
  if (!state.restorable)
    fail(rules.contextState, {
      problem: 'the context can be restored only after a webglcontextlost listener has called preventDefault',
    });
  inLaterTask(() => {
    if (!state.lost) return;
    state.open();
    state.host.announce('webglcontextrestored', '');
  });
}

const { getQueryParameter: getQueryObject, ...timerMethods } = queryMethods;
const TIMER = 'QUERY_COUNTER_BITS TIME_ELAPSED TIMESTAMP GPU_DISJOINT';
const FLOAT_ATTACHMENT = 'FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE UNSIGNED_NORMALIZED';

const EXTENSIONS: Readonly<Record<string, Extension>> = {
  ANGLE_instanced_arrays: {
    only: 1,
    constants: 'VERTEX_ATTRIB_ARRAY_DIVISOR',
    methods: { ...instancedMethods1, vertexAttribDivisor: vertexMethods2.vertexAttribDivisor },
  },
  EXT_blend_minmax: { only: 1, constants: 'MIN MAX' },
  EXT_clip_control: {
    constants: 'LOWER_LEFT UPPER_LEFT NEGATIVE_ONE_TO_ONE ZERO_TO_ONE CLIP_ORIGIN CLIP_DEPTH_MODE',
    methods: { clipControl: direct([uint, uint], commands.clipControl) },
  },
  EXT_color_buffer_float: { only: 2, implies: 'EXT_float_blend' },
  EXT_color_buffer_half_float: { constants: `RGBA16F RGB16F ${FLOAT_ATTACHMENT}` },
  EXT_conservative_depth: { only: 2 },
  EXT_depth_clamp: { constants: 'DEPTH_CLAMP' },
  EXT_disjoint_timer_query: {
    only: 1,
    constants: `${TIMER} CURRENT_QUERY QUERY_RESULT QUERY_RESULT_AVAILABLE`,
    methods: { ...timerMethods, getQueryObject, queryCounter },
  },
  EXT_disjoint_timer_query_webgl2: { only: 2, constants: TIMER, methods: { queryCounter } },
  EXT_float_blend: {},
  EXT_frag_depth: { only: 1 },
  EXT_polygon_offset_clamp: {
    constants: 'POLYGON_OFFSET_CLAMP',
    methods: { polygonOffsetClamp: direct([float, float, float], commands.polygonOffsetClamp) },
  },
  EXT_render_snorm: { only: 2 },
  EXT_shader_texture_lod: { only: 1 },
  EXT_sRGB: { only: 1, constants: 'SRGB SRGB_ALPHA SRGB8_ALPHA8 FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING' },
  EXT_texture_compression_bptc: {
    constants:
      'COMPRESSED_RGBA_BPTC_UNORM COMPRESSED_SRGB_ALPHA_BPTC_UNORM COMPRESSED_RGB_BPTC_SIGNED_FLOAT COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT',
  },
  EXT_texture_compression_rgtc: {
    constants:
      'COMPRESSED_RED_RGTC1 COMPRESSED_SIGNED_RED_RGTC1 COMPRESSED_RED_GREEN_RGTC2 COMPRESSED_SIGNED_RED_GREEN_RGTC2',
  },
  EXT_texture_filter_anisotropic: { constants: 'TEXTURE_MAX_ANISOTROPY MAX_TEXTURE_MAX_ANISOTROPY' },
  EXT_texture_mirror_clamp_to_edge: { constants: 'MIRROR_CLAMP_TO_EDGE' },
  EXT_texture_norm16: { only: 2, constants: 'R16 RG16 RGB16 RGBA16 R16_SNORM RG16_SNORM RGB16_SNORM RGBA16_SNORM' },
  KHR_parallel_shader_compile: { constants: 'COMPLETION_STATUS' },
  NV_shader_noperspective_interpolation: { only: 2 },
  OES_draw_buffers_indexed: { only: 2, methods: indexedBlendMethods },
  OES_element_index_uint: { only: 1 },
  OES_fbo_render_mipmap: { only: 1 },
  OES_sample_variables: { only: 2 },
  OES_shader_multisample_interpolation: {
    only: 2,
    constants: 'MIN_FRAGMENT_INTERPOLATION_OFFSET MAX_FRAGMENT_INTERPOLATION_OFFSET FRAGMENT_INTERPOLATION_OFFSET_BITS',
  },
  OES_standard_derivatives: { only: 1, constants: 'FRAGMENT_SHADER_DERIVATIVE_HINT' },
  OES_texture_float: { only: 1, implies: 'WEBGL_color_buffer_float' },
  OES_texture_float_linear: {},
  OES_texture_half_float: { only: 1, constants: 'HALF_FLOAT', implies: 'EXT_color_buffer_half_float' },
  OES_texture_half_float_linear: { only: 1 },
  OES_vertex_array_object: { only: 1, constants: 'VERTEX_ARRAY_BINDING', methods: vertexArrayMethods },
  WEBGL_blend_func_extended: {
    constants: 'SRC1_COLOR SRC1_ALPHA ONE_MINUS_SRC1_COLOR ONE_MINUS_SRC1_ALPHA MAX_DUAL_SOURCE_DRAW_BUFFERS',
  },
  WEBGL_clip_cull_distance: {
    only: 2,
    constants: `MAX_CLIP_DISTANCES MAX_CULL_DISTANCES MAX_COMBINED_CLIP_AND_CULL_DISTANCES ${numbered('CLIP_DISTANCE', 8)}`,
  },
  WEBGL_color_buffer_float: {
    only: 1,
    suffix: 'EXT',
    constants: `RGBA32F ${FLOAT_ATTACHMENT}`,
    implies: 'EXT_float_blend',
  },
  WEBGL_compressed_texture_etc: {
    suffix: '',
    constants: `COMPRESSED_R11_EAC COMPRESSED_SIGNED_R11_EAC COMPRESSED_RG11_EAC COMPRESSED_SIGNED_RG11_EAC
      COMPRESSED_RGB8_ETC2 COMPRESSED_SRGB8_ETC2 COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2
      COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2 COMPRESSED_RGBA8_ETC2_EAC COMPRESSED_SRGB8_ALPHA8_ETC2_EAC`,
  },
  WEBGL_compressed_texture_etc1: { constants: 'COMPRESSED_RGB_ETC1' },
  WEBGL_compressed_texture_s3tc: {
    suffix: 'EXT',
    constants: 'COMPRESSED_RGB_S3TC_DXT1 COMPRESSED_RGBA_S3TC_DXT1 COMPRESSED_RGBA_S3TC_DXT3 COMPRESSED_RGBA_S3TC_DXT5',
  },
  WEBGL_compressed_texture_s3tc_srgb: {
    suffix: 'EXT',
    constants:
      'COMPRESSED_SRGB_S3TC_DXT1 COMPRESSED_SRGB_ALPHA_S3TC_DXT1 COMPRESSED_SRGB_ALPHA_S3TC_DXT3 COMPRESSED_SRGB_ALPHA_S3TC_DXT5',
  },
  WEBGL_debug_renderer_info: { constants: 'UNMASKED_VENDOR UNMASKED_RENDERER' },
  WEBGL_depth_texture: { only: 1, constants: 'UNSIGNED_INT_24_8' },
  WEBGL_draw_buffers: {
    only: 1,
    constants: `MAX_COLOR_ATTACHMENTS MAX_DRAW_BUFFERS ${numbered('COLOR_ATTACHMENT', 16)} ${numbered('DRAW_BUFFER', 16)}`,
    methods: { drawBuffers },
  },
  WEBGL_lose_context: {
    suffix: '',
    methods: { loseContext: command([], loseContext, RUN), restoreContext: command([], restoreContext, RUN) },
  },
  WEBGL_multi_draw: { methods: multiDrawMethods, implies: 'ANGLE_instanced_arrays' },
  WEBGL_polygon_mode: {
    constants: 'POLYGON_MODE POLYGON_OFFSET_LINE LINE FILL',
    methods: {
      polygonMode: command([uint, uint], ({ context }, face, mode) => {
        requireEnum('mode', mode, [GL.LINE, GL.FILL]);
        commands.polygonMode(context, face, mode);
      }),
    },
  },
  WEBGL_provoking_vertex: {
    only: 2,
    constants: 'FIRST_VERTEX_CONVENTION LAST_VERTEX_CONVENTION PROVOKING_VERTEX',
    methods: { provokingVertex: direct([uint], commands.provokingVertex) },
  },
  WEBGL_stencil_texturing: { only: 2, constants: 'DEPTH_STENCIL_TEXTURE_MODE STENCIL_INDEX' },
};

export function extensionNames(version: 1 | 2): string[] {
  return Object.keys(EXTENSIONS).filter((name) => (EXTENSIONS[name].only ?? version) === version);
}

function enable(state: WebGLState, name: string): void {
  const { features } = state.context;
  if (features.has(name) || !state.offered.includes(name)) return;
  features.add(name);
  if (features.has('EXT_render_snorm') && features.has('EXT_texture_norm16'))
    features.add('EXT_render_snorm+EXT_texture_norm16');
  enable(state, EXTENSIONS[name].implies ?? name);
}

function membersOf(state: WebGLState, name: string): object {
  const { constants = '', methods = {}, suffix = name.split('_')[0] } = EXTENSIONS[name];
  const entries = entryPoints(
    Object.fromEntries(Object.entries(methods).map(([method, body]) => [method + suffix, body])),
  );
  for (const method in entries) Reflect.set(state.entryPoints, method, entries[method]);
  return { ...constantsNamed(suffix ? constants.replace(/\w+/g, `$&_${suffix}`) : constants), ...entries };
}

/** An extension object dies with the context that it came from, and then its methods do nothing. */
function bindExtension(state: WebGLState, name: string): object {
  const { context } = state;
  const { prototype } = state.realm.interface(name, (made) => Object.assign(made.prototype, membersOf(state, name)));
  const dead: WebGLState = Object.create(state, { lost: { value: true } });
  const get = (): WebGLState => (state.context === context || name === 'WEBGL_lose_context' ? state : dead);
  return Object.create(prototype, { [STATE]: { get } });
}

export function getExtension(state: WebGLState, given: string): object | null {
  const name = state.offered.find((offered) => offered.toLowerCase() === given.toLowerCase());
  if (name === undefined) return null;
  if (!state.extensions.has(name)) {
    enable(state, name);
    state.refreshFormats();
    state.extensions.set(name, bindExtension(state, name));
  }
  return state.extensions.get(name)!;
}
