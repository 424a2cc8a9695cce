// getParameter and getIndexedParameter.
import { bindingPoint, indexedBindingPoints } from '../../../engine/commands/buffers/targets.js';
import { compressedFormats } from '../../../engine/commands/embedded/formats.js';
import { bitsOf, readPair } from '../../../engine/commands/embedded/reads.js';
import { series, Vocabulary } from '../../../engine/commands/embedded/vocabulary.js';
import * as commands from '../../../engine/commands/index.js';
import type { Context } from '../../../engine/model/context.js';
import { OUR_LIMITS } from '../../../engine/model/limits.js';
import type { GLObject } from '../../../engine/model/object.js';
import { TARGET_2D, TARGET_2D_ARRAY, TARGET_3D, TARGET_CUBE } from '../../../engine/model/pixels/texture-target.js';
import * as GL from '../../../generated/constants.js';
import { constantsNamed, WEB } from '../constants.js';
import { wrapperOf } from '../handle.js';
import { uint } from '../idl.js';
import { query } from '../method.js';
import type { WebGLState } from '../state.js';
import { capabilities, hints } from './fixed-function.js';
import { storageModes } from './transfers.js';

const named = (names: string): number[] => Object.values(constantsNamed(names));
const BLENDING =
  'BLEND_SRC_RGB BLEND_DST_RGB BLEND_SRC_ALPHA BLEND_DST_ALPHA BLEND_EQUATION_RGB BLEND_EQUATION_ALPHA COLOR_WRITEMASK';

const parameters = new Vocabulary('parameter', () => ({
  es2: named(`${BLENDING} ACTIVE_TEXTURE ALIASED_LINE_WIDTH_RANGE ALIASED_POINT_SIZE_RANGE ARRAY_BUFFER_BINDING
    RED_BITS GREEN_BITS BLUE_BITS ALPHA_BITS DEPTH_BITS STENCIL_BITS SUBPIXEL_BITS BLEND_COLOR COLOR_CLEAR_VALUE
    COMPRESSED_TEXTURE_FORMATS CULL_FACE_MODE CURRENT_PROGRAM DEPTH_CLEAR_VALUE DEPTH_FUNC DEPTH_RANGE DEPTH_WRITEMASK
    ELEMENT_ARRAY_BUFFER_BINDING FRAMEBUFFER_BINDING FRONT_FACE IMPLEMENTATION_COLOR_READ_FORMAT
    IMPLEMENTATION_COLOR_READ_TYPE LINE_WIDTH MAX_COMBINED_TEXTURE_IMAGE_UNITS MAX_CUBE_MAP_TEXTURE_SIZE
    MAX_FRAGMENT_UNIFORM_VECTORS MAX_RENDERBUFFER_SIZE MAX_TEXTURE_IMAGE_UNITS MAX_TEXTURE_SIZE MAX_VARYING_VECTORS
    MAX_VERTEX_ATTRIBS MAX_VERTEX_TEXTURE_IMAGE_UNITS MAX_VERTEX_UNIFORM_VECTORS MAX_VIEWPORT_DIMS
    POLYGON_OFFSET_FACTOR POLYGON_OFFSET_UNITS RENDERBUFFER_BINDING SAMPLE_BUFFERS SAMPLE_COVERAGE_INVERT
    SAMPLE_COVERAGE_VALUE SAMPLES SCISSOR_BOX STENCIL_CLEAR_VALUE STENCIL_BACK_FAIL STENCIL_BACK_FUNC
    STENCIL_BACK_PASS_DEPTH_FAIL STENCIL_BACK_PASS_DEPTH_PASS STENCIL_BACK_REF STENCIL_BACK_VALUE_MASK
    STENCIL_BACK_WRITEMASK STENCIL_FAIL STENCIL_FUNC STENCIL_PASS_DEPTH_FAIL STENCIL_PASS_DEPTH_PASS STENCIL_REF
    STENCIL_VALUE_MASK STENCIL_WRITEMASK TEXTURE_BINDING_2D TEXTURE_BINDING_CUBE_MAP VIEWPORT
    VENDOR RENDERER VERSION SHADING_LANGUAGE_VERSION`),
  es3: named(`COPY_READ_BUFFER_BINDING COPY_WRITE_BUFFER_BINDING MAX_3D_TEXTURE_SIZE MAX_ARRAY_TEXTURE_LAYERS
    MAX_CLIENT_WAIT_TIMEOUT_WEBGL MAX_COMBINED_FRAGMENT_UNIFORM_COMPONENTS MAX_COMBINED_UNIFORM_BLOCKS
    MAX_COMBINED_VERTEX_UNIFORM_COMPONENTS MAX_ELEMENT_INDEX MAX_ELEMENTS_INDICES MAX_ELEMENTS_VERTICES
    MAX_FRAGMENT_INPUT_COMPONENTS MAX_FRAGMENT_UNIFORM_BLOCKS MAX_FRAGMENT_UNIFORM_COMPONENTS MAX_PROGRAM_TEXEL_OFFSET
    MAX_SAMPLES MAX_SERVER_WAIT_TIMEOUT MAX_TEXTURE_LOD_BIAS MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS
    MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS MAX_UNIFORM_BLOCK_SIZE
    MAX_UNIFORM_BUFFER_BINDINGS MAX_VARYING_COMPONENTS MAX_VERTEX_OUTPUT_COMPONENTS MAX_VERTEX_UNIFORM_BLOCKS
    MAX_VERTEX_UNIFORM_COMPONENTS MIN_PROGRAM_TEXEL_OFFSET PIXEL_PACK_BUFFER_BINDING PIXEL_UNPACK_BUFFER_BINDING
    READ_BUFFER READ_FRAMEBUFFER_BINDING SAMPLER_BINDING TEXTURE_BINDING_2D_ARRAY TEXTURE_BINDING_3D
    TRANSFORM_FEEDBACK_ACTIVE TRANSFORM_FEEDBACK_BINDING TRANSFORM_FEEDBACK_BUFFER_BINDING TRANSFORM_FEEDBACK_PAUSED
    UNIFORM_BUFFER_BINDING UNIFORM_BUFFER_OFFSET_ALIGNMENT`),
  'es3 WEBGL_draw_buffers': [
    GL.MAX_DRAW_BUFFERS,
    GL.MAX_COLOR_ATTACHMENTS,
    ...series(GL.DRAW_BUFFER0, OUR_LIMITS.MAX_DRAW_BUFFERS),
  ],
  'es3 OES_vertex_array_object': [GL.VERTEX_ARRAY_BINDING],
  'EXT_disjoint_timer_query EXT_disjoint_timer_query_webgl2': [GL.TIMESTAMP, WEB.GPU_DISJOINT_EXT],
  EXT_clip_control: [GL.CLIP_ORIGIN, GL.CLIP_DEPTH_MODE],
  EXT_polygon_offset_clamp: [GL.POLYGON_OFFSET_CLAMP],
  EXT_texture_filter_anisotropic: [GL.MAX_TEXTURE_MAX_ANISOTROPY],
  OES_shader_multisample_interpolation: series(GL.MIN_FRAGMENT_INTERPOLATION_OFFSET, 3),
  WEBGL_blend_func_extended: [GL.MAX_DUAL_SOURCE_DRAW_BUFFERS],
  WEBGL_clip_cull_distance: [GL.MAX_CLIP_DISTANCES, GL.MAX_CULL_DISTANCES, GL.MAX_COMBINED_CLIP_AND_CULL_DISTANCES],
  WEBGL_debug_renderer_info: [WEB.UNMASKED_VENDOR_WEBGL, WEB.UNMASKED_RENDERER_WEBGL],
  WEBGL_polygon_mode: [GL.POLYGON_MODE],
  WEBGL_provoking_vertex: [GL.PROVOKING_VERTEX],
}));

