/* The built-in uniforms of GLSL 1.20, section 7.5, from the context's state. */
#include "gl/context.h"
#include "gl/framebuffer/target.h"
#include "gl/program/executable.h"

#include <math.h>
#include <string.h>

typedef union {
    Matrix matrix;
    NormalMatrix normal_matrix;
    float floats[4];
    GlslDepthRange depth_range;
    GlslPoint point;
    GlslMaterial material;
    GlslLightSource light;
    GlslLightProduct product;
    GlslFog fog;
} Value;

/* A row covers the states up to the next row's first. `make` is told which of them is wanted. */
typedef struct {
    GlslState first;
    uint32_t depends_on;
    size_t bytes;
    void (*make)(GlContext *gl, int which, int index, Value *value);
} BuiltIn;

#define COPY(to, from) memcpy(to, from, sizeof(to))

static void put_in_form(Matrix *result, const Matrix *matrix, int form)
{
    *result = *matrix;
    if (form & GLSL_INVERSE)
        matrix_invert(result, result);
    if (form & GLSL_TRANSPOSE)
        matrix_transpose(result, result);
}

#define MAKER(name) \
    static void name(GlContext *gl, int which __attribute__((unused)), int index __attribute__((unused)), Value *value)

MAKER(make_modelview)
{
    put_in_form(&value->matrix, modelview_matrix(gl), which);
}

MAKER(make_projection)
{
    put_in_form(&value->matrix, projection_matrix(gl), which);
}

MAKER(make_modelview_projection)
{
    Matrix product;
    matrix_multiply(&product, projection_matrix(gl), modelview_matrix(gl));
    put_in_form(&value->matrix, &product, which);
}

MAKER(make_texture_matrix)
{
    put_in_form(&value->matrix, texture_matrix(gl, index), which);
}

MAKER(make_normal_matrix)
{
    matrix_for_normals(&value->normal_matrix, modelview_matrix(gl));
}

MAKER(make_normal_scale)
{
    NormalMatrix matrix;
    matrix_for_normals(&matrix, modelview_matrix(gl));
    value->floats[0] = normal_matrix_rescale(&matrix);
}

MAKER(make_depth_range)
{
    float near = (float)gl->viewport.depth_range[0], far = (float)gl->viewport.depth_range[1];
    value->depth_range = (GlslDepthRange){near, far, far - near};
}

MAKER(make_clip_plane)
{
    COPY(value->floats, gl->fixed.transform.clip_plane[index]);
}

MAKER(make_point)
{
    const PointState *point = &gl->point;
    value->point = (GlslPoint){point->size, point->min_size, point->max_size, point->fade_threshold, {0}};
    COPY(value->point.attenuation, point->attenuation);
}

MAKER(make_material)
{
    MaterialState material = current_material(gl, which);
    COPY(value->material.emission, material.emission);
    COPY(value->material.ambient, material.ambient);
    COPY(value->material.diffuse, material.diffuse);
    COPY(value->material.specular, material.specular);
    value->material.shininess = material.shininess;
}

