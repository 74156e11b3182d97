/* Texture coordinate generation. */
#include "gl/fixed/topics.h"

void init_texgen(GlContext *gl)
{
    for (int unit = 0; unit < TS_TEXTURE_COORDS; unit++) {
        TexgenState *texgen = gl->fixed.coords[unit].texgen;
        for (int c = 0; c < 4; c++)
            texgen[c].mode = GL_EYE_LINEAR;
        for (int c = 0; c < 2; c++)
            texgen[c].object_plane[c] = texgen[c].eye_plane[c] = 1;
    }
}

/* NULL after an error. */
static TexgenState *find_texgen(GlContext *gl, GLenum coord, GLenum pname)
{
    REQUIRE_COORD_UNIT_OR(gl, NULL);
    REQUIRE_OR(gl, coord >= GL_S && coord <= GL_Q, NULL, GL_INVALID_ENUM, "coord must be GL_S, GL_T, GL_R or GL_Q");
    REQUIRE_OR(gl, pname == GL_TEXTURE_GEN_MODE || pname == GL_OBJECT_PLANE || pname == GL_EYE_PLANE, NULL,
               GL_INVALID_ENUM, "pname must be GL_TEXTURE_GEN_MODE, GL_OBJECT_PLANE or GL_EYE_PLANE");
    return &gl->fixed.coords[gl->active_texture].texgen[coord - GL_S];
}

static bool can_generate(GLenum mode, GLenum coord)
{
    if (mode == GL_SPHERE_MAP)
        return coord == GL_S || coord == GL_T;
    if (mode == GL_REFLECTION_MAP || mode == GL_NORMAL_MAP)
        return coord != GL_Q;
    return mode == GL_OBJECT_LINEAR || mode == GL_EYE_LINEAR;
}

void gl_tex_gen(GlContext *gl, GLenum coord, GLenum pname, const Params *params)
{
    TexgenState *texgen = find_texgen(gl, coord, pname);
    if (!texgen)
        return;
    REQUIRE_COMPLETE(gl, params, pname);

    if (pname == GL_TEXTURE_GEN_MODE) {
        REQUIRE(gl, can_generate(params_enum(params), coord), GL_INVALID_ENUM,
                "0x%04X is not a way to generate this coordinate", params_enum(params));
        texgen->mode = params_enum(params);
    } else if (pname == GL_OBJECT_PLANE) {
        read_floats(texgen->object_plane, params, 4);
    } else {
        read_floats(texgen->eye_plane, params, 4);
        plane_to_eye_space(gl, texgen->eye_plane);
    }
    gl->dirty |= DIRTY_TEXGEN;
}

void gl_get_tex_gen(GlContext *gl, GLenum coord, GLenum pname, Answer answer)
{
    const TexgenState *texgen = find_texgen(gl, coord, pname);
    if (!texgen)
        return;
    if (pname == GL_TEXTURE_GEN_MODE)
        answer_value(answer, texgen->mode);
    else
        answer_floats(answer, pname == GL_OBJECT_PLANE ? texgen->object_plane : texgen->eye_plane, 4);
}
