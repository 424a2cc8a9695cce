/** Which version of GLSL a shader is in, and what that version and the enabled extensions allow. */
import type { Stage } from '../ir/shader.js';
import { reject } from './diagnostics.js';
import type { ShaderLimits } from './limits.js';
import type { CompileOptions, FixedFunctionSymbols, WebGLProfile } from './options.js';

export const DESKTOP_VERSIONS = [110, 120, 130, 140, 150, 330, 400, 410, 420, 430, 440, 450, 460];

export const STAGE_NAMES: Record<Stage, string> = {
  vertex: 'vertex',
  tessControl: 'tessellation control',
  tessEvaluation: 'tessellation evaluation',
  geometry: 'geometry',
  fragment: 'fragment',
  compute: 'compute',
};

const NEVER = 9999;

/** It is older than the #extension directive, and its specification lets shaders go without one. */
const ENABLED_BY_DEFAULT = 'ARB_texture_rectangle';

/** For each feature: the first desktop version, the first ES version, and the extensions that also bring it. */
const FEATURES = {
  always: [110, 100],
  desktop: [110, NEVER],
  v120: [120, 300],
  v130: [130, 300],
  integers: [130, 300, 'EXT_gpu_shader4'],
  integer1DSamplers: [130, NEVER, 'EXT_gpu_shader4'],
  centroid: [120, 300, 'EXT_gpu_shader4'],
  shader4: [NEVER, NEVER, 'EXT_gpu_shader4'],
  desktop120: [120, NEVER],
  desktop130: [130, NEVER],
  v140: [140, 300],
  v150: [150, 300],
  desktop150: [150, NEVER],
  v460: [460, NEVER],
  invariant: [120, 100],
  precision: [130, 100],
  pointCoord: [120, 100],
  inOut: [130, 300, 'ARB_explicit_attrib_location', 'ARB_separate_shader_objects', 'ARB_fragment_coord_conventions'],
  noperspective: [130, NEVER, 'NV_shader_noperspective_interpolation', 'EXT_gpu_shader4'],
  derivatives: [110, 300, 'OES_standard_derivatives'],
  fragDepth: [110, 300],
  fragDepthEXT: [NEVER, NEVER, 'EXT_frag_depth'],
  drawBuffersEXT: [NEVER, NEVER, 'EXT_draw_buffers'],
  dualSourceEXT: [NEVER, NEVER, 'EXT_blend_func_extended'],
  textureLodEXT: [NEVER, NEVER, 'EXT_shader_texture_lod'],
  textureLodARB: [NEVER, NEVER, 'ARB_shader_texture_lod'],
  textureArrayEXT: [NEVER, NEVER, 'EXT_texture_array'],
  texture3D: [110, 300, 'OES_texture_3D'],
  shadowSamplers: [110, 300],
  arraySamplers: [130, 300, 'EXT_texture_array', 'EXT_gpu_shader4'],
  array1DSamplers: [130, NEVER, 'EXT_texture_array', 'EXT_gpu_shader4'],
  rectangle: [140, NEVER, 'ARB_texture_rectangle'],
  bufferSamplers: [140, 320, 'OES_texture_buffer', 'EXT_gpu_shader4'],
  integerRectangle: [140, NEVER, 'EXT_gpu_shader4'],
  bufferImages: [420, 320, 'ARB_shader_image_load_store', 'OES_texture_buffer'],
  cubeArrayImages: [420, 320, 'ARB_shader_image_load_store', 'OES_texture_cube_map_array'],
  imageAtomics: [420, 320, 'ARB_shader_image_load_store', 'OES_shader_image_atomic'],
  allImageFormats: [110, NEVER, 'NV_image_formats'],
  multisample: [150, 310, 'ARB_texture_multisample'],
  multisampleArray: [150, 320, 'ARB_texture_multisample', 'OES_texture_storage_multisample_2d_array'],
  cubeArray: [400, 320, 'ARB_texture_cube_map_array', 'OES_texture_cube_map_array'],
  gather: [400, 310, 'ARB_texture_gather', 'ARB_gpu_shader5'],
  queryLod: [400, NEVER, 'ARB_texture_query_lod', 'ARB_gpu_shader5'],
  queryLodARB: [NEVER, NEVER, 'ARB_texture_query_lod', 'EXT_texture_query_lod'],
  shadowLod: [NEVER, NEVER, 'EXT_texture_shadow_lod'],
  queryLevels: [430, NEVER, 'ARB_texture_query_levels'],
  querySamples: [450, NEVER, 'ARB_shader_texture_image_samples'],
  clipDistance: [130, NEVER, 'ANGLE_clip_cull_distance', 'EXT_clip_cull_distance'],
  cullDistance: [450, NEVER, 'ARB_cull_distance', 'ANGLE_clip_cull_distance', 'EXT_clip_cull_distance'],
  instanceId: [140, 300, 'ARB_draw_instanced', 'EXT_gpu_shader4'],
  instanceIdARB: [NEVER, NEVER, 'ARB_draw_instanced'],
  instanceIdEXT: [NEVER, NEVER, 'EXT_draw_instanced'],
  drawId: [460, NEVER, 'ANGLE_multi_draw'],
  baseVertex: [460, NEVER],
  drawParametersARB: [NEVER, NEVER, 'ARB_shader_draw_parameters'],
  uniformBlocks: [140, 300, 'ARB_uniform_buffer_object'],
  fragCoordLayout: [150, NEVER, 'ARB_fragment_coord_conventions'],
  attributeLocation: [330, 300, 'ARB_explicit_attrib_location'],
  outputIndex: [330, NEVER, 'ARB_explicit_attrib_location', 'EXT_blend_func_extended'],
  varyingLocation: [410, 310, 'ARB_separate_shader_objects'],
  uniformLocation: [430, 310, 'ARB_explicit_uniform_location'],
  bitEncoding: [330, 300, 'ARB_shader_bit_encoding', 'ARB_gpu_shader5'],
  gpuShader5: [400, NEVER, 'ARB_gpu_shader5'],
  gpuShader5OrEs31: [400, 310, 'ARB_gpu_shader5'],
  integerFunctions: [400, 310, 'ARB_gpu_shader5', 'MESA_shader_integer_functions'],
  gpuShader5OrEs32: [400, 320, 'ARB_gpu_shader5', 'OES_gpu_shader5'],
  precise: [400, 320, 'ARB_gpu_shader5', 'OES_gpu_shader5', 'OES_tessellation_shader'],
  conversions: [120, NEVER, 'EXT_shader_implicit_conversions'],
  intToUint: [400, NEVER, 'ARB_gpu_shader5', 'EXT_shader_implicit_conversions', 'MESA_shader_integer_functions'],
  globalInitializers: [110, NEVER, 'EXT_shader_non_constant_global_initializers'],
  laterStages: [110, 320, 'OES_geometry_shader', 'OES_tessellation_shader'],
  geometry: [150, 320, 'OES_geometry_shader'],
  geometryInvocations: [400, 320, 'ARB_gpu_shader5', 'OES_geometry_shader'],
  geometryPointSize: [110, NEVER, 'OES_geometry_point_size'],
  tessellationPointSize: [110, NEVER, 'OES_tessellation_point_size'],
  varyingBlocks: [150, 320, 'OES_shader_io_blocks'],
  memberLocation: [440, 320, 'ARB_enhanced_layouts', 'OES_shader_io_blocks'],
  boundingBox: [NEVER, 320, 'ARB_ES3_2_compatibility'],
  boundingBoxOES: [NEVER, NEVER, 'OES_primitive_bounding_box'],
  framebufferFetch: [NEVER, NEVER, 'EXT_shader_framebuffer_fetch', 'EXT_shader_framebuffer_fetch_non_coherent'],
  coherentFetch: [NEVER, NEVER, 'EXT_shader_framebuffer_fetch'],
  nonCoherentFetch: [NEVER, NEVER, 'EXT_shader_framebuffer_fetch_non_coherent'],
  advancedBlending: [NEVER, 320, 'KHR_blend_equation_advanced'],
  sampleInterpolation: [400, 320, 'ARB_gpu_shader5', 'OES_shader_multisample_interpolation'],
  sampleVariables: [400, 320, 'ARB_sample_shading', 'OES_sample_variables'],
  sampleMaskIn: [400, 320, 'ARB_gpu_shader5', 'OES_sample_variables'],
  doubles: [400, NEVER, 'ARB_gpu_shader_fp64'],
  doubleAttributes: [410, NEVER, 'ARB_vertex_attrib_64bit'],
  int64: [NEVER, NEVER, 'ARB_gpu_shader_int64'],
  ballot: [NEVER, NEVER, 'ARB_shader_ballot'],
  subroutines: [400, NEVER, 'ARB_shader_subroutine'],
  tessellation: [400, 320, 'ARB_tessellation_shader', 'OES_tessellation_shader'],
  viewportArray: [410, NEVER, 'ARB_viewport_array', 'OES_viewport_array'],
  vertexLayer: [NEVER, NEVER, 'ARB_shader_viewport_layer_array', 'AMD_vertex_shader_layer'],
  vertexViewport: [NEVER, NEVER, 'ARB_shader_viewport_layer_array', 'AMD_vertex_shader_viewport_index'],
  evaluationLayer: [NEVER, NEVER, 'ARB_shader_viewport_layer_array'],
  postDepthCoverage: [NEVER, NEVER, 'ARB_post_depth_coverage'],
  esConstants: [410, 100],
  packUnorm2: [400, 300, 'ARB_shading_language_packing', 'ARB_gpu_shader5'],
  pack4: [400, 310, 'ARB_shading_language_packing', 'ARB_gpu_shader5'],
  packHalf: [420, 300, 'ARB_shading_language_packing'],
  pack420: [420, NEVER, 'ARB_shading_language_420pack'],
  pack420OrEs31: [420, 310, 'ARB_shading_language_420pack'],
  texelOffsets: [130, 300],
  conservativeDepth: [420, NEVER, 'ARB_conservative_depth', 'EXT_conservative_depth', 'AMD_conservative_depth'],
  atomicCounters: [420, 310, 'ARB_shader_atomic_counters'],
  counterOperationsARB: [NEVER, NEVER, 'ARB_shader_atomic_counter_ops'],
  images: [420, 310, 'ARB_shader_image_load_store'],
  desktopImages: [420, NEVER, 'ARB_shader_image_load_store'],
  imageSize: [430, 310, 'ARB_shader_image_size'],
  memoryQualifiers: [420, 310, 'ARB_shader_image_load_store', 'ARB_shader_storage_buffer_object'],
  binding: [
    420,
    310,
    'ARB_shading_language_420pack',
    'ARB_shader_atomic_counters',
    'ARB_shader_storage_buffer_object',
    'ARB_shader_image_load_store',
  ],
  arraysOfArrays: [430, 310, 'ARB_arrays_of_arrays'],
  compute: [430, 310, 'ARB_compute_shader'],
  storageBlocks: [430, 310, 'ARB_shader_storage_buffer_object'],
  memoryAtomics: [430, 310, 'ARB_shader_storage_buffer_object', 'ARB_compute_shader'],
  memoryBarriers: [420, 310, 'ARB_shader_image_load_store', 'ARB_compute_shader'],
  fragmentLayer: [430, 320, 'ARB_fragment_layer_viewport', 'OES_geometry_shader'],
  fragmentViewport: [430, NEVER, 'ARB_fragment_layer_viewport', 'OES_viewport_array'],
  enhancedLayouts: [440, NEVER, 'ARB_enhanced_layouts'],
  derivativeControl: [450, NEVER, 'ARB_derivative_control'],
  es31: [450, 310, 'ARB_ES3_1_compatibility'],
  floatImageExchange: [450, 320, 'ARB_ES3_1_compatibility', 'OES_shader_image_atomic', 'NV_shader_atomic_float'],
  floatAtomics: [NEVER, NEVER, 'NV_shader_atomic_float'],
  integerMix: [450, 310, 'ARB_ES3_1_compatibility', 'EXT_shader_integer_mix'],
  trinaryMinMax: [NEVER, NEVER, 'AMD_shader_trinary_minmax'],
  voteARB: [NEVER, NEVER, 'ARB_shader_group_vote'],
  layout: [
    140,
    300,
    'ARB_explicit_attrib_location',
    'ARB_explicit_uniform_location',
    'ARB_separate_shader_objects',
    'ARB_uniform_buffer_object',
    'ARB_fragment_coord_conventions',
    'ARB_conservative_depth',
    'AMD_conservative_depth',
    'EXT_shader_framebuffer_fetch_non_coherent',
    'ARB_shading_language_420pack',
    'ARB_shader_atomic_counters',
    'ARB_shader_image_load_store',
    'ARB_shader_storage_buffer_object',
    'ARB_compute_shader',
    'ARB_tessellation_shader',
  ],
} as const satisfies Record<string, readonly [number, number, ...string[]]>;

