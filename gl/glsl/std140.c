/* The layout of uniform blocks, from section 2.11.4 of OpenGL 3.3. `shared' and `packed' blocks have it too. */
#include "gl/glsl/types.h"

static int round_to(int words, int multiple)
{
    return (int)round_up((size_t)words, (size_t)multiple);
}

int std140_size(const Type *type, MatrixOrder order)
{
    if (is_array(type))
        return type->length * std140_array_stride(type->element, order);
    if (type->fields)
        return round_to(type->buffer_words[order], STD140_VECTOR);
    if (is_matrix(type))
        return STD140_VECTOR * (order == ROW_MAJOR ? type->shape.rows : type->shape.columns);
    return type->size;
}

int std140_array_stride(const Type *element, MatrixOrder order)
{
    return round_to(std140_size(element, order), STD140_VECTOR);
}

int std140_place(const Type *type, int end)
{
    bool is_small = is_plain(type) && type->size <= 2;
    return round_to(end, is_small ? type->size : STD140_VECTOR);
}
