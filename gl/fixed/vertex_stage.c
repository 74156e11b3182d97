/* Turns state into snapshots for the fixed-function vertex stage. Only the parts that changed are made anew. */
#include "gl/draw/stages.h"
#include "gl/fixed/topics.h"

enum {
    DIRTY_LIGHTS = DIRTY_LIGHTING | DIRTY_VERTEX_NEEDS,
    DIRTY_RECIPE = DIRTY_LIGHTS | DIRTY_TEXTURE_MATRIX | DIRTY_TEXGEN | DIRTY_CLIP_PLANES | DIRTY_FOG | DIRTY_POINT,
    DIRTY_VERTEX_STAGE = DIRTY_RECIPE | DIRTY_MATERIAL | DIRTY_MODELVIEW | DIRTY_PROJECTION,
};

static const Lighting *snapshot_lighting(GlContext *gl)
{
    const LightingState *state = &gl->fixed.lighting;
    int count = 0;
    for (int i = 0; i < MAX_LIGHTS; i++)
        count += state->light_enabled[i];
    Lighting *lighting = renderer_allocate(gl->renderer, lighting_bytes(count));
    if (!lighting)
        return NULL;

    *lighting = (Lighting){
        .ambient = {state->ambient[0], state->ambient[1], state->ambient[2]},
        .local_viewer = state->local_viewer,
        .two_sided = state->two_sided,
        .separates_specular = state->color_control == GL_SEPARATE_SPECULAR_COLOR,
        .reads_eye = state->local_viewer,
    };
    for (int i = 0; i < MAX_LIGHTS; i++)
        if (state->light_enabled[i])
            lighting_add(lighting, &state->light[i]);
    return lighting;
}

static int lit_faces(const Lighting *lighting)
{
    return lighting->two_sided ? FACE_COUNT : 1;
}

static const Material *snapshot_materials(GlContext *gl, int faces, uint64_t arrays)
{
    Material *material = renderer_allocate(gl->renderer, (size_t)faces * sizeof(Material));
    if (!material)
        return NULL;
    for (Face face = 0; (int)face < faces; face++) {
        for (MaterialTerm term = 0; term < TERM_COUNT; term++) {
            int slot = material_slot(term, face);
            copy_floats(material[face].value[term], current_floats(gl, slot));
            if (tracks_color(&gl->fixed.lighting, term, face))
                material[face].slot[term] = ATTRIBUTE_COLOR;
            else
                material[face].slot[term] = arrays & slot_bit(slot) ? (uint8_t)slot : SLOT_NONE;
        }
    }
    return material;
}

static void plan_copy(VertexStage *stage, VertexRecipe *recipe, int varying, int input)
{
    recipe->copied_varyings |= 1u << varying;
    stage->copied_from[varying] = (uint8_t)input;
    stage->varying_inputs |= slot_bit(input);
}

static void plan_lighting(FixedVertexStage *next, VertexRecipe *recipe)
{
    recipe->reads_normal = true;
    recipe->reads_eye = next->lighting->reads_eye;
    uint64_t colors = next->lighting->separates_specular ? COLOR_VARYING_SLOTS : 1 << VARYING_COLOR;
    next->stage.outputs |= colors | (next->lighting->two_sided ? colors << OUTPUT_BACK_COLOR : 0);
    for (int face = 0; face < lit_faces(next->lighting); face++)
        for (int term = 0; term < TERM_COUNT; term++)
            if (next->material[face].slot[term] != SLOT_NONE)
                next->stage.varying_inputs |= slot_bit(next->material[face].slot[term]);
}

static Texgen texgen_of(const TexgenState *state)
{
    if (!state->enabled)
        return TEXGEN_OFF;
    switch (state->mode) {
    case GL_OBJECT_LINEAR:
        return TEXGEN_OBJECT_PLANE;
    case GL_EYE_LINEAR:
        return TEXGEN_EYE_PLANE;
    case GL_SPHERE_MAP:
        return TEXGEN_SPHERE;
    case GL_REFLECTION_MAP:
        return TEXGEN_REFLECTION;
    default:
        return TEXGEN_NORMAL;
    }
}

