/* Triangle setup, eight at a time: facing, culling, edges and planes. */
#include "core/geometry/halves.h"
#include "core/geometry/offset.h"

/* Twice the area, in square subpixels. Floats get a large one nearly right (the products are under 2^48, so the error
 * is under 2^26), and 32-bit integers, wrapping, get a small one exactly. So its sign is always right. */
SIMD_INLINE f32x8 doubled_area(i32x8 x1, i32x8 y1, i32x8 x2, i32x8 y2)
{
    f32x8 rough = f32x8_from_int(x1) * f32x8_from_int(y2) - f32x8_from_int(x2) * f32x8_from_int(y1);
    i32x8 wrapped = (i32x8)((u32x8)x1 * (u32x8)y2 - (u32x8)x2 * (u32x8)y1);
    return f32x8_select(f32x8_less(f32x8_abs(rough), f32x8_splat(0x1p30f)), f32x8_from_int(wrapped), rough);
}

/* Returns the lanes that face away, and drops those that are culled or have no area. */
SIMD_INLINE i32x8 cull(const RasterState *raster, Setup *setup, f32x8 area)
{
    i32x8 clockwise = f32x8_less(area, f32x8_splat(0)), counter_clockwise = f32x8_less(f32x8_splat(0), area);
    i32x8 front = raster->front_is_clockwise ? clockwise : counter_clockwise;
    i32x8 back = raster->front_is_clockwise ? counter_clockwise : clockwise;
    setup->live &= (raster->culls[FACE_FRONT] ? 0 : i32x8_sign_bits(front)) |
                   (raster->culls[FACE_BACK] ? 0 : i32x8_sign_bits(back));
    return back;
}

SIMD_INLINE void bound(const Geometry *geometry, Setup *setup, const Vertices v[3], i32x8 reach)
{
    i32x8 left = i32x8_min(i32x8_min(v[0].x, v[1].x), v[2].x), right = i32x8_max(i32x8_max(v[0].x, v[1].x), v[2].x);
    i32x8 bottom = i32x8_min(i32x8_min(v[0].y, v[1].y), v[2].y), top = i32x8_max(i32x8_max(v[0].y, v[1].y), v[2].y);
    set_bounds(setup, geometry->viewport, pixel_from(left - reach), pixel_from(bottom - reach),
               pixel_from(right + reach), pixel_from(top + reach));
}

SIMD_INLINE int count_pixels(const Setup *setup, f32x8 area)
{
    f32x8 pixels = f32x8_min(f32x8_abs(area) * (0.5f / SUBPIXELS / SUBPIXELS), f32x8_splat(STAMP_SIZE * STAMP_SIZE));
    return i32x8_sum(f32x8_round_to_int(pixels) & i32x8_from_bits(setup->live));
}

SIMD_INLINE void set_edges(Setup *setup, const Vertices v[3], f32x8 area)
{
    i32x8 clockwise = (i32x8)area >> 31;
    SIMD_UNROLL
    for (int i = 0; i < 3; i++) {
        const Vertices *from = &v[i], *to = &v[(i + 1) % 3];
        i32x8 a = ((from->y - to->y) ^ clockwise) - clockwise, b = ((to->x - from->x) ^ clockwise) - clockwise;
        setup->edge[i] = filled_edge(a, b, from->x, from->y);
    }
}

