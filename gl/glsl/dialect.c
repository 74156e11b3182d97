#include "gl/glsl/dialect.h"

const Version glsl_versions[] = {{V110, 110},  {V120, 120},  {V130, 130},  {V140, 140}, {V150, 150}, {V330, 330},
                                 {V400, 400},  {V410, 410},  {V420, 420},  {V430, 430}, {V440, 440}, {V450, 450},
                                 {ES100, 100}, {ES300, 300}, {ES310, 310}, {0, 0}};

const Extension glsl_extensions[] = {
    {"GL_ARB_arrays_of_arrays", ARB_ARRAYS_OF_ARRAYS, DESKTOP},
    {"GL_ARB_compatibility", ARB_COMPATIBILITY, COMPATIBILITY_CONTEXT},
    {"GL_ARB_compute_shader", ARB_COMPUTE_SHADER, DESKTOP},
    {"GL_ARB_conservative_depth", ARB_CONSERVATIVE_DEPTH, DESKTOP},
    {"GL_ARB_cull_distance", ARB_CULL_DISTANCE, DESKTOP},
    {"GL_ARB_derivative_control", ARB_DERIVATIVE_CONTROL, DESKTOP},
    {"GL_ARB_draw_buffers", ARB_DRAW_BUFFERS, DESKTOP},
    {"GL_ARB_draw_instanced", ARB_DRAW_INSTANCED, DESKTOP},
    {"GL_ARB_enhanced_layouts", ARB_ENHANCED_LAYOUTS, DESKTOP},
    {"GL_ARB_ES3_1_compatibility", ARB_ES3_1_COMPATIBILITY, DESKTOP},
    {"GL_ARB_explicit_attrib_location", ARB_EXPLICIT_ATTRIB_LOCATION, DESKTOP},
    {"GL_ARB_explicit_uniform_location", ARB_EXPLICIT_UNIFORM_LOCATION, DESKTOP},
    {"GL_ARB_fragment_coord_conventions", ARB_FRAGMENT_COORD_CONVENTIONS, DESKTOP},
    {"GL_ARB_fragment_layer_viewport", ARB_FRAGMENT_LAYER_VIEWPORT, DESKTOP},
    {"GL_ARB_gpu_shader5", ARB_GPU_SHADER5, DESKTOP},
    {"GL_ARB_gpu_shader_fp64", ARB_GPU_SHADER_FP64, DESKTOP},
    {"GL_ARB_sample_shading", ARB_SAMPLE_SHADING, DESKTOP},
    {"GL_ARB_separate_shader_objects", ARB_SEPARATE_SHADER_OBJECTS, DESKTOP},
    {"GL_ARB_shader_atomic_counters", ARB_SHADER_ATOMIC_COUNTERS, DESKTOP},
    {"GL_ARB_shader_bit_encoding", ARB_SHADER_BIT_ENCODING, DESKTOP},
    {"GL_ARB_shader_draw_parameters", ARB_SHADER_DRAW_PARAMETERS, DESKTOP},
    {"GL_ARB_shader_image_load_store", ARB_SHADER_IMAGE_LOAD_STORE, DESKTOP},
    {"GL_ARB_shader_image_size", ARB_SHADER_IMAGE_SIZE, DESKTOP},
    {"GL_ARB_shader_precision", ARB_SHADER_PRECISION, DESKTOP},
    {"GL_ARB_shader_storage_buffer_object", ARB_SHADER_STORAGE_BUFFER_OBJECT, DESKTOP},
    {"GL_ARB_shader_subroutine", ARB_SHADER_SUBROUTINE, DESKTOP},
    {"GL_ARB_shader_texture_image_samples", ARB_SHADER_TEXTURE_IMAGE_SAMPLES, DESKTOP},
    {"GL_ARB_shader_texture_lod", ARB_SHADER_TEXTURE_LOD, DESKTOP},
    {"GL_ARB_shading_language_420pack", ARB_420PACK, DESKTOP},
    {"GL_ARB_shading_language_packing", ARB_PACKING, DESKTOP},
    {"GL_ARB_tessellation_shader", ARB_TESSELLATION_SHADER, DESKTOP},
    {"GL_ARB_texture_cube_map_array", ARB_TEXTURE_CUBE_MAP_ARRAY, DESKTOP},
    {"GL_ARB_texture_gather", ARB_TEXTURE_GATHER, DESKTOP},
    {"GL_ARB_texture_multisample", ARB_TEXTURE_MULTISAMPLE, DESKTOP},
    {"GL_ARB_texture_query_levels", ARB_TEXTURE_QUERY_LEVELS, DESKTOP},
    {"GL_ARB_texture_query_lod", ARB_TEXTURE_QUERY_LOD, DESKTOP},
    {"GL_ARB_texture_rectangle", ARB_TEXTURE_RECTANGLE, DESKTOP},
    {"GL_ARB_uniform_buffer_object", ARB_UNIFORM_BUFFER_OBJECT, DESKTOP},
    {"GL_ARB_vertex_attrib_64bit", ARB_VERTEX_ATTRIB_64BIT, DESKTOP},
    {"GL_ARB_viewport_array", ARB_VIEWPORT_ARRAY, DESKTOP},
    {"GL_EXT_texture_array", EXT_TEXTURE_ARRAY, DESKTOP},
    {"GL_APPLE_clip_distance", APPLE_CLIP_DISTANCE, ES},
    {"GL_EXT_draw_buffers", EXT_DRAW_BUFFERS, ES},
    {"GL_EXT_draw_instanced", EXT_DRAW_INSTANCED, ES},
    {"GL_EXT_frag_depth", EXT_FRAG_DEPTH, ES100},
    {"GL_EXT_geometry_point_size", OES_GEOMETRY_POINT_SIZE, SINCE_ES310},
    {"GL_EXT_geometry_shader", OES_GEOMETRY_SHADER, SINCE_ES310},
    {"GL_EXT_shader_io_blocks", OES_SHADER_IO_BLOCKS, SINCE_ES310},
    {"GL_OES_EGL_image_external", OES_EGL_IMAGE_EXTERNAL, ES},
    {"GL_OES_geometry_point_size", OES_GEOMETRY_POINT_SIZE, SINCE_ES310},
    {"GL_OES_geometry_shader", OES_GEOMETRY_SHADER, SINCE_ES310},
    {"GL_OES_shader_image_atomic", OES_SHADER_IMAGE_ATOMIC, SINCE_ES310},
    {"GL_OES_shader_io_blocks", OES_SHADER_IO_BLOCKS, SINCE_ES310},
    {"GL_OES_standard_derivatives", OES_STANDARD_DERIVATIVES, ES},
    {"GL_OES_texture_3D", OES_TEXTURE_3D, ES},
    {NULL, 0, 0},
};

