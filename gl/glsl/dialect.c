#include "gl/glsl/dialect.h"

const Version glsl_versions[] = {{V110, 110}, {V120, 120},  {V130, 130},  {V140, 140}, {V150, 150},
                                 {V330, 330}, {ES100, 100}, {ES300, 300}, {0, 0}};

const Extension glsl_extensions[] = {
    {"GL_ARB_compatibility", ARB_COMPATIBILITY, COMPATIBILITY_CONTEXT},
    {"GL_ARB_draw_buffers", ARB_DRAW_BUFFERS, DESKTOP},
    {"GL_ARB_draw_instanced", ARB_DRAW_INSTANCED, DESKTOP},
    {"GL_ARB_explicit_attrib_location", ARB_EXPLICIT_ATTRIB_LOCATION, DESKTOP},
    {"GL_ARB_fragment_coord_conventions", ARB_FRAGMENT_COORD_CONVENTIONS, DESKTOP},
    {"GL_ARB_shader_bit_encoding", ARB_SHADER_BIT_ENCODING, DESKTOP},
    {"GL_ARB_shader_texture_lod", ARB_SHADER_TEXTURE_LOD, DESKTOP},
    {"GL_ARB_shading_language_420pack", ARB_420PACK, DESKTOP},
    {"GL_ARB_shading_language_packing", ARB_PACKING, DESKTOP},
    {"GL_ARB_texture_multisample", ARB_TEXTURE_MULTISAMPLE, DESKTOP},
    {"GL_ARB_texture_rectangle", ARB_TEXTURE_RECTANGLE, DESKTOP},
    {"GL_ARB_uniform_buffer_object", ARB_UNIFORM_BUFFER_OBJECT, DESKTOP},
    {"GL_EXT_texture_array", EXT_TEXTURE_ARRAY, DESKTOP},
    {"GL_APPLE_clip_distance", APPLE_CLIP_DISTANCE, ES},
    {"GL_EXT_draw_buffers", EXT_DRAW_BUFFERS, ES},
    {"GL_EXT_draw_instanced", EXT_DRAW_INSTANCED, ES},
    {"GL_EXT_frag_depth", EXT_FRAG_DEPTH, ES100},
    {"GL_OES_EGL_image_external", OES_EGL_IMAGE_EXTERNAL, ES},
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
    static const char *const names[GLSL_STAGES] = {"vertex", "geometry", "fragment"};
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
