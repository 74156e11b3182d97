/* Triangles and quads are both made of rings. The outer ring follows the outer levels, and all inside it the inner
 * ones. Between two rings, each side is stitched by itself, so its triangles depend on no other side's level.
 *
 * Coordinates are multiples of 2^-23, so 1 - x is exact, and the second half of an edge mirrors the first. Two patches
 * that give an edge the same level therefore make the same points on it, from whichever end they start. */
#include "core/geometry/tessellator.h"

enum { MAX_LEVEL = TS_MAX_TESSELLATION_LEVEL };

/* The range from 0 to 1, in `count` segments. */
typedef struct {
    int count;
    float at[MAX_LEVEL + 1];
} Division;

/* One side of a ring, counter-clockwise: `count` segments of a division, between these points. */
typedef struct {
    int count;
    const float *at;
    uint16_t point[MAX_LEVEL + 1];
} Side;

/* For 0 to 1. */
static float snap(float x)
{
    return (x + 1) - 1;
}

static int round_up_level(float level)
{
    return (int)level + ((float)(int)level < level);
}

static float clamp_level(Spacing spacing, float level)
{
    float low = spacing == SPACING_FRACTIONAL_EVEN ? 2 : 1, high = MAX_LEVEL - (spacing == SPACING_FRACTIONAL_ODD);
    level = level > low ? (level < high ? level : high) : low;
    return spacing == SPACING_EQUAL ? (float)round_up_level(level) : level;
}

/* The two short segments of a fractional level lie in the middle, on either side of a point or of a whole segment. */
static void divide(Spacing spacing, float level, Division *division)
{
    int count = round_up_level(level);
    if (spacing != SPACING_EQUAL)
        count += (count & 1) != (spacing == SPACING_FRACTIONAL_ODD);
    division->count = count;
    for (int i = 0; i <= count / 2; i++) {
        float at = i < count / 2 ? (float)i / level : count & 1 ? 0.5f - 0.5f / level : 0.5f;
        division->at[i] = snap(at);
        division->at[count - i] = 1 - division->at[i];
    }
}

/* Once any level is over 1, an inner level of 1 counts as a little more. */
static void divide_inside(Spacing spacing, float level, Division *division)
{
    divide(spacing, level > 1 ? level : clamp_level(spacing, 1 + 0x1p-16f), division);
}

static uint16_t add_point(Pattern *pattern, float u, float v, float w)
{
    int point = pattern->point_count++;
    pattern->coordinate[0][point] = u;
    pattern->coordinate[1][point] = v;
    pattern->coordinate[2][point] = w;
    return (uint16_t)point;
}

/* The corners are given counter-clockwise. */
static void add_triangle(Pattern *pattern, uint32_t a, uint32_t b, uint32_t c)
{
    uint32_t *corner = &pattern->corner[pattern->corner_count];
    pattern->corner_count += 3;
    corner[0] = a;
    corner[1] = pattern->mode.is_clockwise ? c : b;
    corner[2] = pattern->mode.is_clockwise ? b : c;
}

/* Walks along both sides, and always takes the segment whose middle comes first. */
static void stitch(Pattern *pattern, const Side *outer, const Side *inner)
{
    for (int i = 0, j = 0; i < outer->count || j < inner->count;) {
        if (j == inner->count ||
            (i < outer->count && outer->at[i] + outer->at[i + 1] <= inner->at[j] + inner->at[j + 1])) {
            add_triangle(pattern, outer->point[i], outer->point[i + 1], inner->point[j]);
            i++;
        } else {
            add_triangle(pattern, outer->point[i], inner->point[j + 1], inner->point[j]);
            j++;
        }
    }
}

/* NOLINTBEGIN(clang-analyzer-core.CallAndMessage): it cannot tell that a division has at least one segment */
static void close_ring(Side *ring, int sides)
{
    for (int s = 0; s < sides; s++)
        ring[s].point[ring[s].count] = ring[(s + 1) % sides].point[0];
}

