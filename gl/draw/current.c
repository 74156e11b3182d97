#include "gl/draw/current.h"

#include "gl/api/convert.h"
#include "gl/context.h"
#include "gl/program/executable.h"

void current_init(GlContext *gl)
{
    for (int slot = 0; slot < CURRENT_COUNT; slot++)
        gl->current[slot] = (Vec4){0, 0, 0, 1};
    gl->current[ATTRIBUTE_NORMAL] = (Vec4){0, 0, 1, 1};
    gl->current[ATTRIBUTE_COLOR] = (Vec4){1, 1, 1, 1};
    gl->current[ATTRIBUTE_EDGE_FLAG][0] = EDGE_FLAG_SET;
    gl->current[ATTRIBUTE_COLOR_INDEX][0] = 1;
    for (int face = 0; face < FACE_COUNT; face++) {
        gl->current[ATTRIBUTE_AMBIENT + face] = (Vec4){0.2F, 0.2F, 0.2F, 1};
        gl->current[ATTRIBUTE_DIFFUSE + face] = (Vec4){0.8F, 0.8F, 0.8F, 1};
        gl->color_indexes[face][1] = 1;
        gl->color_indexes[face][2] = 1;
    }
}

bool current_get(GlContext *gl, GLenum name, Answer answer)
{
    if (name == GL_EDGE_FLAG)
        answer_value(answer, gl->current[ATTRIBUTE_EDGE_FLAG][0] != 0);
    else if (name != GL_CURRENT_TEXTURE_COORDS)
        return false;
    else if (gl->active_texture < TS_TEXTURE_COORDS)
        answer_floats(answer, current_floats(gl, ATTRIBUTE_TEXCOORD + gl->active_texture), 4);
    else
        raise_error(gl, GL_INVALID_OPERATION, "the active texture unit has no coordinates");
    return true;
}

void gl_multi_tex_coord(GlContext *gl, GLenum target, Vec4 value)
{
    REQUIRE(gl, is_coordinate_unit(target), GL_INVALID_ENUM, "0x%X is not a texture unit with coordinates", target);

    gl_attribute(gl, ATTRIBUTE_TEXCOORD + (int)(target - GL_TEXTURE0), value);
}

void gl_vertex_attrib(GlContext *gl, GLuint index, Vec4 value)
{
    REQUIRE(gl, index < MAX_GENERIC_ATTRIBUTES, GL_INVALID_VALUE, "index %u is past GL_MAX_VERTEX_ATTRIBS", index);

    if (index == 0)
        gl_vertex(gl, value);
    else
        gl_attribute(gl, ATTRIBUTE_GENERIC + (int)index, value);
}

/* The lower half goes last, because it may make a vertex. */
void gl_vertex_attrib_long(GlContext *gl, GLuint index, DoubleVec4 value)
{
    if (index < MAX_GENERIC_ATTRIBUTES)
        gl_attribute(gl, ATTRIBUTE_UPPER + (int)index, half_of_doubles(&value, true));
    gl_vertex_attrib(gl, index, half_of_doubles(&value, false));
}

void gl_get_vertex_attrib_l(GlContext *gl, GLuint index, GLenum pname, Answer answer)
{
    if (pname != GL_CURRENT_VERTEX_ATTRIB || index >= MAX_GENERIC_ATTRIBUTES || (index == 0 && gl->api == API_COMPAT)) {
        gl_get_vertex_attrib(gl, index, pname, answer);
        return;
    }
    Vec4 halves[] = {gl->current[index ? ATTRIBUTE_GENERIC + index : ATTRIBUTE_POSITION],
                     gl->current[ATTRIBUTE_UPPER + index]};
    memcpy(answer.values, halves, sizeof halves);
}

uint64_t uniform_slots(const GlContext *gl)
{
    uint32_t depends_on = 0;
    FOR_EACH_BIT (stage, gl->program.stages)
        depends_on |= gl->program.stage[stage].code->depends_on;
    if (!(depends_on & DIRTY_MATERIAL))
        return 0;
    return MATERIAL_SLOTS | (gl->fixed.lighting.color_material ? slot_bit(ATTRIBUTE_COLOR) : 0);
}

static uint64_t front_slots(GLenum pname)
{
    switch (pname) {
    case GL_AMBIENT:
        return slot_bit(ATTRIBUTE_AMBIENT);
    case GL_DIFFUSE:
        return slot_bit(ATTRIBUTE_DIFFUSE);
    case GL_AMBIENT_AND_DIFFUSE:
        return slot_bit(ATTRIBUTE_AMBIENT) | slot_bit(ATTRIBUTE_DIFFUSE);
    case GL_SPECULAR:
        return slot_bit(ATTRIBUTE_SPECULAR);
    case GL_EMISSION:
        return slot_bit(ATTRIBUTE_EMISSION);
    case GL_SHININESS:
        return slot_bit(ATTRIBUTE_SHININESS);
    default:
        return 0;
    }
}

uint64_t material_slots(GLenum face, GLenum pname, const Params *params, Vec4 *value)
{
    const double *given = params->value;
    if (!is_face(face) || !params->is_complete || (pname == GL_SHININESS && !(given[0] >= 0 && given[0] <= 128)))
        return 0;

    *value = (Vec4){(float)given[0], 0, 0, 1};
    for (int i = 0; i < 4 && pname != GL_SHININESS; i++)
        (*value)[i] = params->is_integer ? normalized_i((GLint)given[i]) : (float)given[i];
    uint64_t front = front_slots(pname);
    return (face != GL_BACK ? front : 0) | (face != GL_FRONT ? front << 1 : 0);
}

void gl_material(GlContext *gl, GLenum face, GLenum pname, const Params *params)
{
    REQUIRE(gl, is_face(face), GL_INVALID_ENUM, "face must be GL_FRONT, GL_BACK or GL_FRONT_AND_BACK");
    REQUIRE(gl, params->is_complete && (front_slots(pname) || pname == GL_COLOR_INDEXES), GL_INVALID_ENUM,
            "0x%X is not a material parameter of this function", pname);

    if (pname == GL_COLOR_INDEXES) {
        for (int i = 0; i < 3; i++) {
            gl->color_indexes[face == GL_BACK][i] = params_float(params, i);
            gl->color_indexes[face != GL_FRONT][i] = params_float(params, i);
        }
        return;
    }
    Vec4 value;
    uint64_t slots = material_slots(face, pname, params, &value);
    REQUIRE(gl, slots != 0, GL_INVALID_VALUE, "shininess must be from 0 to 128");
    FOR_EACH_BIT (slot, slots)
        gl_attribute(gl, (int)slot, value);
}