SIMD_INLINE void set_planes(const Geometry *geometry, Setup *setup, const Vertices v[3], f32x8 area)
{
    /* How the shares of the second and third vertices grow from pixel to pixel. */
    f32x8 per_area = (float)SUBPIXELS / area;
    f32x8 second_x = f32x8_from_int(v[2].y - v[0].y) * per_area, second_y = f32x8_from_int(v[0].x - v[2].x) * per_area;
    f32x8 third_x = f32x8_from_int(v[0].y - v[1].y) * per_area, third_y = f32x8_from_int(v[1].x - v[0].x) * per_area;

    f32x8 second_q = relative_inverse_w(&v[1], &v[0]), third_q = relative_inverse_w(&v[2], &v[0]);
    setup->anchor_x = v[0].x;
    setup->anchor_y = v[0].y;
    setup->inverse_w = v[0].inverse_w;
    setup->qx = second_x * (second_q - 1.0f) + third_x * (third_q - 1.0f);
    setup->qy = second_y * (second_q - 1.0f) + third_y * (third_q - 1.0f);
    setup->weight[0] = second_x * second_q;
    setup->weight[1] = second_y * second_q;
    setup->weight[2] = third_x * third_q;
    setup->weight[3] = third_y * third_q;
    if (geometry->noperspective_slots) {
        setup->window_weight[0] = second_x;
        setup->window_weight[1] = second_y;
        setup->window_weight[2] = third_x;
        setup->window_weight[3] = third_y;
    }

    f32x8 low = f32x8_min(f32x8_min(v[0].z, v[1].z), v[2].z), high = f32x8_max(f32x8_max(v[0].z, v[1].z), v[2].z);
    setup->dzdx = second_x * (v[1].z - v[0].z) + third_x * (v[2].z - v[0].z);
    setup->dzdy = second_y * (v[1].z - v[0].z) + third_y * (v[2].z - v[0].z);
    f32x8 offset = geometry->raster->offsets[POLYGON_FILL] ? polygon_offset(geometry, setup->dzdx, setup->dzdy, high)
                                                           : f32x8_splat(0);
    setup->z = v[0].z + offset;
    set_depth_range(geometry, setup, low + offset, high + offset);
}

/* A boundary edge moves out by a pixel, and the smoothing fades across where it was. An inner edge stays sharp, so
 * that a polygon shows no seams. */
static void write_smooth(Geometry *geometry, Setup *setup)
{
    f32x8 base[3], dx[3], dy[3];
    for (int i = 0; i < 3; i++) {
        Edges *edge = &setup->edge[i];
        i32x8 fades = i32x8_equal(setup->element_flags & (ELEMENT_INNER_EDGE << i), i32x8_splat(0));
        f32x8 a = f32x8_from_int(edge->a), b = f32x8_from_int(edge->b), length = f32x8_sqrt(a * a + b * b);
        dx[i] = f32x8_keep(fades, a / length);
        dy[i] = f32x8_keep(fades, b / length);
        f32x8 at_anchor =
            dx[i] * f32x8_from_int(setup->anchor_x - edge->x) + dy[i] * f32x8_from_int(setup->anchor_y - edge->y);
        base[i] = f32x8_select(fades, at_anchor * (1.0f / SUBPIXELS) + 0.5f, f32x8_splat(1));
        edge->x -= f32x8_round_to_int(dx[i] * (float)SUBPIXELS);
        edge->y -= f32x8_round_to_int(dy[i] * (float)SUBPIXELS);
    }
    setup->flags |= PRIMITIVE_SMOOTH;
    write_records(geometry, setup);
    for (int i = 0; i < 3; i++)
        set_smoothing(setup, SMOOTH_POLYGON, i, base[i], dx[i], dy[i]);
    set_smoothing(setup, SMOOTH_POLYGON, 3, f32x8_splat(1), f32x8_splat(0), f32x8_splat(0));
}

/* Returns the lanes that face away, and drops those that cannot be seen. */
SIMD_INLINE i32x8 take_triangles(const Geometry *geometry, Setup *setup, const Element *elements, int count, int reach,
                                 Vertices v[3], f32x8 *area)
{
    take_elements(setup, elements, count, true);
    SIMD_UNROLL
    for (int k = 0; k < 3; k++)
        v[k] = load_vertices(geometry, setup->vertex[k]);
    *area = doubled_area(v[1].x - v[0].x, v[1].y - v[0].y, v[2].x - v[0].x, v[2].y - v[0].y);
    bound(geometry, setup, v, i32x8_splat(reach));
    return cull(geometry->raster, setup, *area);
}

/* Culling would leave the vectors half empty for all that follows, so it first closes the gaps. Returns the new count.
 */
static int drop_unseen(const Geometry *geometry, Element *elements, int count, int reach)
{
    enum { AT_ONCE = 256 };
    int kept = 0;
    for (int start = 0; start < count; start += AT_ONCE) {
        int length = min_int(count - start, AT_ONCE);
        uint8_t live[AT_ONCE / LANES];
        FOR_EACH_VECTOR (i, length) {
            Setup setup;
            Vertices v[3];
            f32x8 area;
            take_triangles(geometry, &setup, elements + start + i, length - i, reach, v, &area);
            live[i / LANES] = (uint8_t)setup.live;
        }
        FOR_EACH_VECTOR (i, length) {
            uint64_t lanes = set_bits_of_byte[live[i / LANES]];
            Element seen[LANES];
            SIMD_UNROLL
            for (int k = 0; k < LANES; k++)
                seen[k] = elements[start + i + (uint8_t)(lanes >> 8 * k)];
            memcpy(&elements[kept], seen, sizeof seen);
            kept += __builtin_popcount(live[i / LANES]);
        }
    }
    return kept;
}

