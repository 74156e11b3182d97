/* The plain state of a context: the viewport, rasterization and the per-fragment operations. */
#pragma once

#include "core/output_state.h"
#include "gl/values.h"

typedef struct {
    float box[TS_MAX_VIEWPORTS][4];
    double depth_range[2 * TS_MAX_VIEWPORTS]; /* near and far, of each */
    GLenum clip_origin, clip_depth_mode;
} ViewportState;

typedef struct {
    GLenum mode[FACE_COUNT];
    GLenum cull_face, front_face, shade_model;
    bool culls, smooth, stippled;
    bool offsets[POLYGON_MODE_COUNT];
    float offset_factor, offset_units;
    uint32_t stipple[TS_TILE_SIZE];
} PolygonState;

typedef struct {
    float width;
    bool smooth, stippled;
    int stipple_pattern, stipple_factor;
} LineState;

typedef struct {
    float size, min_size, max_size, fade_threshold;
    float attenuation[3];
    bool smooth, sprites;
    GLenum sprite_origin;
} PointState;

typedef struct {
    bool enabled, alpha_to_coverage, alpha_to_one, covers, inverts_coverage, applies_mask, shades_samples;
    float coverage, shaded_share;
    GLbitfield mask;
} MultisampleState;

typedef struct {
    uint16_t enabled; /* a bit for each viewport */
    int box[TS_MAX_VIEWPORTS][4];
} ScissorState;

typedef struct {
    GLenum function, on_fail, on_depth_fail, on_pass;
    int reference;
    GLuint read_mask, write_mask;
} StencilSide;

/* EXT_stencil_two_side has back state of its own. */
typedef enum { STENCIL_FRONT, STENCIL_BACK, STENCIL_TWO_SIDE_BACK, STENCIL_SIDES } StencilSideIndex;

typedef struct {
    bool enabled, two_sided;
    GLenum active_face;
    StencilSide side[STENCIL_SIDES];
    int clear;
} StencilState;

typedef struct {
    bool enabled, writes;
    GLenum function;
    double clear;
} DepthState;

typedef struct {
    bool tests_alpha, applies_logic, applies_index_logic, dithers;
    uint8_t blended_buffers;            /* a bit for each draw buffer */
    uint8_t mask[TS_MAX_COLOR_BUFFERS]; /* a bit for each channel */
    GLenum alpha_function, logic_op;
    float alpha_reference;
    BlendState blend[TS_MAX_COLOR_BUFFERS];
    uint8_t second_color_buffers;      /* a bit for each whose factors take a second colour */
    float blend_constant[4], clear[4]; /* not clamped; `clear` may hold integers' bits */
    float clear_index;
    GLuint index_mask;
} ColorState;

enum { HINT_COUNT = 8 };

/* `bounds`, cut by a viewport's scissor if its test is on. */
Rect scissor_apply_at(const ScissorState *scissor, int index, Rect bounds);

/* All but primitives meet the first. */
static inline Rect scissor_apply(const ScissorState *scissor, Rect bounds)
{
    return scissor_apply_at(scissor, 0, bounds);
}

/* NaN becomes 0. */
static inline double clamp_depth(double depth)
{
    return depth > 0 ? (depth < 1 ? depth : 1) : 0;
}
