/**
 * The extensions by the oldest context version that offers them, without their `GL_` prefix. An extension that became
 * core is offered from that version on, so that an older context holds a program to what it can count on.
 */
const EXTENSIONS: Readonly<Record<number, string>> = {
  32: `ARB_copy_buffer ARB_depth_buffer_float ARB_depth_clamp ARB_draw_buffers
    ARB_draw_elements_base_vertex ARB_draw_instanced ARB_fragment_coord_conventions ARB_framebuffer_object
    ARB_framebuffer_sRGB ARB_half_float_vertex ARB_map_buffer_range ARB_provoking_vertex ARB_seamless_cube_map
    ARB_shader_texture_lod ARB_sync ARB_texture_compression_rgtc ARB_texture_filter_anisotropic ARB_texture_multisample
    ARB_texture_non_power_of_two ARB_texture_rectangle ARB_texture_rg ARB_uniform_buffer_object ARB_vertex_array_bgra
    ARB_vertex_array_object ARB_texture_buffer_object ARB_texture_float EXT_texture_array EXT_texture_integer
    EXT_texture_compression_s3tc EXT_texture_filter_anisotropic EXT_texture_sRGB EXT_texture_sRGB_decode KHR_debug
    KHR_texture_compression_astc_ldr KHR_texture_compression_astc_sliced_3d
    EXT_texture_shared_exponent KHR_parallel_shader_compile MESA_shader_integer_functions AMD_shader_trinary_minmax`,
  33: `ARB_blend_func_extended ARB_explicit_attrib_location ARB_instanced_arrays ARB_occlusion_query2 ARB_sampler_objects
    ARB_shader_bit_encoding ARB_texture_rgb10_a2ui ARB_texture_swizzle ARB_timer_query ARB_vertex_type_2_10_10_10_rev
    EXT_texture_swizzle`,
  40: `ARB_draw_indirect ARB_gpu_shader5 ARB_gpu_shader_fp64 ARB_shader_subroutine ARB_tessellation_shader
    ARB_texture_buffer_object_rgb32 ARB_texture_cube_map_array ARB_texture_gather ARB_texture_query_lod
    ARB_transform_feedback2 ARB_transform_feedback3 ARB_draw_buffers_blend ARB_sample_shading
    ARB_gpu_shader_int64 ARB_shader_ballot`,
  41: `ARB_ES2_compatibility ARB_get_program_binary ARB_separate_shader_objects ARB_shader_precision
    ARB_vertex_attrib_64bit ARB_viewport_array`,
  42: `AMD_conservative_depth
    ARB_base_instance ARB_compressed_texture_pixel_storage ARB_conservative_depth ARB_internalformat_query
    ARB_map_buffer_alignment ARB_shader_atomic_counters ARB_shader_image_load_store ARB_shading_language_420pack
    ARB_shading_language_packing ARB_texture_compression_bptc ARB_texture_storage ARB_transform_feedback_instanced`,
  43: `NV_shader_atomic_float
    ARB_ES3_compatibility ARB_arrays_of_arrays ARB_clear_buffer_object ARB_compute_shader ARB_copy_image
    ARB_explicit_uniform_location ARB_fragment_layer_viewport ARB_framebuffer_no_attachments ARB_internalformat_query2
    ARB_invalidate_subdata ARB_multi_draw_indirect ARB_program_interface_query ARB_robust_buffer_access_behavior
    ARB_shader_image_size ARB_shader_storage_buffer_object ARB_stencil_texturing ARB_texture_buffer_range
    ARB_texture_query_levels ARB_texture_storage_multisample ARB_texture_view ARB_vertex_attrib_binding`,
  44: `ARB_buffer_storage ARB_clear_texture ARB_enhanced_layouts ARB_multi_bind ARB_query_buffer_object
    ARB_texture_mirror_clamp_to_edge ARB_texture_stencil8 ARB_vertex_type_10f_11f_11f_rev`,
  45: `ARB_ES3_1_compatibility ARB_clip_control ARB_conditional_render_inverted ARB_cull_distance ARB_derivative_control
    ARB_direct_state_access ARB_get_texture_sub_image ARB_shader_texture_image_samples ARB_texture_barrier
    KHR_context_flush_control KHR_robust_buffer_access_behavior KHR_robustness ARB_robustness EXT_shader_integer_mix
    ARB_indirect_parameters ARB_pipeline_statistics_query ARB_polygon_offset_clamp ARB_shader_atomic_counter_ops
    ARB_shader_draw_parameters ARB_shader_group_vote ARB_transform_feedback_overflow_query
    EXT_polygon_offset_clamp ARB_gl_spirv ARB_spirv_extensions
    ARB_ES3_2_compatibility EXT_shader_framebuffer_fetch EXT_texture_shadow_lod ARB_post_depth_coverage
    ARB_shader_viewport_layer_array AMD_vertex_shader_layer AMD_vertex_shader_viewport_index
    ARB_texture_filter_minmax EXT_texture_filter_minmax
    KHR_blend_equation_advanced KHR_blend_equation_advanced_coherent EXT_shader_framebuffer_fetch_non_coherent`,
};

export function extensionsOf(version: number): string[] {
  return Object.entries(EXTENSIONS)
    .filter(([since]) => Number(since) <= version)
    .flatMap(([, names]) => names.split(/\s+/).map((name) => `GL_${name}`))
    .sort();
}