const indexedParameters = new Vocabulary('indexed parameter', () => ({
  es3: named(
    'TRANSFORM_FEEDBACK_BUFFER_BINDING TRANSFORM_FEEDBACK_BUFFER_START TRANSFORM_FEEDBACK_BUFFER_SIZE UNIFORM_BUFFER_BINDING UNIFORM_BUFFER_START UNIFORM_BUFFER_SIZE',
  ),
  OES_draw_buffers_indexed: named(BLENDING),
}));

/** `undefined` if `pname` is not a binding. */
function boundObject(context: Context, pname: number): GLObject | null | undefined {
  const { textures, framebuffers } = context;
  const buffer = (target: number): GLObject | null => bindingPoint(context, target).target;
  // prettier-ignore
  switch (pname) {
    case GL.ARRAY_BUFFER_BINDING: return buffer(GL.ARRAY_BUFFER);
    case GL.ELEMENT_ARRAY_BUFFER_BINDING: return buffer(GL.ELEMENT_ARRAY_BUFFER);
    case GL.COPY_READ_BUFFER_BINDING: return buffer(GL.COPY_READ_BUFFER);
    case GL.COPY_WRITE_BUFFER_BINDING: return buffer(GL.COPY_WRITE_BUFFER);
    case GL.PIXEL_PACK_BUFFER_BINDING: return buffer(GL.PIXEL_PACK_BUFFER);
    case GL.PIXEL_UNPACK_BUFFER_BINDING: return buffer(GL.PIXEL_UNPACK_BUFFER);
    case GL.TRANSFORM_FEEDBACK_BUFFER_BINDING: return buffer(GL.TRANSFORM_FEEDBACK_BUFFER);
    case GL.UNIFORM_BUFFER_BINDING: return buffer(GL.UNIFORM_BUFFER);
    case GL.CURRENT_PROGRAM: return context.programs.current.target;
    case GL.DRAW_FRAMEBUFFER_BINDING: return framebuffers.draw.target;
    case GL.READ_FRAMEBUFFER_BINDING: return framebuffers.read.target;
    case GL.RENDERBUFFER_BINDING: return framebuffers.renderbuffer.target;
    case GL.SAMPLER_BINDING: return textures.sampler(textures.activeUnit);
    case GL.TEXTURE_BINDING_2D: return textures.named(textures.activeUnit, TARGET_2D);
    case GL.TEXTURE_BINDING_CUBE_MAP: return textures.named(textures.activeUnit, TARGET_CUBE);
    case GL.TEXTURE_BINDING_3D: return textures.named(textures.activeUnit, TARGET_3D);
    case GL.TEXTURE_BINDING_2D_ARRAY: return textures.named(textures.activeUnit, TARGET_2D_ARRAY);
    case GL.TRANSFORM_FEEDBACK_BINDING: return context.feedback.binding.target;
    case GL.VERTEX_ARRAY_BINDING: return context.vertices.binding.target;
    default: return undefined;
  }
}

