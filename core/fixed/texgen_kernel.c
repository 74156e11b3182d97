/* Generates and transforms texture coordinates. */
#include "core/fixed/vertex_kernels.h"

typedef struct {
    Row reflection[3];
    Row sphere[2];
} Mirror;

static void reflect(Mirror *mirror, const EyeSpace *eye, int count)
{
    FOR_EACH_VECTOR (lane, count) {
        Vec3 ray = vec3_normalize(vec3_load(eye->position, lane));
        Vec3 normal = vec3_load(eye->normal, lane);
        Vec3 reflected = vec3_subtract(ray, vec3_scale(normal, 2 * vec3_dot(normal, ray)));
        vec3_store(mirror->reflection, lane, reflected);

        f32x8 scale = 0.5f / vec3_length((Vec3){reflected.x, reflected.y, reflected.z + 1});
        row_store(&mirror->sphere[0], lane, reflected.x * scale + 0.5f);
        row_store(&mirror->sphere[1], lane, reflected.y * scale + 0.5f);
    }
}

static void distance_to_plane(Row *distance, const float plane[4], const Row point[4], int count)
{
    FOR_EACH_VECTOR (lane, count)
        row_store(distance, lane,
                  vec3_dot(vec3_splat(plane), vec3_load(point, lane)) + plane[3] * row_load(&point[3], lane));
}

static bool reflects(const TexcoordRecipe *recipe)
{
    for (int c = 0; c < 4; c++)
        if (recipe->texgen[c] == TEXGEN_SPHERE || recipe->texgen[c] == TEXGEN_REFLECTION)
            return true;
    return false;
}

void KERNEL(make_texcoord)(const TexcoordRecipe *recipe, const EyeSpace *eye, VertexBatch *batch, void *scratch)
{
    int count = batch->count;
    Mirror *mirror = scratch;
    if (reflects(recipe))
        reflect(mirror, eye, count);

    Row *coord = batch->varying[VARYING_TEXCOORD + recipe->unit];
    for (int c = 0; c < 4; c++) {
        switch (recipe->texgen[c]) {
        case TEXGEN_OFF:
            row_copy(&coord[c], &batch->input[ATTRIBUTE_TEXCOORD + recipe->unit][c], count);
            break;
        case TEXGEN_OBJECT_PLANE:
            distance_to_plane(&coord[c], recipe->plane[c], batch->input[ATTRIBUTE_POSITION], count);
            break;
        case TEXGEN_EYE_PLANE:
            distance_to_plane(&coord[c], recipe->plane[c], eye->position, count);
            break;
        case TEXGEN_SPHERE:
            row_copy(&coord[c], &mirror->sphere[c], count);
            break;
        case TEXGEN_REFLECTION:
            row_copy(&coord[c], &mirror->reflection[c], count);
            break;
        case TEXGEN_NORMAL:
            row_copy(&coord[c], &eye->normal[c], count);
            break;
        }
    }
    if (recipe->transforms)
        rows_transform(coord, &recipe->matrix, coord, count);
}