static void plan_texcoord(const GlContext *gl, int unit, VertexStage *stage, VertexRecipe *recipe)
{
    TexcoordRecipe *texcoord = &recipe->texcoord[recipe->texcoord_count++];
    texcoord->unit = unit;
    texcoord->matrix = *texture_matrix(gl, unit);
    texcoord->transforms = !matrix_is_identity(&texcoord->matrix);
    for (int c = 0; c < 4; c++) {
        const TexgenState *state = &gl->fixed.coords[unit].texgen[c];
        Texgen texgen = texcoord->texgen[c] = texgen_of(state);
        copy_floats(texcoord->plane[c], texgen == TEXGEN_OBJECT_PLANE ? state->object_plane : state->eye_plane);

        bool reflects = texgen == TEXGEN_SPHERE || texgen == TEXGEN_REFLECTION;
        recipe->reads_eye |= reflects || texgen == TEXGEN_EYE_PLANE;
        recipe->reads_normal |= reflects || texgen == TEXGEN_NORMAL;
        if (texgen == TEXGEN_OFF)
            stage->varying_inputs |= slot_bit(ATTRIBUTE_TEXCOORD + unit);
        if (texgen == TEXGEN_OBJECT_PLANE)
            stage->varying_inputs |= slot_bit(ATTRIBUTE_POSITION);
    }
    stage->outputs |= 1u << (VARYING_TEXCOORD + unit);
}

/* Those of `units` whose coordinates are more than a copy. */
static unsigned computed_units(const GlContext *gl, unsigned units)
{
    unsigned computed = 0;
    FOR_EACH_BIT (unit, units) {
        const TexgenState *texgen = gl->fixed.coords[unit].texgen;
        if (texgen[0].enabled || texgen[1].enabled || texgen[2].enabled || texgen[3].enabled ||
            !matrix_is_identity(texture_matrix(gl, (int)unit)))
            computed |= 1u << unit;
    }
    return computed;
}

static void plan_positions(const GlContext *gl, uint64_t arrays, VertexStage *stage, VertexRecipe *recipe)
{
    const FixedVertexKernels *kernels = fixed_vertex_kernels(gl->settings.kernels);
    const float *k = gl->point.attenuation;
    bool attenuates = k[0] != 1 || k[1] != 0 || k[2] != 0;
    uint64_t sizes = arrays & slot_bit(ATTRIBUTE_POINT_SIZE);
    *stage = (VertexStage){
        .shade_positions = kernels->shade_positions,
        .shade_varyings = kernels->shade_varyings,
        .position_inputs = slot_bit(ATTRIBUTE_POSITION) | sizes,
        .outputs = (attenuates || sizes ? slot_bit(OUTPUT_POINT_SIZE) : 0) |
                   (fixed_enabled_clip_planes(gl) ? slot_bit(OUTPUT_CLIP_VERTEX) : 0),
    };
    *recipe = (VertexRecipe){
        .point_size = gl->point.size,
        .point_attenuation = {k[0], k[1], k[2]},
    };
}

