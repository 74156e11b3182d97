/* Fog parameters. */
#include "gl/fixed/topics.h"

void init_fog(GlContext *gl)
{
    gl->fixed.fog = (FogState){.mode = GL_EXP, .source = GL_FRAGMENT_DEPTH, .density = 1, .end = 1};
}

void gl_fog(GlContext *gl, GLenum pname, const Params *params)
{
    REQUIRE_COMPLETE(gl, params, pname);

    FogState *fog = &gl->fixed.fog;
    float value = params_float(params, 0);
    GLenum choice = params_enum(params);
    switch (api_has_enum(gl, pname) ? pname : GL_NONE) {
    case GL_FOG_MODE:
        REQUIRE(gl, choice == GL_LINEAR || choice == GL_EXP || choice == GL_EXP2, GL_INVALID_ENUM,
                "the fog mode must be GL_LINEAR, GL_EXP or GL_EXP2");
        fog->mode = choice;
        break;
    case GL_FOG_COORD_SRC:
        REQUIRE(gl, choice == GL_FOG_COORD || choice == GL_FRAGMENT_DEPTH, GL_INVALID_ENUM,
                "the fog source must be GL_FOG_COORD or GL_FRAGMENT_DEPTH");
        fog->source = choice;
        break;
    case GL_FOG_DENSITY:
        REQUIRE(gl, value >= 0, GL_INVALID_VALUE, "the fog density must not be negative");
        fog->density = value;
        break;
    case GL_FOG_START:
        fog->start = value;
        break;
    case GL_FOG_END:
        fog->end = value;
        break;
    case GL_FOG_INDEX:
        fog->index = value;
        break;
    case GL_FOG_COLOR:
        read_color(fog->color, params);
        break;
    default:
        raise_error(gl, GL_INVALID_ENUM, "0x%04X is not a fog parameter", pname);
        return;
    }
    gl->dirty |= DIRTY_FOG;
}