export type Feature = keyof typeof FEATURES;

export const STAGE_FEATURES: Record<Stage, Feature> = {
  vertex: 'always',
  tessControl: 'tessellation',
  tessEvaluation: 'tessellation',
  geometry: 'geometry',
  fragment: 'always',
  compute: 'compute',
};

type FeatureRow = readonly [number, number, ...string[]];

/** Desktop extensions that change nothing in the language, yet may be named by `#extension`. */
const PASSIVE_EXTENSIONS = ['ARB_draw_buffers', 'ARB_shader_precision'];

/** Each is both an OES and an EXT extension. The table of features has the first name. */
const TWINS = [
  'geometry_shader',
  'geometry_point_size',
  'gpu_shader5',
  'primitive_bounding_box',
  'shader_io_blocks',
  'tessellation_shader',
  'tessellation_point_size',
  'texture_buffer',
  'texture_cube_map_array',
];

/** Each ES extension: the GLSL ES version it is written for (0 for any), and the WebGL extensions that expose it. */
const ES_EXTENSIONS: Record<string, readonly [number, ...string[]]> = {
  OES_standard_derivatives: [100, 'OES_standard_derivatives'],
  OES_texture_3D: [100],
  EXT_draw_instanced: [100],
  EXT_frag_depth: [100, 'EXT_frag_depth'],
  EXT_shader_texture_lod: [100, 'EXT_shader_texture_lod'],
  EXT_draw_buffers: [100, 'WEBGL_draw_buffers', 'EXT_draw_buffers'],
  EXT_blend_func_extended: [0, 'WEBGL_blend_func_extended'],
  ANGLE_multi_draw: [0, 'WEBGL_multi_draw', 'ANGLE_multi_draw', 'WEBGL_multi_draw_instanced_base_vertex_base_instance'],
  ANGLE_clip_cull_distance: [300, 'WEBGL_clip_cull_distance'],
  EXT_conservative_depth: [300, 'EXT_conservative_depth'],
  NV_shader_noperspective_interpolation: [300, 'NV_shader_noperspective_interpolation'],
  OES_sample_variables: [300, 'OES_sample_variables'],
  OES_shader_multisample_interpolation: [300, 'OES_shader_multisample_interpolation'],
  EXT_shader_non_constant_global_initializers: [0],
  KHR_blend_equation_advanced: [0],
  EXT_shader_framebuffer_fetch: [0],
  EXT_shader_framebuffer_fetch_non_coherent: [0],
  EXT_clip_cull_distance: [300],
  EXT_shader_integer_mix: [300],
  EXT_texture_query_lod: [300],
  EXT_texture_shadow_lod: [300],
  OES_viewport_array: [310],
  ANDROID_extension_pack_es31a: [310],
  EXT_shader_implicit_conversions: [310],
  NV_image_formats: [310],
  OES_shader_image_atomic: [310],
  OES_texture_storage_multisample_2d_array: [310],

  ...Object.fromEntries(TWINS.flatMap((name) => [`OES_${name}`, `EXT_${name}`]).map((name) => [name, [310]])),
};