/* The point at `along` of a triangle's side, and `depth` of the way to the far corner. Side 0 is v = 0. */
static uint16_t add_triangle_point(Pattern *pattern, int side, float along, float depth)
{
    float coordinate[3], to = snap(along - depth / 2);
    coordinate[side] = to;
    coordinate[(side + 1) % 3] = depth;
    coordinate[(side + 2) % 3] = 1 - to - depth;
    return add_point(pattern, coordinate[0], coordinate[1], coordinate[2]);
}

static uint16_t add_quad_point(Pattern *pattern, int side, float along)
{
    float forward = side < 2 ? along : 1 - along, across = side == 1 || side == 2;
    return side % 2 ? add_point(pattern, across, forward, 0) : add_point(pattern, forward, across, 0);
}

/* Returns whether no side is divided. */
static bool make_outer_ring(Pattern *pattern, int sides, Division *edges, Side *ring)
{
    /* In the order of the levels, as other tessellators list the points. */
    for (int level = 0; level < sides; level++) {
        int s = (level + sides - 1) % sides;
        divide(pattern->mode.spacing, pattern->levels.outer[level], &edges[s]);
        ring[s].count = edges[s].count;
        ring[s].at = edges[s].at;
        for (int i = 0; i < ring[s].count; i++)
            ring[s].point[i] = sides == 3 ? add_triangle_point(pattern, s, edges[s].at[i], 0)
                                          : add_quad_point(pattern, s, edges[s].at[i]);
    }
    close_ring(ring, sides);
    return pattern->point_count == sides;
}

/* Its corners lie where the perpendiculars through point `number` of two edges meet. */
static void make_inner_ring(Pattern *pattern, const Division *inside, int number, Side ring[3])
{
    int count = inside->count - 2 * number;
    float depth = snap(inside->at[number] * 2 / 3);
    for (int s = 0; s < 3; s++) {
        ring[s].count = count;
        ring[s].at = &inside->at[number];
        for (int i = 0; i < count; i++)
            ring[s].point[i] = add_triangle_point(pattern, s, ring[s].at[i], depth);
    }
    if (count == 0)
        ring[0].point[0] = ring[1].point[0] = ring[2].point[0] = add_point(pattern, depth, depth, 1 - 2 * depth);
    close_ring(ring, 3);
}

static void tessellate_triangle(Pattern *pattern)
{
    Division edges[3], inside;
    Side rings[2][3], *ring = rings[0];
    bool is_whole = make_outer_ring(pattern, 3, edges, ring) && pattern->levels.inner[0] == 1;
    divide_inside(pattern->mode.spacing, pattern->levels.inner[0], &inside);
    for (int number = 1; !is_whole && 2 * number <= inside.count; number++) {
        Side *next = rings[number % 2];
        make_inner_ring(pattern, &inside, number, next);
        for (int s = 0; s < 3; s++)
            stitch(pattern, &ring[s], &next[s]);
        ring = next;
    }
    if (ring[0].count == 1)
        add_triangle(pattern, ring[0].point[0], ring[1].point[0], ring[2].point[0]);
}

/* The inside of a quad, and the ring around it. */
static void make_grid(Pattern *pattern, const Division inside[2], Side ring[4])
{
    int columns = inside[0].count - 1, rows = inside[1].count - 1, first = pattern->point_count;
    for (int y = 0; y < rows; y++) {
        for (int x = 0; x < columns; x++) {
            uint32_t point = add_point(pattern, inside[0].at[x + 1], inside[1].at[y + 1], 0);
            if (x == 0 || y == 0)
                continue;
            uint32_t below = point - (uint32_t)columns;
            add_triangle(pattern, below - 1, below, point);
            add_triangle(pattern, below - 1, point, point - 1);
        }
    }
    const int steps[4] = {1, columns, -1, -columns};
    for (int s = 0, corner = first; s < 4; s++) {
        ring[s].count = inside[s % 2].count - 2;
        ring[s].at = &inside[s % 2].at[1];
        for (int i = 0; i <= ring[s].count; i++)
            ring[s].point[i] = (uint16_t)(corner + i * steps[s]);
        corner += ring[s].count * steps[s];
    }
}

