/* Lights vertices. It first sums the light that arrives, by kind, and only then applies the material, so a material
 * that varies from vertex to vertex costs no more than a constant one, and gives the same bits. */
#include "core/fixed/vertex_kernels.h"

/* A row, or one value that stands for a row. */
typedef struct {
    const float *values;
    int lane_mask;
} Source;

typedef struct {
    /* The sums, in red, green and blue. */
    Row ambient[3], diffuse[FACE_COUNT][3], specular[FACE_COUNT][3];
    Row toward_viewer[3];
    /* Of the light in hand, for the front face. */
    Row toward_light[3], distance; /* if it is local */
    Row normal_dot_light, normal_dot_halfway, strength;
} Work;

SIMD_INLINE f32x8 source_load(Source source, int lane)
{
    return f32x8_load(&source.values[lane & source.lane_mask]);
}

SIMD_INLINE Source constant_source(f32x8 *store, float value)
{
    *store = f32x8_splat(value);
    return (Source){(const float *)store, 0};
}

SIMD_INLINE Source term_source(f32x8 *store, const Material *material, MaterialTerm term, int c,
                               const VertexBatch *batch)
{
    if (material->slot[term] == SLOT_NONE)
        return constant_source(store, material->value[term][c]);
    return (Source){batch->input[material->slot[term]][c].lane, ~0};
}

static bool shines(const Material *material)
{
    const float *specular = material->value[TERM_SPECULAR];
    return material->slot[TERM_SPECULAR] != SLOT_NONE || specular[0] != 0 || specular[1] != 0 || specular[2] != 0;
}

SIMD_INLINE void add_light(Row sum[3], int lane, const float color[3], f32x8 amount)
{
    vec3_store(sum, lane, vec3_add(vec3_load(sum, lane), vec3_scale(vec3_splat(color), amount)));
}

SIMD_INLINE f32x8 light_strength(const Light *light, Vec3 toward_light, f32x8 distance)
{
    f32x8 strength = f32x8_splat(1);
    if (light->attenuates) {
        const float *k = light->attenuation;
        strength = 1 / f32x8_max(k[0] + distance * (k[1] + distance * k[2]), f32x8_splat(0x1p-40f));
    }
    if (light->is_spot) {
        f32x8 cosine = -vec3_dot(toward_light, vec3_splat(light->spot_direction));
        i32x8 in_cone = f32x8_less_equal(f32x8_splat(light->spot_cos_cutoff), cosine);
        strength = f32x8_keep(in_cone, strength * f32x8_pow(cosine, f32x8_splat(light->spot_exponent)));
    }
    return strength;
}

SIMD_INLINE f32x8 normal_dot_halfway(const Lighting *lighting, const Light *light, Vec3 normal, Vec3 toward_light,
                                     const Work *work, int lane)
{
    if (!light->is_local && !lighting->local_viewer)
        return vec3_dot(normal, vec3_splat(light->halfway));
    Vec3 halfway = {toward_light.x, toward_light.y, toward_light.z + 1};
    if (lighting->local_viewer)
        halfway = vec3_add(toward_light, vec3_load(work->toward_viewer, lane));
    return vec3_dot(normal, halfway) / vec3_length(halfway);
}

static void aim_at_light(const Light *light, const EyeSpace *eye, Work *work, int count)
{
    Vec3 position = vec3_splat(light->position);
    FOR_EACH_VECTOR (lane, count) {
        Vec3 offset = vec3_subtract(position, vec3_load(eye->position, lane));
        f32x8 distance = vec3_length(offset);
        row_store(&work->distance, lane, distance);
        vec3_store(work->toward_light, lane, vec3_scale(offset, 1 / distance));
    }
}

/* Adds the ambient and diffuse light. Under `for_highlights` it leaves what add_highlights() needs. */
static void add_matte_light(const Lighting *lighting, const Light *light, bool for_highlights, const EyeSpace *eye,
                            Work *work, int count)
{
    const f32x8 zero = f32x8_splat(0);
    bool varies = light->attenuates || light->is_spot;
    FOR_EACH_VECTOR (lane, count) {
        Vec3 toward_light = light->is_local ? vec3_load(work->toward_light, lane) : vec3_splat(light->position);
        Vec3 normal = vec3_load(eye->normal, lane);
        f32x8 cosine = vec3_dot(normal, toward_light);
        if (varies) {
            f32x8 strength = light_strength(light, toward_light, row_load(&work->distance, lane));
            row_store(&work->strength, lane, strength);
            add_light(work->ambient, lane, light->ambient, strength);
            cosine *= strength;
        }
        add_light(work->diffuse[FACE_FRONT], lane, light->diffuse, f32x8_max(cosine, zero));
        if (lighting->two_sided)
            add_light(work->diffuse[FACE_BACK], lane, light->diffuse, f32x8_max(-cosine, zero));
        if (for_highlights) {
            row_store(&work->normal_dot_light, lane, cosine);
            row_store(&work->normal_dot_halfway, lane,
                      normal_dot_halfway(lighting, light, normal, toward_light, work, lane));
        }
    }
}