static bool snapshot_recipe(GlContext *gl, FixedVertexStage *next, const VertexNeeds *needs)
{
    uint32_t wanted = needs->varyings;
    unsigned units = wanted >> VARYING_TEXCOORD & ((1 << TS_TEXTURE_COORDS) - 1);
    unsigned computed = computed_units(gl, units);
    size_t bytes = sizeof(VertexRecipe) + (size_t)__builtin_popcount(computed) * sizeof(TexcoordRecipe);
    VertexRecipe *recipe = renderer_allocate(gl->renderer, bytes);
    if (!recipe)
        return false;

    VertexStage *stage = &next->stage;
    plan_positions(gl, needs->arrays, stage, recipe);
    if (next->lighting)
        plan_lighting(next, recipe);
    else
        FOR_EACH_BIT (color, wanted & COLOR_VARYING_SLOTS)
            plan_copy(stage, recipe, (int)color, ATTRIBUTE_COLOR + (int)color);

    FOR_EACH_BIT (unit, computed)
        plan_texcoord(gl, (int)unit, stage, recipe);
    FOR_EACH_BIT (unit, units & ~computed)
        plan_copy(stage, recipe, VARYING_TEXCOORD + (int)unit, ATTRIBUTE_TEXCOORD + (int)unit);

    if (wanted & 1 << VARYING_FOG_COORD && gl->fixed.fog.source == GL_FOG_COORD) {
        plan_copy(stage, recipe, VARYING_FOG_COORD, ATTRIBUTE_FOG_COORD);
    } else if (wanted & 1 << VARYING_FOG_COORD) {
        recipe->fogs_by_depth = recipe->reads_eye = true;
        stage->outputs |= 1 << VARYING_FOG_COORD;
    }

    recipe->normalizes = gl->fixed.transform.normalizes;
    stage->varying_inputs |= recipe->reads_eye ? slot_bit(ATTRIBUTE_POSITION) : 0;
    stage->varying_inputs |= recipe->reads_normal ? slot_bit(ATTRIBUTE_NORMAL) : 0;
    stage->only_copies = !(stage->outputs & ~POSITION_OUTPUTS) && !gl->settings.general_only;
    stage->outputs |= recipe->copied_varyings;
    next->recipe = recipe;
    return true;
}

static void update_matrices(const GlContext *gl, FixedVertexStage *next)
{
    next->to_eye = *modelview_matrix(gl);
    matrix_multiply(&next->to_clip, projection_matrix(gl), &next->to_eye);
    if (!next->recipe->reads_normal)
        return;

    NormalMatrix *normal = &next->normal_to_eye;
    matrix_for_normals(normal, &next->to_eye);
    if (gl->fixed.transform.rescales_normals && !gl->fixed.transform.normalizes) {
        float factor = normal_matrix_rescale(normal);
        for (int c = 0; c < 3; c++)
            for (int r = 0; r < 3; r++)
                normal->column[c][r] *= factor;
    }
}

const VertexStage *fixed_vertex_stage(GlContext *gl, uint32_t dirty, const VertexNeeds *needs)
{
    bool is_lit = gl->fixed.lighting.enabled && needs->varyings & COLOR_VARYING_SLOTS;
    if (!is_lit)
        dirty &= ~(uint32_t)DIRTY_MATERIAL;
    if (!(dirty & DIRTY_VERTEX_STAGE))
        return gl->fixed.vertex_stage;

    FixedVertexStage *next = &gl->fixed.next_vertex_stage;
    if (dirty & DIRTY_LIGHTS) {
        next->lighting = is_lit ? snapshot_lighting(gl) : NULL;
        if (is_lit && !next->lighting)
            return NULL;
    }
    if (is_lit && dirty & (DIRTY_LIGHTS | DIRTY_MATERIAL)) {
        next->material = snapshot_materials(gl, lit_faces(next->lighting), needs->arrays);
        if (!next->material)
            return NULL;
    }
    if (dirty & DIRTY_RECIPE && !snapshot_recipe(gl, next, needs))
        return NULL;
    if (dirty & (DIRTY_RECIPE | DIRTY_MODELVIEW | DIRTY_PROJECTION))
        update_matrices(gl, next);

    gl->fixed.vertex_stage = renderer_copy(gl->renderer, next, sizeof *next);
    return gl->fixed.vertex_stage;
}

void fixed_raster_state(GlContext *gl, RasterState *raster)
{
    raster->two_sided = gl->fixed.lighting.enabled && gl->fixed.lighting.two_sided;
    raster->sprite_varyings = 0;
    for (int unit = 0; unit < TS_TEXTURE_COORDS; unit++)
        raster->sprite_varyings |= (uint32_t)gl->fixed.coords[unit].replaced << (VARYING_TEXCOORD + unit);
}