int version_number(Dialect dialect)
{
    const Version *version = glsl_versions;
    while (version->bit && !(version->bit & dialect))
        version++;
    return version->number;
}

const char *stage_name(GlslStage stage)
{
    static const char *const names[GLSL_STAGES] = {
        "vertex", "tessellation control", "tessellation evaluation", "geometry", "fragment", "compute"};
    return names[stage];
}

void fail_for_dialect(Job *job, Location at, Dialect dialect, Dialect needed, const char *feature)
{
    int own = version_number(dialect);
    int wanted = version_number(needed & (dialect & ES ? ES : DESKTOP));
    const Extension *extension = glsl_extensions;
    while (extension->name && !(extension->bit & needed && extension->offered_in & dialect))
        extension++;

    if (wanted > own)
        job_fail(job, at, "%s needs #version %d%s%s%s", feature, wanted, dialect & ES ? " es" : "",
                 extension->name ? " or " : "", extension->name ? extension->name : "");
    if (needed & COMPATIBILITY && dialect & DESKTOP)
        job_fail(job, at, "%s needs the compatibility profile", feature);
    if (extension->name)
        job_fail(job, at, "%s needs the extension %s, which is not enabled", feature, extension->name);
    job_fail(job, at, "%s is not allowed in GLSL %s%d.%02d", feature, dialect & ES ? "ES " : "", own / 100, own % 100);
}
