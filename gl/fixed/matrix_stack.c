/* The matrix stacks. */
#include "gl/fixed/topics.h"

static Matrix *init_stack(MatrixStack *stack, Matrix *storage, int capacity, uint32_t dirty)
{
    *stack = (MatrixStack){.bottom = storage, .top = storage, .capacity = capacity, .dirty = dirty};
    *stack->top = identity_matrix;
    return storage + capacity;
}

void init_matrices(GlContext *gl)
{
    MatrixState *matrices = &gl->fixed.matrices;
    Matrix *storage = matrices->storage;
    storage = init_stack(&matrices->modelview, storage, MAX_MODELVIEW_DEPTH, DIRTY_MODELVIEW);
    storage = init_stack(&matrices->projection, storage, MAX_PROJECTION_DEPTH, DIRTY_PROJECTION);
    for (int unit = 0; unit < TS_TEXTURE_COORDS; unit++)
        storage = init_stack(&matrices->texture[unit], storage, MAX_TEXTURE_DEPTH, DIRTY_TEXTURE_MATRIX);
    gl->fixed.transform.matrix_mode = GL_MODELVIEW;
}

const Matrix *modelview_matrix(const GlContext *gl)
{
    return gl->fixed.matrices.modelview.top;
}

const Matrix *projection_matrix(const GlContext *gl)
{
    return gl->fixed.matrices.projection.top;
}

const Matrix *texture_matrix(const GlContext *gl, int unit)
{
    return gl->fixed.matrices.texture[unit].top;
}

static int stack_depth(const MatrixStack *stack)
{
    return (int)(stack->top - stack->bottom) + 1;
}

/* NULL after an error. */
static inline MatrixStack *find_stack(GlContext *gl, GLenum mode)
{
    MatrixState *matrices = &gl->fixed.matrices;
    if (mode == GL_MODELVIEW)
        return &matrices->modelview;
    if (mode == GL_PROJECTION)
        return &matrices->projection;
    REQUIRE_COORD_UNIT_OR(gl, NULL);
    return &matrices->texture[gl->active_texture];
}

/* NULL after an error. */
static inline Matrix *edit_matrix(GlContext *gl)
{
    MatrixStack *stack = find_stack(gl, gl->fixed.transform.matrix_mode);
    if (!stack)
        return NULL;
    gl->dirty |= stack->dirty;
    return stack->top;
}

void gl_matrix_mode(GlContext *gl, GLenum mode)
{
    REQUIRE(gl, mode == GL_MODELVIEW || mode == GL_PROJECTION || mode == GL_TEXTURE, GL_INVALID_ENUM,
            "mode must be GL_MODELVIEW, GL_PROJECTION or GL_TEXTURE");
    gl->fixed.transform.matrix_mode = mode;
}

void gl_push_matrix(GlContext *gl)
{
    MatrixStack *stack = find_stack(gl, gl->fixed.transform.matrix_mode);
    if (!stack)
        return;
    REQUIRE(gl, stack_depth(stack) < stack->capacity, GL_STACK_OVERFLOW, "the stack is full, at %d matrices",
            stack->capacity);
    stack->top[1] = stack->top[0];
    stack->top++;
}

void gl_pop_matrix(GlContext *gl)
{
    MatrixStack *stack = find_stack(gl, gl->fixed.transform.matrix_mode);
    if (!stack)
        return;
    REQUIRE(gl, stack->top > stack->bottom, GL_STACK_UNDERFLOW, "no matrix was pushed");
    stack->top--;
    gl->dirty |= stack->dirty;
}

void gl_load_identity(GlContext *gl)
{
    Matrix *matrix = edit_matrix(gl);
    if (matrix)
        *matrix = identity_matrix;
}

void gl_load_matrix(GlContext *gl, const GLfloat *m)
{
    Matrix *matrix = edit_matrix(gl);
    if (matrix)
        *matrix = *(const Matrix *)m;
}