static void tessellate_quad(Pattern *pattern)
{
    const float *inner = pattern->levels.inner;
    Division edges[4], inside[2];
    Side outer_ring[4], inner_ring[4];
    if (make_outer_ring(pattern, 4, edges, outer_ring) && inner[0] == 1 && inner[1] == 1) {
        add_triangle(pattern, 0, 1, 2);
        add_triangle(pattern, 0, 2, 3);
        return;
    }
    for (int axis = 0; axis < 2; axis++)
        divide_inside(pattern->mode.spacing, inner[axis], &inside[axis]);
    make_grid(pattern, inside, inner_ring);
    for (int s = 0; s < 4; s++)
        stitch(pattern, &outer_ring[s], &inner_ring[s]);
}

static void tessellate_isolines(Pattern *pattern)
{
    Division across, along;
    divide(SPACING_EQUAL, pattern->levels.outer[0], &across);
    divide(pattern->mode.spacing, pattern->levels.outer[1], &along);
    for (int line = 0; line < across.count; line++) {
        add_point(pattern, 0, across.at[line], 0);
        for (int i = 1; i <= along.count; i++) {
            uint32_t point = add_point(pattern, along.at[i], across.at[line], 0);
            pattern->corner[pattern->corner_count++] = point - 1;
            pattern->corner[pattern->corner_count++] = point;
        }
    }
}

/* NOLINTEND(clang-analyzer-core.CallAndMessage) */

/* The levels that the domain ignores become 0. False if the patch is discarded. */
static bool settle_levels(TessellationMode mode, Levels *levels)
{
    static const struct {
        int outer, inner;
    } used[] = {[DOMAIN_TRIANGLES] = {3, 1}, [DOMAIN_QUADS] = {4, 2}, [DOMAIN_ISOLINES] = {2, 0}};
    Levels settled = {0};
    for (int i = 0; i < used[mode.domain].outer; i++) {
        if (!(levels->outer[i] > 0))
            return false;
        bool counts_lines = mode.domain == DOMAIN_ISOLINES && i == 0;
        settled.outer[i] = clamp_level(counts_lines ? SPACING_EQUAL : mode.spacing, levels->outer[i]);
    }
    for (int i = 0; i < used[mode.domain].inner; i++)
        settled.inner[i] = clamp_level(mode.spacing, levels->inner[i]);
    *levels = settled;
    return true;
}

static bool is_pattern_for(const Pattern *pattern, TessellationMode mode, const Levels *levels)
{
    bool is_same = pattern->mode.domain == mode.domain && pattern->mode.spacing == mode.spacing &&
                   pattern->mode.is_clockwise == mode.is_clockwise && pattern->mode.makes_points == mode.makes_points;
    for (int i = 0; i < 4; i++)
        is_same &= pattern->levels.outer[i] == levels->outer[i] && pattern->levels.inner[i / 2] == levels->inner[i / 2];
    return is_same;
}

bool tessellate(TessellationMode mode, Levels levels, Pattern *pattern)
{
    if (!settle_levels(mode, &levels))
        return false;
    if (is_pattern_for(pattern, mode, &levels))
        return true;
    pattern->mode = mode;
    pattern->levels = levels;
    pattern->point_count = pattern->corner_count = 0;
    if (mode.domain == DOMAIN_TRIANGLES)
        tessellate_triangle(pattern);
    else if (mode.domain == DOMAIN_QUADS)
        tessellate_quad(pattern);
    else
        tessellate_isolines(pattern);
    if (mode.makes_points) {
        pattern->corner_count = pattern->point_count;
        for (int i = 0; i < pattern->point_count; i++)
            pattern->corner[i] = (uint32_t)i;
    }
    return true;
}
