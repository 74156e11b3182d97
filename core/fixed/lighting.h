/* Lights and materials, as immutable snapshots in a pass's memory that any worker reads. They are apart, so that a
 * change to one does not copy the other. Everything is in eye space. */
#pragma once

#include "core/state.h"

enum { MAX_LIGHTS = 8 };

typedef struct {
    float position[3]; /* of a distant light: the unit vector toward it */
    float halfway[3];  /* of a distant light: the unit vector between it and a distant viewer */
    float ambient[3], diffuse[3], specular[3];
    float attenuation[3];    /* constant, linear, quadratic */
    float spot_direction[3]; /* a unit vector */
    float spot_cos_cutoff, spot_exponent;
    bool is_local, attenuates, is_spot; /* only a local light has the other two */
    bool has_specular;
} Light;

typedef struct {
    float ambient[3]; /* the scene's, and that of each light that is equally strong everywhere */
    bool ambient_varies;
    bool local_viewer, two_sided, separates_specular;
    bool reads_eye; /* the viewer or a light is local */
    int light_count;
    Light light[];
} Lighting;

/* In the order of their attribute slots. */
typedef enum { TERM_AMBIENT, TERM_DIFFUSE, TERM_SPECULAR, TERM_EMISSION, TERM_SHININESS, TERM_COUNT } MaterialTerm;

enum { SLOT_NONE = 0xFF };

typedef struct {
    float value[TERM_COUNT][4];
    uint8_t slot[TERM_COUNT]; /* the input that holds a term, or SLOT_NONE if `value` does */
} Material;

static inline int material_slot(MaterialTerm term, Face face)
{
    return ATTRIBUTE_AMBIENT + 2 * (int)term + (int)face;
}

static inline size_t lighting_bytes(int light_count)
{
    return sizeof(Lighting) + (size_t)light_count * sizeof(Light);
}

/* A light as OpenGL describes it. */
typedef struct {
    float ambient[4], diffuse[4], specular[4];
    float position[4];
    float spot_direction[3], spot_exponent, spot_cutoff;
    float spot_cos_cutoff;
    float attenuation[3];
} LightSource;

/* Appends a light, with whatever is the same for every vertex worked out. Call it in our floating-point mode. */
void lighting_add(Lighting *lighting, const LightSource *source);
