/* Line setup, eight at a time. Every kind of line is bounds and edges, so it is covered as a triangle is. */
#include "core/bin/dashes.h"
#include "core/geometry/setup.h"

/* A line seen along its major axis. */
typedef struct {
    i32x8 along_y;   /* a mask */
    i32x8 backwards; /* a mask: the major coordinate falls */
    i32x8 major[2], minor[2];
    i32x8 first, end; /* the column (or row) of its first fragment, and the one that would follow its last */
} Run;

SIMD_INLINE i32x8 negate_if(i32x8 mask, i32x8 v)
{
    return (v ^ mask) - mask;
}

/* The diamond-exit rule (OpenGL 2.1, 3.4.1). A line crosses one diamond in each column, and has not yet left the one
 * in an endpoint's column if the endpoint is inside it, or short of the centre. Ties go as if the line were moved left
 * by a little, and down by much less; but to a horizontal line, the corner between two diamonds is in neither. That is
 * within the rule's latitude, and gives (20, 0.5) to (30, 0.5) the pixels 20 to 29, as programs expect. */
SIMD_INLINE i32x8 next_exit(const Run *run, int end)
{
    i32x8 column = pixel_from(run->major[end] - HALF_PIXEL);
    i32x8 along = run->major[end] - column * SUBPIXELS;
    i32x8 across = run->minor[end] - pixel_from(run->minor[end] - HALF_PIXEL) * SUBPIXELS;
    i32x8 right_of_centre = i32x8_less(i32x8_splat(0), i32x8_select(run->along_y, across, along));
    right_of_centre &= ~i32x8_equal(across | (run->minor[1] - run->minor[0]), i32x8_splat(0));
    i32x8 in_diamond = i32x8_less(i32x8_abs(along) + i32x8_abs(across) + right_of_centre, i32x8_splat(HALF_PIXEL));
    i32x8 past_centre = i32x8_less(i32x8_splat(0), along) ^ run->backwards;
    return column + (past_centre & ~in_diamond & (run->backwards | 1));
}

/* A wide line is the thin one, moved down by half the extra width and repeated upwards (3.4.2). */
SIMD_INLINE Run find_run(const Vertices v[2], int width)
{
    Run run;
    run.along_y = i32x8_less(i32x8_abs(v[1].x - v[0].x), i32x8_abs(v[1].y - v[0].y));
    SIMD_UNROLL
    for (int i = 0; i < 2; i++) {
        run.major[i] = i32x8_select(run.along_y, v[i].y, v[i].x);
        run.minor[i] = i32x8_select(run.along_y, v[i].x, v[i].y) - (width - 1) * HALF_PIXEL;
    }
    run.backwards = i32x8_less(run.major[1], run.major[0]);
    run.first = next_exit(&run, 0);
    run.end = next_exit(&run, 1);
    return run;
}

SIMD_INLINE Edges edge_along(const Run *run, i32x8 per_major, i32x8 per_minor, int minor_shift, i32x8 open)
{
    i32x8 major = run->major[0], minor = run->minor[0] + minor_shift, swap = run->along_y;
    return (Edges){i32x8_select(swap, per_minor, per_major), i32x8_select(swap, per_major, per_minor),
                   i32x8_select(swap, minor, major), i32x8_select(swap, major, minor), open};
}

/* Between two parallel edges, `width` pixels apart along the minor axis, each column has exactly `width` pixels. */
SIMD_INLINE void shape_aliased(const Geometry *geometry, Setup *setup, const Run *run, int width)
{
    i32x8 length = i32x8_abs(run->major[1] - run->major[0]);
    i32x8 rise = negate_if(run->backwards, run->minor[1] - run->minor[0]);
    i32x8 ties_go_up = i32x8_less(i32x8_splat(0), rise) & ~run->along_y;
    setup->edge[0] = edge_along(run, -rise, length, -HALF_PIXEL, ties_go_up);
    setup->edge[1] = edge_along(run, rise, -length, width * SUBPIXELS - HALF_PIXEL, ~ties_go_up);

    i32x8 from = i32x8_select(run->backwards, run->end + 1, run->first);
    i32x8 to = i32x8_select(run->backwards, run->first + 1, run->end);
    /* The first column's centre may lie half a pixel before the line starts, so a sloped line can reach further. */
    i32x8 slack = ~i32x8_equal(rise, i32x8_splat(0)) & HALF_PIXEL;
    i32x8 low = pixel_from(i32x8_min(run->minor[0], run->minor[1]) - HALF_PIXEL - slack);
    i32x8 high = pixel_from(i32x8_max(run->minor[0], run->minor[1]) - HALF_PIXEL + slack + (slack >> 7)) + width;
    i32x8 swap = run->along_y;
    set_bounds(setup, geometry->scissor, i32x8_select(swap, low, from), i32x8_select(swap, from, low),
               i32x8_select(swap, high, to), i32x8_select(swap, to, high));
}

