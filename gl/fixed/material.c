/* Materials as lighting sees them, and how they track the colour. glMaterial itself sets current values. */
#include "gl/fixed/topics.h"

static const GLenum term_names[TERM_COUNT] = {GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION, GL_SHININESS};

/* TERM_COUNT if there is none of that name. */
static MaterialTerm find_term(GLenum name)
{
    int term = 0;
    while (term < TERM_COUNT && term_names[term] != name)
        term++;
    return (MaterialTerm)term;
}

bool tracks_color(const LightingState *lighting, MaterialTerm term, Face face)
{
    if (!lighting->color_material || lighting->color_material_face == (face == FACE_FRONT ? GL_BACK : GL_FRONT))
        return false;
    if (lighting->color_material_mode == GL_AMBIENT_AND_DIFFUSE)
        return term == TERM_AMBIENT || term == TERM_DIFFUSE;
    return lighting->color_material_mode == term_names[term];
}

static const float *term_value(const GlContext *gl, MaterialTerm term, Face face)
{
    int slot = tracks_color(&gl->fixed.lighting, term, face) ? ATTRIBUTE_COLOR : material_slot(term, face);
    return (const float *)&gl->current[slot];
}

void settle_color_material(GlContext *gl)
{
    for (Face face = 0; face < FACE_COUNT; face++)
        for (MaterialTerm term = 0; term < TERM_COUNT; term++)
            if (tracks_color(&gl->fixed.lighting, term, face))
                gl->current[material_slot(term, face)] = gl->current[ATTRIBUTE_COLOR];
}

MaterialState current_material(const GlContext *gl, Face face)
{
    MaterialState material = {.shininess = *term_value(gl, TERM_SHININESS, face)};
    copy_floats(material.ambient, term_value(gl, TERM_AMBIENT, face));
    copy_floats(material.diffuse, term_value(gl, TERM_DIFFUSE, face));
    copy_floats(material.specular, term_value(gl, TERM_SPECULAR, face));
    copy_floats(material.emission, term_value(gl, TERM_EMISSION, face));
    return material;
}

void gl_color_material(GlContext *gl, GLenum face, GLenum mode)
{
    REQUIRE(gl, is_face(face), GL_INVALID_ENUM, "face must be GL_FRONT, GL_BACK or GL_FRONT_AND_BACK");
    REQUIRE(gl, mode == GL_AMBIENT_AND_DIFFUSE || find_term(mode) < TERM_SHININESS, GL_INVALID_ENUM,
            "mode must name a material's colour, or be GL_AMBIENT_AND_DIFFUSE");

    settle_color_material(gl);
    gl->fixed.lighting.color_material_face = face;
    gl->fixed.lighting.color_material_mode = mode;
    gl->dirty |= DIRTY_LIGHTING | DIRTY_MATERIAL;
}

void gl_get_material(GlContext *gl, GLenum face, GLenum pname, Answer answer)
{
    MaterialTerm term = find_term(pname);
    REQUIRE(gl, face == GL_FRONT || face == GL_BACK, GL_INVALID_ENUM, "face must be GL_FRONT or GL_BACK");
    REQUIRE(gl, term < TERM_COUNT || pname == GL_COLOR_INDEXES, GL_INVALID_ENUM, "0x%04X is not a material parameter",
            pname);

    Face side = face == GL_FRONT ? FACE_FRONT : FACE_BACK;
    if (pname == GL_COLOR_INDEXES)
        answer_floats(answer, gl->color_indexes[side], 3);
    else if (term == TERM_SHININESS)
        answer_value(answer, *term_value(gl, term, side));
    else
        answer_colors(answer, term_value(gl, term, side), 4);
}
