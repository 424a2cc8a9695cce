/**
 * The extensions by the oldest version that offers them, without their `GL_` prefix. As on the desktop, one that became
 * core is offered from that version on, so that an older context holds a program to what it can count on.
 */
const BY_VERSION: Readonly<Record<number, string>> = {
  20: `EXT_compressed_ETC1_RGB8_sub_texture EXT_texture_compression_dxt1 EXT_texture_compression_s3tc
    EXT_texture_filter_anisotropic EXT_texture_format_BGRA8888 KHR_debug OES_compressed_ETC1_RGB8_texture
    KHR_parallel_shader_compile OES_stencil8 OES_surfaceless_context`,
  30: `EXT_blend_minmax EXT_color_buffer_float EXT_color_buffer_half_float EXT_discard_framebuffer EXT_draw_buffers
    EXT_draw_instanced EXT_float_blend EXT_frag_depth EXT_instanced_arrays EXT_map_buffer_range
    EXT_occlusion_query_boolean EXT_shader_texture_lod EXT_sRGB EXT_texture_rg EXT_texture_storage
    EXT_unpack_subimage NV_fbo_color_attachments NV_pack_subimage
    NV_pixel_buffer_object NV_read_buffer OES_depth24 OES_depth_texture OES_depth_texture_cube_map
    OES_element_index_uint OES_fbo_render_mipmap OES_get_program_binary OES_mapbuffer OES_packed_depth_stencil
    OES_required_internalformat OES_rgb8_rgba8 OES_standard_derivatives OES_texture_3D OES_texture_float
    OES_texture_float_linear OES_texture_half_float OES_texture_half_float_linear OES_texture_npot
    OES_vertex_array_object OES_vertex_half_float`,
  31: `EXT_shader_integer_mix`,
  32: `ANDROID_extension_pack_es31a EXT_base_instance EXT_blend_func_extended EXT_buffer_storage EXT_clear_texture
    EXT_clip_control EXT_clip_cull_distance EXT_conservative_depth EXT_copy_image EXT_depth_clamp
    EXT_disjoint_timer_query EXT_draw_buffers_indexed EXT_draw_elements_base_vertex EXT_geometry_point_size
    EXT_geometry_shader EXT_gpu_shader5 EXT_multi_draw_arrays EXT_polygon_offset_clamp EXT_primitive_bounding_box
    EXT_render_snorm EXT_robustness EXT_shader_implicit_conversions EXT_shader_io_blocks
    EXT_shader_non_constant_global_initializers EXT_sRGB_write_control EXT_tessellation_point_size
    EXT_tessellation_shader EXT_texture_border_clamp EXT_texture_buffer EXT_texture_compression_bptc
    EXT_texture_compression_rgtc EXT_texture_compression_s3tc_srgb EXT_texture_cube_map_array
    EXT_texture_mirror_clamp_to_edge EXT_texture_norm16 EXT_texture_sRGB_decode EXT_texture_sRGB_R8
    EXT_texture_sRGB_RG8 EXT_texture_view KHR_blend_equation_advanced KHR_blend_equation_advanced_coherent
    KHR_context_flush_control KHR_robust_buffer_access_behavior KHR_robustness KHR_texture_compression_astc_ldr
    KHR_texture_compression_astc_sliced_3d NV_image_formats NV_shader_noperspective_interpolation OES_copy_image
    OES_draw_buffers_indexed OES_draw_elements_base_vertex OES_geometry_point_size OES_geometry_shader OES_gpu_shader5
    OES_primitive_bounding_box OES_sample_shading OES_sample_variables OES_shader_image_atomic OES_shader_io_blocks
    OES_shader_multisample_interpolation OES_tessellation_point_size OES_tessellation_shader OES_texture_border_clamp
    OES_texture_buffer OES_texture_cube_map_array OES_texture_stencil8 OES_texture_storage_multisample_2d_array
    OES_texture_view EXT_shader_framebuffer_fetch EXT_texture_filter_minmax EXT_texture_query_lod EXT_texture_shadow_lod
    OES_viewport_array EXT_shader_framebuffer_fetch_non_coherent`,
};

export const ES_EXTENSIONS = Object.entries(BY_VERSION).flatMap(([since, names]) =>
  names.split(/\s+/).map((name) => [name, Number(since)] as const),
);
