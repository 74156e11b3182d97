/* Rows of a batch as vectors of three components: what the fixed-function kernels share. */
#pragma once

#include "core/fixed/matrix.h"
#include "core/stage.h"
#include "simd/maths.h"

typedef struct {
    f32x8 x, y, z;
} Vec3;

SIMD_INLINE f32x8 row_load(const Row *row, int lane)
{
    return f32x8_load(&row->lane[lane]);
}

SIMD_INLINE void row_store(Row *row, int lane, f32x8 v)
{
    f32x8_store(&row->lane[lane], v);
}

static inline void row_fill(Row *row, int count, float value)
{
    FOR_EACH_VECTOR (lane, count)
        row_store(row, lane, f32x8_splat(value));
}

static inline void row_copy(Row *to, const Row *from, int count)
{
    if (to != from)
        FOR_EACH_VECTOR (lane, count)
            row_store(to, lane, row_load(from, lane));
}

SIMD_INLINE Vec3 vec3_splat(const float v[3])
{
    return (Vec3){f32x8_splat(v[0]), f32x8_splat(v[1]), f32x8_splat(v[2])};
}

SIMD_INLINE Vec3 vec3_load(const Row rows[3], int lane)
{
    return (Vec3){row_load(&rows[0], lane), row_load(&rows[1], lane), row_load(&rows[2], lane)};
}

SIMD_INLINE void vec3_store(Row rows[3], int lane, Vec3 v)
{
    row_store(&rows[0], lane, v.x);
    row_store(&rows[1], lane, v.y);
    row_store(&rows[2], lane, v.z);
}

SIMD_INLINE Vec3 vec3_add(Vec3 a, Vec3 b)
{
    return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

SIMD_INLINE Vec3 vec3_subtract(Vec3 a, Vec3 b)
{
    return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

SIMD_INLINE Vec3 vec3_scale(Vec3 v, f32x8 factor)
{
    return (Vec3){v.x * factor, v.y * factor, v.z * factor};
}

SIMD_INLINE f32x8 vec3_dot(Vec3 a, Vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* Never 0, so that a vector of no length can be divided by it. */
SIMD_INLINE f32x8 vec3_length(Vec3 v)
{
    return f32x8_sqrt(f32x8_max(vec3_dot(v, v), f32x8_splat(0x1p-126f)));
}

SIMD_INLINE Vec3 vec3_normalize(Vec3 v)
{
    return vec3_scale(v, 1 / vec3_length(v));
}

/* `to` may be `from`. */
static inline void rows_transform(Row to[4], const Matrix *matrix, const Row from[4], int count)
{
    const float(*m)[4] = matrix->column;
    FOR_EACH_VECTOR (lane, count) {
        Vec3 v = vec3_load(from, lane);
        f32x8 w = row_load(&from[3], lane);
#pragma GCC unroll 4
        for (int r = 0; r < 4; r++)
            row_store(&to[r], lane, m[0][r] * v.x + m[1][r] * v.y + m[2][r] * v.z + m[3][r] * w);
    }
}