/* Sets up as many pairs from the front as make rectangles, up to a vector of them. Returns how many triangles. */
static int set_up_rectangles(Geometry *geometry, const Element *elements, int count)
{
    int pairs = min_int(count / 2, LANES);
    Half half[2];
    f32x8 area;
    i32x8 back, fit = i32x8_splat(-1);
    for (int k = 0; k < 2; k++) {
        Element own[LANES];
        SIMD_UNROLL
        for (int i = 0; i < LANES; i++)
            own[i] = elements[2 * min_int(i, pairs - 1) + k];
        back = take_triangles(geometry, &half[k].setup, own, pairs, 0, half[k].v, &area);
        fit &= turn_halves(&half[k].setup, half[k].v);
    }
    Setup *setup = &half[0].setup;
    pairs = min_int(pairs, count_joined(geometry, half, fit));
    setup->live &= low_bits(pairs);
    if (setup->live) {
        begin_setup(geometry, setup, ELEMENT_TRIANGLES);
        setup->has_extras = false;
        setup->edge_count = 0;
        setup->flags = (back & PRIMITIVE_BACK) | PRIMITIVE_FILLED;
        setup->least_pixels = 2 * count_pixels(setup, area);
        if (setup->needs_planes)
            set_planes(geometry, setup, half[0].v, area);
        write_records(geometry, setup);
    }
    return 2 * pairs;
}

SIMD_INLINE void set_up_vector(Geometry *geometry, Setup *setup, const Element *elements, int count, int reach)
{
    Vertices v[3];
    f32x8 area;
    i32x8 back = take_triangles(geometry, setup, elements, count, reach, v, &area);
    if (!setup->live)
        return;
    if (!setup->has_extras && i32x8_any(f32x8_equal(v[0].z, v[1].z) & f32x8_equal(v[0].z, v[2].z)))
        turn_halves(setup, v);
    setup->flags = (back & PRIMITIVE_BACK) | PRIMITIVE_FILLED;
    setup->least_pixels = count_pixels(setup, area);
    set_edges(setup, v, area);
    if (setup->needs_planes)
        set_planes(geometry, setup, v, area);
    if (setup->has_extras)
        write_smooth(geometry, setup);
    else
        write_records(geometry, setup);
}

static bool repeats_vertex(const Element *triangle)
{
    const uint32_t *v = triangle->vertex;
    return v[0] == v[1] || v[0] == triangle->third_vertex || v[1] == triangle->third_vertex;
}

void set_up_triangles(Geometry *geometry, Element *elements, int count)
{
    const RasterState *raster = geometry->raster;
    bool smooth = raster->smooth_polygons && !geometry->multisampled;
    int reach = smooth ? HALF_PIXEL : geometry->multisampled ? SAMPLE_REACH : 0;
    /* Strips are often chained by triangles that have no area. */
    if ((count > LANES && (raster->culls[FACE_FRONT] || raster->culls[FACE_BACK])) ||
        (count > 2 && (repeats_vertex(&elements[0]) || repeats_vertex(&elements[2]))))
        count = drop_unseen(geometry, elements, count, reach);
    const bool joins = reach == 0 && may_join_halves(geometry);
    Setup setup;
    begin_setup(geometry, &setup, ELEMENT_TRIANGLES);
    setup.has_extras = smooth;
    setup.edge_count = 3;
    for (int first = 0, taken; first < count; first += taken) {
        int left = count - first;
        bool tries = joins && left > 1 && may_be_half(geometry->window, &elements[first]);
        taken = tries ? set_up_rectangles(geometry, elements + first, left) : 0;
        if (taken > 0)
            continue;
        /* After a miss, the next try pairs them the other way. */
        taken = tries && left > LANES ? LANES - 1 : min_int(left, LANES);
        set_up_vector(geometry, &setup, elements + first, taken, reach);
    }
}
