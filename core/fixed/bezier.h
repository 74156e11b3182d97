/* Bezier curves and surfaces. Any thread may evaluate one, in our floating-point mode. */
#pragma once

enum { MAX_BEZIER_ORDER = 30 };

/* A curve is a patch of order 1 along v. */
typedef struct {
    int components;
    int order[2];        /* along u, then v */
    float domain[2][2];  /* the two ends of each axis, which differ */
    const float *points; /* packed, with v running fastest */
} Patch;

/* Writes the patch's components of `value`. */
void patch_evaluate(const Patch *patch, float u, float v, float value[4]);

/* For a patch of points in space, homogeneous or not: the unit normal, or zero where there is none. */
void patch_normal(const Patch *patch, float u, float v, float normal[3]);
