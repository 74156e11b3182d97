#include "core/fixed/lighting.h"

#include "simd/maths_scalar.h"

#include <math.h>

static void normalize(float unit[3], const float v[3])
{
    double length = sqrt((double)v[0] * v[0] + (double)v[1] * v[1] + (double)v[2] * v[2]);
    for (int i = 0; i < 3; i++)
        unit[i] = length > 0 ? (float)(v[i] / length) : 0;
}

/* Returns its strength, which is the same everywhere. */
static float aim_distant_light(Light *light, const LightSource *source)
{
    const float *toward = light->position, *axis = light->spot_direction;
    normalize(light->position, source->position);
    normalize(light->halfway, (const float[]){toward[0], toward[1], toward[2] + 1});
    if (source->spot_cutoff == 180)
        return 1;
    float cosine = -(toward[0] * axis[0] + toward[1] * axis[1] + toward[2] * axis[2]);
    return cosine >= source->spot_cos_cutoff ? (float)scalar_pow(cosine, source->spot_exponent) : 0;
}

static void place_local_light(Light *light, const LightSource *source)
{
    for (int i = 0; i < 3; i++) {
        light->position[i] = source->position[i] / source->position[3];
        light->attenuation[i] = source->attenuation[i];
    }
    light->attenuates = source->attenuation[0] != 1 || source->attenuation[1] != 0 || source->attenuation[2] != 0;
    light->is_spot = source->spot_cutoff != 180;
    light->spot_cos_cutoff = source->spot_cos_cutoff;
    light->spot_exponent = source->spot_exponent;
}

void lighting_add(Lighting *lighting, const LightSource *source)
{
    Light *light = &lighting->light[lighting->light_count++];
    *light = (Light){.is_local = source->position[3] != 0};
    normalize(light->spot_direction, source->spot_direction);

    float strength = 1;
    if (light->is_local)
        place_local_light(light, source);
    else
        strength = aim_distant_light(light, source);

    bool varies = light->attenuates || light->is_spot;
    for (int c = 0; c < 3; c++) {
        light->ambient[c] = source->ambient[c] * strength;
        light->diffuse[c] = source->diffuse[c] * strength;
        light->specular[c] = source->specular[c] * strength;
        light->has_specular |= light->specular[c] != 0;
        if (!varies)
            lighting->ambient[c] += light->ambient[c];
    }
    lighting->ambient_varies |= varies;
    lighting->reads_eye |= light->is_local;
}