static void add_highlights(const Light *light, const Material *material, Face face, const VertexBatch *batch,
                           Work *work)
{
    f32x8 constant;
    Source shininesses = term_source(&constant, material, TERM_SHININESS, 0, batch);
    float side = face == FACE_FRONT ? 1 : -1;
    FOR_EACH_VECTOR (lane, batch->count) {
        f32x8 shininess = source_load(shininesses, lane);
        f32x8 cosine = side * row_load(&work->normal_dot_halfway, lane);
        /* x^n is at most e^(-n(1 - x)), and e^-12 is too dark to see. Most vectors end here. */
        i32x8 lit = f32x8_less(f32x8_splat(0), side * row_load(&work->normal_dot_light, lane)) &
                    f32x8_less(shininess * (1 - cosine), f32x8_splat(12));
        if (!i32x8_sign_bits(lit))
            continue;
        /* Normals that are too long could take it to infinity, and that times a black channel is NaN. */
        f32x8 amount = f32x8_keep(lit, f32x8_min(f32x8_pow(cosine, shininess), f32x8_splat(0x1p40f)));
        if (light->attenuates || light->is_spot)
            amount *= row_load(&work->strength, lane);
        add_light(work->specular[face], lane, light->specular, amount);
    }
}

static void apply_material(const Lighting *lighting, const Material *material, Face face, const Work *work,
                           VertexBatch *batch)
{
    Row(*color)[4] = face == FACE_FRONT ? batch->varying : batch->back_color;
    bool separates = lighting->separates_specular;
    f32x8 constant[5];
    for (int c = 0; c < 3; c++) {
        Source emission = term_source(&constant[0], material, TERM_EMISSION, c, batch);
        Source ambient = term_source(&constant[1], material, TERM_AMBIENT, c, batch);
        Source diffuse = term_source(&constant[2], material, TERM_DIFFUSE, c, batch);
        Source specular = term_source(&constant[3], material, TERM_SPECULAR, c, batch);
        Source ambient_light = lighting->ambient_varies ? (Source){work->ambient[c].lane, ~0}
                                                        : constant_source(&constant[4], lighting->ambient[c]);
        FOR_EACH_VECTOR (lane, batch->count) {
            f32x8 matte = source_load(emission, lane) + source_load(ambient, lane) * source_load(ambient_light, lane) +
                          source_load(diffuse, lane) * row_load(&work->diffuse[face][c], lane);
            f32x8 highlight = source_load(specular, lane) * row_load(&work->specular[face][c], lane);
            if (separates)
                row_store(&color[VARYING_SECONDARY_COLOR][c], lane, highlight);
            else
                matte += highlight;
            row_store(&color[VARYING_COLOR][c], lane, matte);
        }
    }
    Source alpha = term_source(&constant[0], material, TERM_DIFFUSE, 3, batch);
    FOR_EACH_VECTOR (lane, batch->count)
        row_store(&color[VARYING_COLOR][3], lane, source_load(alpha, lane));
    if (separates)
        row_fill(&color[VARYING_SECONDARY_COLOR][3], batch->count, 1);
}

static void start_sums(const Lighting *lighting, const EyeSpace *eye, Work *work, int count)
{
    const Vec3 black = {0};
    FOR_EACH_VECTOR (lane, count) {
        vec3_store(work->diffuse[FACE_FRONT], lane, black);
        vec3_store(work->specular[FACE_FRONT], lane, black);
        if (lighting->two_sided) {
            vec3_store(work->diffuse[FACE_BACK], lane, black);
            vec3_store(work->specular[FACE_BACK], lane, black);
        }
        if (lighting->ambient_varies)
            vec3_store(work->ambient, lane, vec3_splat(lighting->ambient));
        if (lighting->local_viewer) {
            Vec3 position = vec3_load(eye->position, lane);
            vec3_store(work->toward_viewer, lane, vec3_scale(position, -1 / vec3_length(position)));
        }
    }
}

void KERNEL(light_vertices)(const FixedVertexStage *stage, const EyeSpace *eye, VertexBatch *batch, void *scratch)
{
    const Lighting *lighting = stage->lighting;
    const Material *material = stage->material;
    Work *work = scratch;
    bool front_shines = shines(&material[FACE_FRONT]);
    bool back_shines = lighting->two_sided && shines(&material[FACE_BACK]);

    start_sums(lighting, eye, work, batch->count);
    for (int i = 0; i < lighting->light_count; i++) {
        const Light *light = &lighting->light[i];
        if (light->is_local)
            aim_at_light(light, eye, work, batch->count);
        add_matte_light(lighting, light, light->has_specular && (front_shines || back_shines), eye, work, batch->count);
        if (light->has_specular && front_shines)
            add_highlights(light, &material[FACE_FRONT], FACE_FRONT, batch, work);
        if (light->has_specular && back_shines)
            add_highlights(light, &material[FACE_BACK], FACE_BACK, batch, work);
    }
    apply_material(lighting, &material[FACE_FRONT], FACE_FRONT, work, batch);
    if (lighting->two_sided)
        apply_material(lighting, &material[FACE_BACK], FACE_BACK, work, batch);
}