const COMPATIBILITY_ONLY = ['ARB_compatibility', 'EXT_gpu_shader4'];

/** These are desktop extensions too. */
const SHARED_EXTENSIONS = [
  'EXT_texture_shadow_lod',
  'EXT_shader_framebuffer_fetch',
  'EXT_shader_framebuffer_fetch_non_coherent',
  'EXT_shader_integer_mix',
  'KHR_blend_equation_advanced',
];

/** What enabling an extension enables with it. */
export function impliedExtensions(name: string): string[] {
  if (name === 'ANDROID_extension_pack_es31a') {
    const others = [
      'OES_sample_variables',
      'OES_shader_image_atomic',
      'OES_shader_multisample_interpolation',
      'OES_texture_storage_multisample_2d_array',
      'KHR_blend_equation_advanced',
    ];
    return [...others, ...TWINS.filter((twin) => !twin.endsWith('point_size')).map((twin) => `OES_${twin}`)];
  }
  const twin = name.slice(4);
  if (name.startsWith('ARB') || !TWINS.includes(twin)) return [];
  const stage = /^(geometry|tessellation)_/.exec(twin)?.[1];
  return [`OES_${twin}`, ...(stage ? [`OES_${stage}_shader`, 'OES_shader_io_blocks'] : [])];
}

