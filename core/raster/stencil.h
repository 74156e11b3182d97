/* The stencil test and its operations (OpenGL 2.1, 4.1.5), for 32 samples: a row of a tile. Bit i of a word goes with
 * byte i of a vector. Early and late tests both use these. */
#pragma once

#include "core/raster/coverage.h"

SIMD_INLINE const StencilFace *stencil_face(const OutputState *output, const Primitive *primitive)
{
    return &output->stencil[primitive->flags & PRIMITIVE_BACK ? FACE_BACK : FACE_FRONT];
}

SIMD_INLINE uint32_t stencil_passes(const StencilFace *face, u8x32 values)
{
    u8x32 reference = u8x32_splat(face->reference & face->read_mask), read = values & u8x32_splat(face->read_mask);
    uint32_t less = u8x32_nonzero_bits(u8x32_subtract_saturated(read, reference));
    uint32_t greater = u8x32_nonzero_bits(u8x32_subtract_saturated(reference, read));
    return (face->compare & COMPARE_LESS ? less : 0) | (face->compare & COMPARE_GREATER ? greater : 0) |
           (face->compare & COMPARE_EQUAL ? ~(less | greater) : 0);
}

SIMD_INLINE u8x32 stencil_result(StencilOp op, u8x32 values, uint8_t reference)
{
    switch (op) {
    case STENCIL_ZERO:
        return u8x32_splat(0);
    case STENCIL_REPLACE:
        return u8x32_splat(reference);
    case STENCIL_INCREMENT:
        return u8x32_add_saturated(values, u8x32_splat(1));
    case STENCIL_DECREMENT:
        return u8x32_subtract_saturated(values, u8x32_splat(1));
    case STENCIL_INVERT:
        return ~values;
    case STENCIL_INCREMENT_WRAP:
        return values + u8x32_splat(1);
    case STENCIL_DECREMENT_WRAP:
        return values - u8x32_splat(1);
    default:
        return values;
    }
}

SIMD_INLINE u8x32 stencil_updated(const StencilFace *face, StencilOp op, u8x32 values, uint32_t where)
{
    u8x32 changes = values ^ stencil_result(op, values, face->reference);
    return values ^ (changes & u8x32_splat(face->write_mask) & u8x32_from_bits(where));
}

#define test_stencil KERNEL(test_stencil)
#define update_stencil KERNEL(update_stencil)

/* Narrows the coverage, which has a mask for each sample, and updates what fails. */
void test_stencil(TileBuffers *tile, const StencilFace *face, Coverage *coverage);
void update_stencil(TileBuffers *tile, const StencilFace *face, StencilOp op, const Coverage *coverage);