void gl_mult_matrix(GlContext *gl, const GLfloat *m)
{
    Matrix *matrix = edit_matrix(gl);
    if (matrix)
        matrix_multiply(matrix, matrix, (const Matrix *)m);
}

void gl_translate(GlContext *gl, GLfloat x, GLfloat y, GLfloat z)
{
    Matrix *matrix = edit_matrix(gl);
    if (matrix)
        matrix_translate(matrix, x, y, z);
}

void gl_scale(GlContext *gl, GLfloat x, GLfloat y, GLfloat z)
{
    Matrix *matrix = edit_matrix(gl);
    if (matrix)
        matrix_scale(matrix, x, y, z);
}

void gl_rotate(GlContext *gl, GLfloat angle, GLfloat x, GLfloat y, GLfloat z)
{
    Matrix *matrix = edit_matrix(gl);
    if (matrix)
        matrix_rotate(matrix, angle, x, y, z);
}

void gl_frustum(GlContext *gl, GLdouble left, GLdouble right, GLdouble bottom, GLdouble top, GLdouble zNear,
                GLdouble zFar)
{
    REQUIRE(gl, zNear > 0 && zFar > 0, GL_INVALID_VALUE, "near and far must be positive");
    REQUIRE(gl, left != right && bottom != top && zNear != zFar, GL_INVALID_VALUE, "opposite planes must differ");
    Matrix *matrix = edit_matrix(gl);
    if (matrix)
        matrix_frustum(matrix, &(ViewVolume){left, right, bottom, top, zNear, zFar});
}

void gl_ortho(GlContext *gl, GLdouble left, GLdouble right, GLdouble bottom, GLdouble top, GLdouble zNear,
              GLdouble zFar)
{
    REQUIRE(gl, left != right && bottom != top && zNear != zFar, GL_INVALID_VALUE, "opposite planes must differ");
    Matrix *matrix = edit_matrix(gl);
    if (matrix)
        matrix_ortho(matrix, &(ViewVolume){left, right, bottom, top, zNear, zFar});
}

/* OpenGL ES 1 can ask for the bits of the floats, as integers. */
enum { MODELVIEW_MATRIX_BITS = 0x898D, PROJECTION_MATRIX_BITS, TEXTURE_MATRIX_BITS };

static void answer_bits(Answer answer, const Matrix *matrix)
{
    int32_t bits[16];
    memcpy(bits, matrix, sizeof bits);
    for (int i = 0; i < 16; i++)
        answer_at(answer, i, bits[i]);
}

bool get_matrix_state(GlContext *gl, GLenum name, Answer answer)
{
    static const struct {
        GLenum mode, matrix, transpose, depth, bits;
    } names[] = {
        {GL_MODELVIEW, GL_MODELVIEW_MATRIX, GL_TRANSPOSE_MODELVIEW_MATRIX, GL_MODELVIEW_STACK_DEPTH,
         MODELVIEW_MATRIX_BITS},
        {GL_PROJECTION, GL_PROJECTION_MATRIX, GL_TRANSPOSE_PROJECTION_MATRIX, GL_PROJECTION_STACK_DEPTH,
         PROJECTION_MATRIX_BITS},
        {GL_TEXTURE, GL_TEXTURE_MATRIX, GL_TRANSPOSE_TEXTURE_MATRIX, GL_TEXTURE_STACK_DEPTH, TEXTURE_MATRIX_BITS},
    };
    for (int i = 0; i < COUNT_OF(names); i++) {
        if (name != names[i].matrix && name != names[i].transpose && name != names[i].depth && name != names[i].bits)
            continue;
        const MatrixStack *stack = find_stack(gl, names[i].mode);
        if (!stack)
            return true;
        Matrix matrix = *stack->top;
        if (name == names[i].transpose)
            matrix_transpose(&matrix, &matrix);
        if (name == names[i].depth)
            answer_value(answer, stack_depth(stack));
        else if (name == names[i].bits)
            answer_bits(answer, &matrix);
        else
            answer_floats(answer, (const float *)&matrix, 16);
        return true;
    }
    return false;
}