let desktopExtensions: Set<string> | undefined;

/** The extensions that a desktop shader may enable, without their "GL_" prefix. */
export function desktopShaderExtensions(): ReadonlySet<string> {
  desktopExtensions ??= new Set([
    ...PASSIVE_EXTENSIONS,
    ...SHARED_EXTENSIONS,
    ...Object.values<FeatureRow>(FEATURES)
      .flatMap((row) => row.slice(2) as string[])
      .filter((name) => !Object.hasOwn(ES_EXTENSIONS, name) && !COMPATIBILITY_ONLY.includes(name)),
  ]);
  return desktopExtensions;
}

/** By their WebGL names. Those written for GLSL ES 1.00 alone are core in WebGL 2, which does not offer them. */
export function allWebGLShaderExtensions(webglVersion: 1 | 2): Set<string> {
  const offered = Object.values(ES_EXTENSIONS).filter(([version]) => version !== (webglVersion === 1 ? 300 : 100));
  return new Set(offered.flatMap(([, ...names]) => names));
}

export function versionName(version: number, es: boolean): string {
  return `GLSL ${es ? 'ES ' : ''}${(version / 100).toFixed(2)}`;
}

export class Language {
  version: number;
  es: boolean;
  readonly webgl: WebGLProfile | undefined;
  readonly limits: ShaderLimits;
  /** Without their "GL_" prefix. */
  readonly enabled = new Set<string>();
  /** Set by `#pragma STDGL invariant(all)`. */
  invariantAll = false;
  usesPrecise = false;
  /** The word after the number in `#version`. */
  profile = '';

