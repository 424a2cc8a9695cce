// Extensions that old programs ask for by name. Most are core functions under another spelling.
import * as EXT from '../../generated/compatibility/extension-constants.js';
import * as GL from '../../generated/constants.js';
import { bindIndexed } from '../commands/buffers/binding.js';
import { requireBindableRange } from '../commands/buffers/targets.js';
import * as core from '../commands/index.js';
import { findSide } from '../commands/textures/copy-image.js';
import type { Context } from '../model/context.js';
import { ProgramObject } from '../model/program.js';
import { fail } from '../model/rule.js';
import { requireEnum } from '../model/rules/common.js';
import { transferRules } from '../model/rules/transfer.js';
import { family, type Bodies } from './body.js';

/** Beside those of the core profile, without their `GL_` prefix. */
const OLD_EXTENSIONS = `ARB_compatibility ARB_color_buffer_float ARB_depth_texture ARB_fragment_program
  ARB_fragment_program_shadow ARB_vertex_program EXT_abgr EXT_compiled_vertex_array ARB_fragment_shader ARB_half_float_pixel
  ARB_multisample ARB_multitexture ARB_occlusion_query ARB_pixel_buffer_object ARB_point_parameters ARB_point_sprite
  ARB_shader_objects ARB_shading_language_100 ARB_shadow ARB_texture_border_clamp ARB_texture_compression
  ARB_texture_cube_map ARB_texture_env_add ARB_texture_env_combine ARB_texture_env_crossbar ARB_texture_env_dot3
  ARB_texture_mirrored_repeat ARB_transpose_matrix ARB_vertex_buffer_object ARB_vertex_shader ARB_window_pos EXT_bgra
  EXT_blend_color EXT_blend_equation_separate EXT_blend_func_separate EXT_blend_minmax EXT_blend_subtract
  EXT_draw_buffers2 EXT_draw_range_elements EXT_fog_coord EXT_framebuffer_blit EXT_framebuffer_multisample
  EXT_framebuffer_object EXT_framebuffer_sRGB EXT_multi_draw_arrays EXT_packed_depth_stencil EXT_packed_float
  EXT_packed_pixels EXT_pixel_buffer_object EXT_point_parameters EXT_provoking_vertex EXT_rescale_normal
  EXT_secondary_color EXT_separate_specular_color EXT_shadow_funcs EXT_stencil_wrap EXT_texture3D
  EXT_texture_compression_rgtc EXT_texture_edge_clamp EXT_texture_env_add EXT_texture_env_combine EXT_texture_lod_bias
  EXT_texture_snorm
  ATI_draw_buffers ATI_texture_compression_3dc EXT_texture_compression_latc NV_conditional_render NV_packed_depth_stencil
  OES_read_format EXT_vertex_array_bgra SGIS_generate_mipmap SGIS_texture_edge_clamp SGIS_texture_lod
  EXT_gpu_shader4 ARB_debug_output ATI_texture_float EXT_copy_texture EXT_subtexture EXT_texture_cube_map EXT_timer_query
  IBM_texture_mirrored_repeat NV_blend_square NV_depth_clamp NV_texgen_reflection NV_texture_rectangle
  SGIS_texture_border_clamp EXT_texture_object NV_texture_barrier EXT_direct_state_access EXT_gpu_program_parameters
  EXT_transform_feedback NV_copy_depth_to_color NV_copy_image NV_fog_distance NV_primitive_restart
  ATI_fragment_shader EXT_vertex_array`;

export const oldExtensions = (): string[] => OLD_EXTENSIONS.split(/\s+/).map((name) => `GL_${name}`);

const isProgram = (context: Context, handle: number): boolean =>
  context.group.programs.find(handle) instanceof ProgramObject;

function getObjectParameter(context: Context, handle: number, pname: number): number[] {
  const get = isProgram(context, handle) ? core.getProgramiv : core.getShaderiv;
  // The extension's other names have the values of their core counterparts.
  if (pname !== EXT.OBJECT_TYPE_ARB) return get(context, handle, pname);
  get(context, handle, GL.DELETE_STATUS);
  return [isProgram(context, handle) ? EXT.PROGRAM_OBJECT_ARB : EXT.SHADER_OBJECT_ARB];
}

export const OLD_EXTENSION_BODIES: Bodies = {
  bindBufferOffsetEXT(context, target: number, index: number, buffer: number, offset: number): void {
    requireEnum('target', target, [GL.TRANSFORM_FEEDBACK_BUFFER]);
    requireBindableRange(context, target, offset, 4);
    bindIndexed(context, target, index, buffer, offset);
  },
  copyImageSubDataNV(context, ...given: number[]): void {
    const [source, destination] = [0, 6].map((at) => findSide(context, given[at], given[at + 1], given[at + 2]).image);
    if (source.internalFormat !== destination.internalFormat)
      fail(transferRules.copyIncompatible, { source, destination, difference: 'their formats' });
    Reflect.apply(core.copyImageSubData, null, [context, ...given]);
  },
  // ARB_shader_objects has one kind of handle for shaders and programs.
  deleteObjectARB: (context, handle) =>
    (isProgram(context, handle) ? core.deleteProgram : core.deleteShader)(context, handle),
  getHandleARB(context, pname: number): number {
    requireEnum('pname', pname, [EXT.PROGRAM_OBJECT_ARB]);
    return context.programs.current.name;
  },
  ...family('getObjectParameter', 'fvARB ivARB', () => getObjectParameter),
  getInfoLogARB: (context, handle) =>
    (isProgram(context, handle) ? core.getProgramInfoLog : core.getShaderInfoLog)(context, handle),
  getAttachedObjectsARB: core.getAttachedShaders,
};
