#include "gl/context.h"
#include "gl/state/fragment.h"

#define REQUIRE_FACE(gl, face) \
    REQUIRE(gl, is_face(face), GL_INVALID_ENUM, "face must be GL_FRONT, GL_BACK or GL_FRONT_AND_BACK")

static unsigned sides_of(GLenum face)
{
    return (face != GL_BACK ? 1 << STENCIL_FRONT : 0) | (face != GL_FRONT ? 1 << STENCIL_BACK : 0);
}

/* Those that the commands with no face set. */
static unsigned active_sides(const GlContext *gl)
{
    return gl->stencil.active_face == GL_BACK ? 1 << STENCIL_TWO_SIDE_BACK : sides_of(GL_FRONT_AND_BACK);
}

static void set_function(GlContext *gl, unsigned sides, GLenum function, GLint reference, GLuint mask)
{
    REQUIRE(gl, is_comparison(function), GL_INVALID_ENUM, "0x%X is not a comparison", function);

    FOR_EACH_BIT (i, sides) {
        gl->stencil.side[i].function = function;
        gl->stencil.side[i].reference = reference;
        gl->stencil.side[i].read_mask = mask;
    }
    gl->dirty |= DIRTY_OUTPUT;
}

static void set_operations(GlContext *gl, unsigned sides, GLenum on_fail, GLenum on_depth_fail, GLenum on_pass)
{
    REQUIRE(gl, stencil_op_of(on_fail) >= 0 && stencil_op_of(on_depth_fail) >= 0 && stencil_op_of(on_pass) >= 0,
            GL_INVALID_ENUM, "unknown stencil operation");

    FOR_EACH_BIT (i, sides) {
        gl->stencil.side[i].on_fail = on_fail;
        gl->stencil.side[i].on_depth_fail = on_depth_fail;
        gl->stencil.side[i].on_pass = on_pass;
    }
    gl->dirty |= DIRTY_OUTPUT;
}

static void set_write_mask(GlContext *gl, unsigned sides, GLuint mask)
{
    FOR_EACH_BIT (i, sides)
        gl->stencil.side[i].write_mask = mask;
    gl->dirty |= DIRTY_OUTPUT;
}

void gl_stencil_func(GlContext *gl, GLenum func, GLint ref, GLuint mask)
{
    set_function(gl, active_sides(gl), func, ref, mask);
}

void gl_stencil_func_separate(GlContext *gl, GLenum face, GLenum func, GLint ref, GLuint mask)
{
    REQUIRE_FACE(gl, face);

    set_function(gl, sides_of(face), func, ref, mask);
}

void gl_stencil_func_separate_ati(GlContext *gl, GLenum frontfunc, GLenum backfunc, GLint ref, GLuint mask)
{
    REQUIRE(gl, is_comparison(frontfunc) && is_comparison(backfunc), GL_INVALID_ENUM, "unknown comparison");

    set_function(gl, sides_of(GL_FRONT), frontfunc, ref, mask);
    set_function(gl, sides_of(GL_BACK), backfunc, ref, mask);
}

void gl_stencil_op(GlContext *gl, GLenum fail, GLenum zfail, GLenum zpass)
{
    set_operations(gl, active_sides(gl), fail, zfail, zpass);
}

void gl_stencil_op_separate(GlContext *gl, GLenum face, GLenum sfail, GLenum dpfail, GLenum dppass)
{
    REQUIRE_FACE(gl, face);

    set_operations(gl, sides_of(face), sfail, dpfail, dppass);
}

void gl_stencil_mask(GlContext *gl, GLuint mask)
{
    set_write_mask(gl, active_sides(gl), mask);
}

void gl_stencil_mask_separate(GlContext *gl, GLenum face, GLuint mask)
{
    REQUIRE_FACE(gl, face);

    set_write_mask(gl, sides_of(face), mask);
}

void gl_active_stencil_face(GlContext *gl, GLenum face)
{
    REQUIRE(gl, face == GL_FRONT || face == GL_BACK, GL_INVALID_ENUM, "face must be GL_FRONT or GL_BACK");

    gl->stencil.active_face = face;
}

bool stencil_get(GlContext *gl, GLenum name, Answer answer)
{
    enum { FUNCTION, ON_FAIL, ON_DEPTH_FAIL, ON_PASS, READ_MASK, WRITE_MASK, REFERENCE, FIELDS };
    static const uint16_t names[FACE_COUNT][FIELDS] = {
        {GL_STENCIL_FUNC, GL_STENCIL_FAIL, GL_STENCIL_PASS_DEPTH_FAIL, GL_STENCIL_PASS_DEPTH_PASS,
         GL_STENCIL_VALUE_MASK, GL_STENCIL_WRITEMASK, GL_STENCIL_REF},
        {GL_STENCIL_BACK_FUNC, GL_STENCIL_BACK_FAIL, GL_STENCIL_BACK_PASS_DEPTH_FAIL, GL_STENCIL_BACK_PASS_DEPTH_PASS,
         GL_STENCIL_BACK_VALUE_MASK, GL_STENCIL_BACK_WRITEMASK, GL_STENCIL_BACK_REF},
    };
    for (int i = 0; i < FACE_COUNT * FIELDS; i++) {
        if (names[i / FIELDS][i % FIELDS] != name)
            continue;
        const StencilSide *side = &gl->stencil.side[i >= FIELDS ? STENCIL_BACK : __builtin_ctz(active_sides(gl))];
        const GLuint fields[] = {side->function, side->on_fail,   side->on_depth_fail,
                                 side->on_pass,  side->read_mask, side->write_mask};
        if (i % FIELDS == REFERENCE)
            answer_value(answer, clamp_int(side->reference, 0, UINT8_MAX));
        else if (answer.type == ANSWER_INTS)
            answer_value(answer, (GLint)fields[i % FIELDS]);
        else
            answer_value(answer, fields[i % FIELDS]);
        return true;
    }
    return false;
}
