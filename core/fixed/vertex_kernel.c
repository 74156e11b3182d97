/* Transforms vertices, and runs the steps that make their varyings. */
#include "core/fixed/vertex_kernels.h"

/* A point at infinity comes to lie very far away. */
static void divide_by_w(Row position[4], int count)
{
    FOR_EACH_VECTOR (lane, count) {
        f32x8 w = row_load(&position[3], lane);
        if (i32x8_sign_bits(f32x8_equal(w, f32x8_splat(1))) == 0xFF)
            continue;
        f32x8 scale = f32x8_clamp(1 / w, f32x8_splat(-0x1p40f), f32x8_splat(0x1p40f));
        vec3_store(position, lane, vec3_scale(vec3_load(position, lane), scale));
    }
}

static void attenuate_points(const FixedVertexStage *stage, VertexBatch *batch)
{
    EyeSpace *eye = batch->scratch;
    rows_transform(eye->position, &stage->to_eye, batch->input[ATTRIBUTE_POSITION], batch->count);
    divide_by_w(eye->position, batch->count);

    const float *k = stage->recipe->point_attenuation;
    bool reads_size = stage->stage.position_inputs & slot_bit(ATTRIBUTE_POINT_SIZE);
    FOR_EACH_VECTOR (lane, batch->count) {
        f32x8 distance = vec3_length(vec3_load(eye->position, lane));
        f32x8 falloff = k[0] + distance * (k[1] + distance * k[2]);
        f32x8 size =
            reads_size ? row_load(batch->input[ATTRIBUTE_POINT_SIZE], lane) : f32x8_splat(stage->recipe->point_size);
        row_store(&batch->point_size, lane, size / f32x8_sqrt(falloff));
    }
}

static void shade_positions(const VertexStage *base, VertexBatch *batch)
{
    const FixedVertexStage *stage = (const FixedVertexStage *)base;
    rows_transform(batch->position, &stage->to_clip, batch->input[ATTRIBUTE_POSITION], batch->count);
    if (base->outputs & slot_bit(OUTPUT_CLIP_VERTEX))
        rows_transform(batch->clip_vertex, &stage->to_eye, batch->input[ATTRIBUTE_POSITION], batch->count);
    if (base->outputs & slot_bit(OUTPUT_POINT_SIZE))
        attenuate_points(stage, batch);
}

static void transform_normals(const FixedVertexStage *stage, const VertexBatch *batch, Row normal[3])
{
    const float(*m)[3] = stage->normal_to_eye.column;
    bool normalizes = stage->recipe->normalizes;
    FOR_EACH_VECTOR (lane, batch->count) {
        Vec3 n = vec3_load(batch->input[ATTRIBUTE_NORMAL], lane);
        n = vec3_add(vec3_add(vec3_scale(vec3_splat(m[0]), n.x), vec3_scale(vec3_splat(m[1]), n.y)),
                     vec3_scale(vec3_splat(m[2]), n.z));
        vec3_store(normal, lane, normalizes ? vec3_normalize(n) : n);
    }
}

static void fog_by_depth(const EyeSpace *eye, VertexBatch *batch)
{
    Row *fog = batch->varying[VARYING_FOG_COORD];
    FOR_EACH_VECTOR (lane, batch->count) {
        vec3_store(fog, lane, (Vec3){.x = f32x8_abs(row_load(&eye->position[2], lane))});
        row_store(&fog[3], lane, f32x8_splat(1));
    }
}

static void shade_varyings(const VertexStage *base, VertexBatch *batch)
{
    const FixedVertexStage *stage = (const FixedVertexStage *)base;
    const VertexRecipe *recipe = stage->recipe;
    EyeSpace *eye = batch->scratch;

    FOR_EACH_BIT (slot, recipe->copied_varyings)
        for (int c = 0; c < 4; c++)
            row_copy(&batch->varying[slot][c], &batch->input[base->copied_from[slot]][c], batch->count);

    if (recipe->reads_eye)
        rows_transform(eye->position, &stage->to_eye, batch->input[ATTRIBUTE_POSITION], batch->count);
    if (recipe->reads_normal)
        transform_normals(stage, batch, eye->normal);
    for (int i = 0; i < recipe->texcoord_count; i++)
        KERNEL(make_texcoord)(&recipe->texcoord[i], eye, batch, eye + 1);

    if (recipe->reads_eye)
        divide_by_w(eye->position, batch->count);
    if (recipe->fogs_by_depth)
        fog_by_depth(eye, batch);
    if (stage->lighting)
        KERNEL(light_vertices)(stage, eye, batch, eye + 1);
}

const FixedVertexKernels KERNEL(fixed_vertex_kernels) = {.shade_positions = shade_positions,
                                                         .shade_varyings = shade_varyings};
