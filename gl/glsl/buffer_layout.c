/* Where values lie in a block, from section 7.6.2.2 of OpenGL 4.5. `shared' and `packed' blocks have std140. */
#include "gl/glsl/types.h"

/* std430 differs only in that it does not round arrays, matrices and structures up to a vec4. */
static int aggregate_alignment(int alignment, BufferLayout layout)
{
    return max_int(alignment, layout & STD430 ? 1 : 4);
}

static int vector_alignment(GlslKind kind, int components)
{
    return words_of_kind(kind) * (components == 3 ? 4 : components);
}

int buffer_matrix_stride(const Type *matrix, BufferLayout layout)
{
    GlslShape shape = matrix->shape;
    return aggregate_alignment(vector_alignment(shape.kind, layout & ROW_MAJOR ? shape.columns : shape.rows), layout);
}

int buffer_alignment(const Type *type, BufferLayout layout)
{
    if (is_array(type) || type->fields)
        return aggregate_alignment(type->part_alignment[layout], layout);
    return is_matrix(type) ? buffer_matrix_stride(type, layout) : vector_alignment(type->shape.kind, type->shape.rows);
}

int buffer_place(const Type *type, BufferLayout layout, int end)
{
    return (int)round_up((size_t)end, (size_t)buffer_alignment(type, layout));
}

int buffer_size(const Type *type, BufferLayout layout)
{
    if (is_array(type) || type->fields)
        return buffer_place(type, layout, type->buffer_words[layout]);
    if (is_matrix(type))
        return buffer_matrix_stride(type, layout) * (layout & ROW_MAJOR ? type->shape.rows : type->shape.columns);
    return type->size;
}

int buffer_array_stride(const Type *element, BufferLayout layout)
{
    int alignment = aggregate_alignment(buffer_alignment(element, layout), layout);
    return (int)round_up((size_t)buffer_size(element, layout), (size_t)alignment);
}
