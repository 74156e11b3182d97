/* glGetInternalformativ. */
#include "gl/context.h"
#include "gl/format/internal.h"

void gl_get_internalformat(GlContext *gl, GLenum target, GLenum internalformat, GLenum pname, GLsizei count,
                           Answer answer)
{
    bool is_texture = target == GL_TEXTURE_2D_MULTISAMPLE || target == GL_TEXTURE_2D_MULTISAMPLE_ARRAY;
    REQUIRE(gl, target == GL_RENDERBUFFER || (is_texture && api_has_enum(gl, target)), GL_INVALID_ENUM,
            "0x%04X is not a target that can be multisampled", target);
    const InternalFormat *format = internal_format_find(internalformat);
    REQUIRE(gl, format && format->target_apis & gl->api && internalformat > 4, GL_INVALID_ENUM,
            "nothing can be drawn in format 0x%04X", internalformat);
    REQUIRE(gl, pname == GL_SAMPLES || pname == GL_NUM_SAMPLE_COUNTS, GL_INVALID_ENUM,
            "pname must be GL_SAMPLES or GL_NUM_SAMPLE_COUNTS");
    REQUIRE(gl, count >= 0, GL_INVALID_VALUE, "the count is negative");
    int samples = internal_format_max_samples(gl->api, format);
    if (count > 0 && (samples || pname == GL_NUM_SAMPLE_COUNTS))
        answer_value(answer, pname == GL_SAMPLES ? samples : samples > 0);
}