typedef struct {
    f32x8 x, y, length; /* a unit vector, and a length in pixels */
} Direction;

SIMD_INLINE Direction direction_of(const Vertices v[2])
{
    f32x8 dx = f32x8_from_int(v[1].x - v[0].x), dy = f32x8_from_int(v[1].y - v[0].y);
    f32x8 length = f32x8_sqrt(dx * dx + dy * dy);
    return (Direction){dx / length, dy / length, length * (1.0f / SUBPIXELS)};
}

/* A smooth line fades out over half a pixel. Its edges stay a subpixel short of that, which is more than snapping moves
 * them, so they take in no pixel that it does not reach. */
#define SMOOTH_MARGIN (0.5f - 1.0f / SUBPIXELS)

/* The rectangle of a smooth or multisampled line, grown by `margin` pixels all round. */
static void shape_rectangle(const Geometry *geometry, Setup *setup, const Vertices v[2], float width, float margin)
{
    Direction direction = direction_of(v);
    i32x8 dx = v[1].x - v[0].x, dy = v[1].y - v[0].y;
    float side = (width / 2 + margin) * SUBPIXELS, cap = margin * SUBPIXELS;
    i32x8 side_x = f32x8_round_to_int(direction.y * -side), side_y = f32x8_round_to_int(direction.x * side);
    i32x8 cap_x = f32x8_round_to_int(direction.x * cap), cap_y = f32x8_round_to_int(direction.y * cap);
    setup->edge[0] = filled_edge(-dy, dx, v[0].x - side_x, v[0].y - side_y);
    setup->edge[1] = filled_edge(dy, -dx, v[0].x + side_x, v[0].y + side_y);
    setup->edge[2] = filled_edge(dx, dy, v[0].x - cap_x, v[0].y - cap_y);
    setup->edge[3] = filled_edge(-dx, -dy, v[1].x + cap_x, v[1].y + cap_y);

    i32x8 reach_x = i32x8_abs(side_x) + i32x8_abs(cap_x) + HALF_PIXEL;
    i32x8 reach_y = i32x8_abs(side_y) + i32x8_abs(cap_y) + HALF_PIXEL;
    set_bounds(setup, geometry->scissor, pixel_from(i32x8_min(v[0].x, v[1].x) - reach_x),
               pixel_from(i32x8_min(v[0].y, v[1].y) - reach_y), pixel_from(i32x8_max(v[0].x, v[1].x) + reach_x),
               pixel_from(i32x8_max(v[0].y, v[1].y) + reach_y));
}

static void write_smoothing(const Setup *setup, const Vertices v[2], float width)
{
    Direction direction = direction_of(v);
    set_smoothing(setup, SMOOTH_LINE, 0, f32x8_splat(width / 2 + 0.5f), -direction.y, direction.x);
    set_smoothing(setup, SMOOTH_LINE, 1, f32x8_splat(width / 2 + 0.5f), direction.y, -direction.x);
    set_smoothing(setup, SMOOTH_LINE, 2, f32x8_splat(0.5f), direction.x, direction.y);
    set_smoothing(setup, SMOOTH_LINE, 3, direction.length + 0.5f, -direction.x, -direction.y);
}

/* A pixel takes the values of the nearest point of the line; in a wide aliased line, those of its column. */
SIMD_INLINE void set_planes(const Geometry *geometry, Setup *setup, const Vertices v[2], const Run *by_column,
                            f32x8 offset)
{
    f32x8 dx = f32x8_from_int(v[1].x - v[0].x), dy = f32x8_from_int(v[1].y - v[0].y);
    if (by_column) {
        dx = f32x8_keep(~by_column->along_y, dx);
        dy = f32x8_keep(by_column->along_y, dy);
    }
    f32x8 per_length = (float)SUBPIXELS / (dx * dx + dy * dy);
    f32x8 share_x = dx * per_length, share_y = dy * per_length, q = relative_inverse_w(&v[1], &v[0]);
    setup->anchor_x = v[0].x;
    setup->anchor_y = v[0].y;
    setup->inverse_w = v[0].inverse_w;
    setup->qx = share_x * (q - 1.0f);
    setup->qy = share_y * (q - 1.0f);
    setup->weight[0] = share_x * q;
    setup->weight[1] = share_y * q;
    setup->window_weight[0] = share_x;
    setup->window_weight[1] = share_y;
    setup->weight[2] = setup->weight[3] = setup->window_weight[2] = setup->window_weight[3] = f32x8_splat(0);
    setup->z = v[0].z + offset;
    setup->dzdx = share_x * (v[1].z - v[0].z);
    setup->dzdy = share_y * (v[1].z - v[0].z);
    set_depth_range(geometry, setup, f32x8_min(v[0].z, v[1].z) + offset, f32x8_max(v[0].z, v[1].z) + offset);
}

