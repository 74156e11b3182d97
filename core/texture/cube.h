/* From directions to the faces of a cube map. Only the sampler's kernel files include it. */
#pragma once

#include "core/texture/passes.h"
#include "simd/vector.h"

/* Masks. Where neither is set, z is the longest component. */
typedef struct {
    i32x8 is_x, is_y;
} MajorAxis;

/* The direction that is `depth` toward a face, and s and t along it from its centre. */
typedef struct {
    i32x8 face;
    f32x8 s, t, depth;
} FacePoint;

SIMD_INLINE void load_direction(const Lookup *lookup, int lane, f32x8 direction[3])
{
    direction[0] = f32x8_load(&lookup->coord[0]->lane[lane]);
    direction[1] = f32x8_load(&lookup->coord[1]->lane[lane]);
    direction[2] = f32x8_load(&lookup->coord[2]->lane[lane]);
}

SIMD_INLINE MajorAxis major_axis(const f32x8 direction[3])
{
    f32x8 x = f32x8_abs(direction[0]), y = f32x8_abs(direction[1]), z = f32x8_abs(direction[2]);
    i32x8 is_x = f32x8_less(y, x) & f32x8_less(z, x);
    return (MajorAxis){is_x, ~is_x & f32x8_less(z, y)};
}

SIMD_INLINE f32x8 by_axis(MajorAxis axis, f32x8 if_x, f32x8 if_y, f32x8 if_z)
{
    return f32x8_select(axis.is_x, if_x, f32x8_select(axis.is_y, if_y, if_z));
}

SIMD_INLINE f32x8 negate_where(i32x8 mask, f32x8 v)
{
    return (f32x8)((i32x8)v ^ (mask & INT32_MIN));
}

/* Table 3.19 of the specification. */
SIMD_INLINE FacePoint project_on_cube(const f32x8 direction[3])
{
    f32x8 x = direction[0], y = direction[1], z = direction[2];
    MajorAxis axis = major_axis(direction);
    f32x8 major = by_axis(axis, x, y, z);
    i32x8 is_negative = f32x8_less(major, f32x8_splat(0));
    return (FacePoint){.face = (~axis.is_x & (4 + axis.is_y + axis.is_y)) - is_negative,
                       .s = negate_where(is_negative & ~axis.is_y, f32x8_select(axis.is_x, -z, x)),
                       .t = f32x8_select(axis.is_y, negate_where(is_negative, z), -y),
                       .depth = f32x8_abs(major)};
}

/* A texel just past an edge of its face is, folded over that edge, one of the next face's outermost. Those run along x
 * or along y. The texel's own place along the edge and a zero give its coordinates, which may count from the far end.
 */
enum { EDGE_FACE = 7, EDGE_ALONG_X = 8, EDGE_FLIPS_X = 16, EDGE_FLIPS_Y = 32, EDGE_FLIPS = 48 };

/* For each face: past its greatest x, its least x, its greatest y and its least y. Two more rows fill a vector. */
static const uint8_t cube_edges[CUBE_FACES + 2][4] = {
    {5, 4 | EDGE_FLIPS_X, 3 | EDGE_FLIPS_X, 2 | EDGE_FLIPS},
    {4, 5 | EDGE_FLIPS_X, 3 | EDGE_FLIPS_Y, 2},
    {0 | EDGE_ALONG_X | EDGE_FLIPS_X, 1 | EDGE_ALONG_X, 4 | EDGE_ALONG_X, 5 | EDGE_ALONG_X | EDGE_FLIPS_X},
    {0 | EDGE_ALONG_X | EDGE_FLIPS_Y, 1 | EDGE_ALONG_X | EDGE_FLIPS, 5 | EDGE_ALONG_X | EDGE_FLIPS,
     4 | EDGE_ALONG_X | EDGE_FLIPS_Y},
    {0, 1 | EDGE_FLIPS_X, 3 | EDGE_ALONG_X, 2 | EDGE_ALONG_X | EDGE_FLIPS_Y},
    {1, 0 | EDGE_FLIPS_X, 3 | EDGE_ALONG_X | EDGE_FLIPS, 2 | EDGE_ALONG_X | EDGE_FLIPS_X}};

/* One lane's layer of its level. */
typedef struct {
    const Sampler *sampler;
    int level, layer;
} Surface;

/* The last texel that was made up for a corner of a cube. Neighbouring lanes often need the same. */
typedef struct {
    Surface surface;
    int x, y;
    uint8_t texel[MAX_PIXEL_BYTES];
} CubeCorner;

#define texel_at_corner KERNEL(texel_at_corner)

/* Only three texels meet at a corner. The missing fourth is their mean, or for integers the face's own. */
const uint8_t *texel_at_corner(Surface surface, int x, int y, CubeCorner *last);