  constructor(
    readonly stage: Stage,
    readonly options: CompileOptions,
  ) {
    this.webgl = options.webgl;
    this.limits = options.limits;
    this.es = this.webgl !== undefined || options.embedded !== undefined;
    this.version = this.es ? 100 : 110;
    if (!this.es) this.enabled.add(ENABLED_BY_DEFAULT);
  }

  get name(): string {
    return versionName(this.version, this.es);
  }

  /** GLSL ES 1.00. */
  get es100(): boolean {
    return this.version === 100;
  }

  /** Set if the shader is one of the compatibility profile. */
  get fixedFunction(): FixedFunctionSymbols | undefined {
    return !this.es && (this.version < 150 || this.profile === 'compatibility' || this.enabled.has('ARB_compatibility'))
      ? this.options.fixedFunction
      : undefined;
  }

  /** It has no `attribute`, `gl_FragColor` or `texture2D`. */
  get dropsDeprecated(): boolean {
    return this.from(420, 300) && !this.fixedFunction;
  }

  /** Whether the version is at least `desktop`, or at least `es` for an ES shader. */
  from(desktop: number, es = NEVER): boolean {
    return this.version >= (this.es ? es : desktop);
  }

  has(feature: Feature): boolean {
    const row: FeatureRow = FEATURES[feature];
    if (this.version >= (this.es ? row[1] : row[0])) return true;
    for (let index = 2; index < row.length; index++) {
      if (this.enabled.has(row[index] as string)) return true;
    }
    return false;
  }

  require(feature: Feature, at: number, what: string): void {
    if (!this.has(feature)) reject(at, this.explainMissing(feature, what));
  }

  explainMissing(feature: Feature, what: string): string {
    const [desktop, es, ...extensions]: FeatureRow = FEATURES[feature];
    const first = this.es ? es : desktop;
    const ways = first === NEVER ? [] : [versionName(first, this.es)];
    const extension = extensions.find((name) => this.supports(name));
    if (extension) ways.push(`#extension GL_${extension}`);
    if (ways.length === 0) return `${what} is not available in ${this.name}`;
    return `${what} needs ${ways.join(' or ')}; this shader is ${this.name}`;
  }

  /** Whether `#extension GL_name` can be honoured. */
  supports(name: string): boolean {
    if (!this.es)
      return COMPATIBILITY_ONLY.includes(name) ? !!this.options.fixedFunction : desktopShaderExtensions().has(name);
    if (!Object.hasOwn(ES_EXTENSIONS, name)) return false;
    const [version, ...webglNames] = ES_EXTENSIONS[name];
    if (version === 100 ? !this.es100 : this.version < version) return false;
    const { webgl, embedded } = this.options;
    if (embedded) return embedded.extensions.includes(name);
    return !webgl || webglNames.some((webglName) => webgl.extensions.has(webglName));
  }

  supportedExtensions(): string[] {
    const names = this.es ? Object.keys(ES_EXTENSIONS) : [...desktopShaderExtensions(), ...COMPATIBILITY_ONLY];
    return names.filter((name) => this.supports(name));
  }
}