/* Returns the counter as it would be at column 0. It runs over every fragment of every line, drawn or not. */
static i32x8 count_fragments(Geometry *geometry, const Element *elements, const Run *run, int count)
{
    uint32_t period = 16u * geometry->style->line_stipple_factor, counter = geometry->dash_counter;
    i32x8 step = run->backwards | 1;
    uint32_t fragments[LANES], at_first[LANES] = {0};
    i32x8_store(fragments, i32x8_max((run->end - run->first) * step, i32x8_splat(0)));
    for (int lane = 0; lane < min_int(count, LANES); lane++) {
        counter = elements[lane].flags & ELEMENT_RESTARTS ? 0 : counter;
        if (counter > UINT16_MAX)
            counter %= period;
        at_first[lane] = counter;
        counter += fragments[lane];
    }
    geometry->dash_counter = counter;
    return i32x8_load(at_first) - step * run->first;
}

/* A small line's dashes go into its stamp. */
static void dash_stamps(const Geometry *geometry, Setup *setup, const Run *run, i32x8 origin)
{
    i32x8 step = run->backwards | 1, first = i32x8_select(run->along_y, setup->y0, setup->x0);
    i32x8 length = i32x8_select(run->along_y, setup->y1, setup->x1) - first;
    int longest = i32x8_greatest(length & setup->small & i32x8_from_bits(setup->live));
    f32x8 counter = f32x8_from_int(origin + step * (first + longest));
    u32x8 dashes = u32x8_splat(0);
    Dashes pattern = dashes_of(geometry->style);
    for (int i = 0; i < longest; i++) {
        counter -= f32x8_from_int(step);
        dashes = dashes << 1 | (u32x8)dash_signs(pattern, counter) >> 31;
    }
    setup->columns = dashes | (u32x8)run->along_y;
    setup->rows = dashes | ~(u32x8)run->along_y;
    setup->flags |= ~setup->small & PRIMITIVE_DASHED;
    setup->has_extras |= (setup->live & ~i32x8_sign_bits(setup->small)) != 0;
}

static void write_dashes(const Setup *setup, const Run *run, i32x8 origin)
{
    FOR_EACH_BIT (lane, setup->live & ~i32x8_sign_bits(setup->small)) {
        Extras *extras = primitive_extras((Primitive *)setup->record[lane]);
        extras->dash.origin = origin[lane];
        extras->dash.step = run->backwards[lane] | 1;
        extras->dash.along_y = run->along_y[lane];
    }
}

void set_up_lines(Geometry *geometry, const Element *elements, int count)
{
    const RasterState *raster = geometry->raster;
    bool smooth = raster->smooth_lines && !geometry->multisampled, aliased = !smooth && !geometry->multisampled;
    bool dashed = raster->line_stipple != UINT16_MAX;
    float width = clamp_float(raster->line_width, 0, TS_MAX_LINE_WIDTH);
    int whole_width = aliased ? max_int((int)(width + 0.5f), 1) : 1;
    Setup setup;
    begin_setup(geometry, &setup, ELEMENT_LINES);
    setup.edge_count = aliased ? 2 : 4;
    FOR_EACH_VECTOR (first, count) {
        f32x8 offset = take_elements(&setup, elements + first, count - first, false);
        Vertices v[2] = {load_vertices(geometry, setup.vertex[0]), load_vertices(geometry, setup.vertex[1])};
        setup.live &= ~i32x8_sign_bits(i32x8_equal(v[0].x, v[1].x) & i32x8_equal(v[0].y, v[1].y));
        setup.flags = (setup.element_flags & PRIMITIVE_BACK) | (smooth ? PRIMITIVE_SMOOTH : 0);
        setup.has_extras = smooth;

        Run run = find_run(v, whole_width);
        if (aliased)
            shape_aliased(geometry, &setup, &run, whole_width);
        else
            shape_rectangle(geometry, &setup, v, width, smooth ? SMOOTH_MARGIN : 0);
        if (setup.needs_planes)
            set_planes(geometry, &setup, v, whole_width > 1 ? &run : NULL, offset);
        i32x8 origin = dashed ? count_fragments(geometry, elements + first, &run, count - first) : i32x8_splat(0);
        if (dashed)
            dash_stamps(geometry, &setup, &run, origin);
        write_records(geometry, &setup);
        if (smooth)
            write_smoothing(&setup, v, width);
        if (dashed)
            write_dashes(&setup, &run, origin);
    }
}