/** What the desktop tables lack or answer differently; `undefined` for the rest. */
function ownValue(state: WebGLState, pname: number): unknown {
  const { context } = state;
  const { scope } = state.realm;
  if (pname >= GL.RED_BITS && pname <= GL.STENCIL_BITS) return bitsOf(context, pname - GL.RED_BITS);
  if (hints.has(state.context, pname)) return context.raster.hints.get(pname) ?? GL.DONT_CARE;
  // prettier-ignore
  switch (pname) {
    case GL.VENDOR: case WEB.UNMASKED_VENDOR_WEBGL: return commands.getString(context, GL.VENDOR);
    case GL.RENDERER: case WEB.UNMASKED_RENDERER_WEBGL: return commands.getString(context, GL.RENDERER);
    case GL.VERSION: return `${context.profile.versionText} (glassbox-gl)`;
    case GL.SHADING_LANGUAGE_VERSION: return `WebGL GLSL ES ${context.profile.language.version} (glassbox-gl)`;
    case GL.ALIASED_POINT_SIZE_RANGE: return new scope.Float32Array(context.limits.POINT_SIZE_RANGE);
    case GL.COMPRESSED_TEXTURE_FORMATS: return new scope.Uint32Array(compressedFormats.available(state.context));
    case GL.IMPLEMENTATION_COLOR_READ_FORMAT: return readPair(context)[0];
    case GL.IMPLEMENTATION_COLOR_READ_TYPE: return readPair(context)[1];
    case GL.VIEWPORT: return scope.Int32Array.of(state.viewportX, state.viewportY, ...context.raster.viewports[0].slice(2));
    case GL.POLYGON_MODE: return context.raster.polygonMode;
    case GL.STENCIL_REF: return context.fragment.front.reference;
    case GL.STENCIL_BACK_REF: return context.fragment.back.reference;
    case GL.TIMESTAMP: return commands.getInteger64v(context, pname)[0];
    case WEB.UNPACK_FLIP_Y_WEBGL: return context.transfer.flipY;
    case WEB.UNPACK_PREMULTIPLY_ALPHA_WEBGL: return context.transfer.alpha !== undefined;
    case WEB.UNPACK_COLORSPACE_CONVERSION_WEBGL: return state.colorspaceConversion;
    case WEB.MAX_CLIENT_WAIT_TIMEOUT_WEBGL: return 0;
    case WEB.GPU_DISJOINT_EXT: return false;
    default: return undefined;
  }
}

function typed({ context, realm }: WebGLState, pname: number, values: number[]): unknown {
  if (context.profile.state.variable(pname)!.type === 'boolean')
    return values.length === 1 ? values[0] !== 0 : realm.array(values.map(Boolean));
  if (values.length === 1) return values[0];
  const isIntegers = pname === GL.SCISSOR_BOX || pname === GL.MAX_VIEWPORT_DIMS;
  return new realm.scope[isIntegers ? 'Int32Array' : 'Float32Array'](values);
}

export const getParameter = query([uint], (state, pname) => {
  if (![capabilities, hints, storageModes].some((others) => others.has(state.context, pname)))
    parameters.require(state.context, pname);
  const bound = boundObject(state.context, pname);
  if (bound !== undefined) return wrapperOf(bound);
  return ownValue(state, pname) ?? typed(state, pname, commands.getDoublev(state.context, pname));
});

export const getIndexedParameter = query([uint, uint], (state, pname, index) => {
  const values = commands.getDoublei_v(state.context, indexedParameters.require(state.context, pname), index);
  if (pname !== GL.UNIFORM_BUFFER_BINDING && pname !== GL.TRANSFORM_FEEDBACK_BUFFER_BINDING)
    return typed(state, pname, values);
  const target = pname === GL.UNIFORM_BUFFER_BINDING ? GL.UNIFORM_BUFFER : GL.TRANSFORM_FEEDBACK_BUFFER;
  return wrapperOf(indexedBindingPoints(state.context, target)[index].target);
});