static void normalize(float v[3])
{
    float length = sqrtf(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
    for (int c = 0; c < 3 && length > 0; c++)
        v[c] /= length;
}

MAKER(make_light_source)
{
    const LightSource *source = &gl->fixed.lighting.light[index];
    GlslLightSource *light = &value->light;
    COPY(light->ambient, source->ambient);
    COPY(light->diffuse, source->diffuse);
    COPY(light->specular, source->specular);
    COPY(light->position, source->position);
    COPY(light->spot_direction, source->spot_direction);
    COPY(light->attenuation, source->attenuation);
    light->spot_exponent = source->spot_exponent;
    light->spot_cutoff = source->spot_cutoff;
    light->spot_cos_cutoff = source->spot_cos_cutoff;

    /* For a distant light and a distant viewer. */
    COPY(light->half_vector, source->position);
    normalize(light->half_vector);
    light->half_vector[2] += 1;
    normalize(light->half_vector);
    light->half_vector[3] = 1;
}

MAKER(make_light_model)
{
    COPY(value->floats, gl->fixed.lighting.ambient);
}

/* Its alpha is that of a lit vertex, so that shaders which start from it come out as fixed function does. */
MAKER(make_scene_color)
{
    MaterialState material = current_material(gl, which);
    for (int c = 0; c < 3; c++)
        value->floats[c] = material.emission[c] + material.ambient[c] * gl->fixed.lighting.ambient[c];
    value->floats[3] = material.diffuse[3];
}

MAKER(make_light_product)
{
    MaterialState material = current_material(gl, which);
    const LightSource *light = &gl->fixed.lighting.light[index];
    for (int c = 0; c < 4; c++) {
        value->product.ambient[c] = material.ambient[c] * (c < 3 ? light->ambient[c] : 1);
        value->product.diffuse[c] = material.diffuse[c] * (c < 3 ? light->diffuse[c] : 1);
        value->product.specular[c] = material.specular[c] * (c < 3 ? light->specular[c] : 1);
    }
}

MAKER(make_environment_color)
{
    COPY(value->floats, gl->fixed.env[index].color);
    clamp_as_fragment(gl, value->floats, 4);
}

MAKER(make_eye_plane)
{
    COPY(value->floats, gl->fixed.coords[index].texgen[which].eye_plane);
}

MAKER(make_object_plane)
{
    COPY(value->floats, gl->fixed.coords[index].texgen[which].object_plane);
}

MAKER(make_fog)
{
    const FogState *fog = &gl->fixed.fog;
    value->fog = (GlslFog){{0}, fog->density, fog->start, fog->end, 1 / (fog->end - fog->start)};
    COPY(value->fog.color, fog->color);
    clamp_as_fragment(gl, value->fog.color, 4);
}

MAKER(make_target_height)
{
    value->floats[0] = (float)gl->framebuffer.target.height;
}

MAKER(make_target_samples)
{
    memcpy(value->floats, &(int32_t){gl->framebuffer.target.samples}, sizeof(int32_t));
}

enum { VECTOR = 4 * sizeof(float), LIT = DIRTY_LIGHTING | DIRTY_MATERIAL };

static const BuiltIn built_ins[] = {
    {GLSL_STATE_MODELVIEW, DIRTY_MODELVIEW, sizeof(Matrix), make_modelview},
    {GLSL_STATE_PROJECTION, DIRTY_PROJECTION, sizeof(Matrix), make_projection},
    {GLSL_STATE_MODELVIEW_PROJECTION, DIRTY_MODELVIEW | DIRTY_PROJECTION, sizeof(Matrix), make_modelview_projection},
    {GLSL_STATE_TEXTURE_MATRIX, DIRTY_TEXTURE_MATRIX, sizeof(Matrix), make_texture_matrix},
    {GLSL_STATE_NORMAL_MATRIX, DIRTY_MODELVIEW, sizeof(NormalMatrix), make_normal_matrix},
    {GLSL_STATE_NORMAL_SCALE, DIRTY_MODELVIEW, sizeof(float), make_normal_scale},
    {GLSL_STATE_DEPTH_RANGE, DIRTY_DEPTH_RANGE, sizeof(GlslDepthRange), make_depth_range},
    {GLSL_STATE_CLIP_PLANE, DIRTY_CLIP_PLANES, VECTOR, make_clip_plane},
    {GLSL_STATE_POINT, DIRTY_POINT, sizeof(GlslPoint), make_point},
    {GLSL_STATE_FRONT_MATERIAL, LIT, sizeof(GlslMaterial), make_material},
    {GLSL_STATE_LIGHT_SOURCE, DIRTY_LIGHTING, sizeof(GlslLightSource), make_light_source},
    {GLSL_STATE_LIGHT_MODEL, DIRTY_LIGHTING, VECTOR, make_light_model},
    {GLSL_STATE_FRONT_LIGHT_MODEL_PRODUCT, LIT, VECTOR, make_scene_color},
    {GLSL_STATE_FRONT_LIGHT_PRODUCT, LIT, sizeof(GlslLightProduct), make_light_product},
    {GLSL_STATE_TEXTURE_ENV_COLOR, DIRTY_TEXTURE_ENV, VECTOR, make_environment_color},
    {GLSL_STATE_EYE_PLANE, DIRTY_TEXGEN, VECTOR, make_eye_plane},
    {GLSL_STATE_OBJECT_PLANE, DIRTY_TEXGEN, VECTOR, make_object_plane},
    {GLSL_STATE_FOG, DIRTY_FOG, sizeof(GlslFog), make_fog},
    {GLSL_STATE_TARGET_HEIGHT, DIRTY_TARGET, sizeof(float), make_target_height},
    {GLSL_STATE_TARGET_SAMPLES, DIRTY_TARGET, sizeof(int32_t), make_target_samples},
};

static const BuiltIn *find_built_in(GlslState state)
{
    const BuiltIn *row = built_ins;
    while (row + 1 < built_ins + COUNT_OF(built_ins) && row[1].first <= state)
        row++;
    return row;
}

uint32_t built_in_depends_on(GlslState state)
{
    return find_built_in(state)->depends_on;
}

bool built_in_is_read_by(const GlslStateUse *use, const Shader *shader)
{
    uint32_t first = use->offset, end = first + find_built_in(use->state)->bytes / sizeof(GlslWord);
    return first < shader->first_uniform + shader->uniform_count && end > shader->first_uniform;
}

void built_in_write(GlContext *gl, const GlslStateUse *use, GlslWord *words)
{
    const BuiltIn *row = find_built_in(use->state);
    Value value;
    row->make(gl, (int)(use->state - row->first), use->index, &value);
    memcpy(&words[use->offset], &value, row->bytes);
}
