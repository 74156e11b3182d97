/* Point setup, eight at a time (OpenGL 2.1, 3.3). */
#include "core/geometry/setup.h"

/* `fade` receives what alpha is multiplied by. */
SIMD_INLINE f32x8 point_sizes(const Geometry *geometry, u32x8 vertices, f32x8 *fade)
{
    const RasterState *raster = geometry->raster;
    f32x8 size = f32x8_splat(raster->point_size);
    if (geometry->has_point_sizes)
        size = (f32x8)i32x8_gather(geometry->point_size, (i32x8)vertices);
    size = f32x8_clamp(size, f32x8_splat(raster->min_point_size), f32x8_splat(raster->max_point_size));
    *fade = f32x8_splat(1);
    if (geometry->multisampled && raster->point_fade_threshold > 0) {
        f32x8 share = f32x8_saturate(size / raster->point_fade_threshold);
        *fade = share * share;
        size = f32x8_max(size, f32x8_splat(raster->point_fade_threshold));
    }
    bool is_whole = !geometry->multisampled && !raster->smooth_points;
    return f32x8_clamp(size, f32x8_splat(is_whole ? 1 : 1.0f / SUBPIXELS), f32x8_splat(TS_MAX_POINT_SIZE));
}

SIMD_INLINE void shape_whole_pixels(const Geometry *geometry, Setup *setup, const Vertices *v, f32x8 size)
{
    i32x8 side = f32x8_truncate_to_int(size + 0.5f), shift = SUBPIXELS - side * HALF_PIXEL;
    i32x8 x0 = (v->x + shift) >> TS_SUBPIXEL_BITS, y0 = (v->y + shift) >> TS_SUBPIXEL_BITS;
    set_bounds(setup, geometry->scissor, x0, y0, x0 + side, y0 + side);
}

/* The edges matter only to samples: for pixel centres, the bounds are the square already. */
SIMD_INLINE void shape_square(const Geometry *geometry, Setup *setup, const Vertices *v, f32x8 size)
{
    i32x8 half = f32x8_round_to_int(size * (float)HALF_PIXEL), reach = half + (setup->per_sample ? SAMPLE_REACH : 0);
    i32x8 zero = i32x8_splat(0), one = i32x8_splat(1);
    setup->edge[0] = filled_edge(one, zero, v->x - half, v->y);
    setup->edge[1] = filled_edge(-one, zero, v->x + half, v->y);
    setup->edge[2] = filled_edge(zero, one, v->x, v->y - half);
    setup->edge[3] = filled_edge(zero, -one, v->x, v->y + half);
    set_bounds(setup, geometry->scissor, pixel_from(v->x - reach), pixel_from(v->y - reach), pixel_from(v->x + reach),
               pixel_from(v->y + reach));
}

static void write_disc(const Setup *setup, SmoothKind kind, f32x8 radius, f32x8 fade)
{
    f32x8 zero = f32x8_splat(0), one = f32x8_splat(1);
    set_smoothing(setup, kind, 0, zero, one, zero);
    set_smoothing(setup, kind, 1, zero, zero, one);
    set_smoothing(setup, kind, 2, radius, zero, zero);
    set_smoothing(setup, kind, 3, fade, zero, zero);
}

void set_up_points(Geometry *geometry, const Element *elements, int count)
{
    const RasterState *raster = geometry->raster;
    bool sprite = raster->point_sprites, smooth = raster->smooth_points && !sprite && !geometry->multisampled;
    Setup setup;
    begin_setup(geometry, &setup, ELEMENT_POINTS);
    setup.has_extras = smooth || geometry->multisampled;
    setup.edge_count = geometry->multisampled ? 4 : 0;
    setup.qx = setup.qy = setup.dzdx = setup.dzdy = f32x8_splat(0);
    FOR_EACH_VECTOR (first, count) {
        f32x8 offset = take_elements(&setup, elements + first, count - first, false);
        Vertices v = load_vertices(geometry, setup.vertex[0]);
        f32x8 fade, size = point_sizes(geometry, setup.vertex[0], &fade);
        setup.flags = (setup.element_flags & PRIMITIVE_BACK) | (setup.has_extras ? PRIMITIVE_SMOOTH : 0);
        if (sprite || setup.has_extras)
            shape_square(geometry, &setup, &v, smooth ? size + 1.0f : size);
        else
            shape_whole_pixels(geometry, &setup, &v, size);

        setup.anchor_x = v.x;
        setup.anchor_y = v.y;
        setup.inverse_w = v.inverse_w;
        setup.z = v.z + offset;
        set_depth_range(geometry, &setup, setup.z, setup.z);
        setup.weight[0] = 1.0f / size;
        setup.weight[1] = raster->sprite_origin_is_top ? -setup.weight[0] : setup.weight[0];
        write_records(geometry, &setup);
        if (smooth)
            write_disc(&setup, SMOOTH_POINT, size * 0.5f + 0.5f, fade);
        else if (setup.has_extras) /* a sprite's disc holds its whole square, and only fades it */
            write_disc(&setup, ROUND_POINT, sprite ? size : size * 0.5f, fade);
    }
}
