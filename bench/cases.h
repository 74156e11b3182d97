/* What the benchmark measures, and what it found. */
#pragma once

#include "bench/harness.h"
#include "bench/library.h"
#include "bench/pattern.h"
#include "core/basics.h"
#include "simd/cpu.h"

#include <stdio.h>

typedef enum { PATTERN_OFF, PATTERN_SOLID, PATTERN_HALF, PATTERN_SPARSE, PATTERN_EMPTY, PATTERN_USER } PatternKind;
typedef enum { PIPELINE_FLAT, PIPELINE_DEPTH, PIPELINE_BLEND, PIPELINE_TEXTURE, PIPELINE_COUNT } PipelineKind;

enum { FULL_SCREEN = 0, FRAME_WIDTH = 1920, FRAME_HEIGHT = 1080 };

/* Of the texture, in that pipeline; otherwise of a renderbuffer that is drawn to in place of the window. */
typedef struct {
    const char *name;
    GLenum internal_format;
} ImageFormat;

enum { NO_FORMAT, PLAIN_FORMAT }; /* the window, and RGBA8 */
extern const ImageFormat image_formats[];

typedef struct {
    PatternKind pattern;
    int size; /* a triangle's side in pixels, or FULL_SCREEN */
    PipelineKind pipeline;
    GLenum mode;
    int format;  /* in image_formats */
    int threads; /* 0 for another vendor's library, which then has no kernel set either */
    KernelSet kernels;
} Variant;

typedef struct {
    Variant variant;
    Library *library;
    const Pattern *pattern;
    double pixels, triangles; /* covered by a frame, and in it */
    long frames;              /* of the run that counts; 0 if there was none */
    double frame_seconds;
    const char *error;
} Case;

typedef struct {
    Library tessera, other;
    Pattern pattern[PATTERN_USER + 1];
    const char *pattern_file;
    int threads;
    KernelSet kernels;
    Case *cases;
    int count;
} Suite;

/* With `everything`, each combination; otherwise a choice that takes about a minute. False if out of memory. */
bool add_cases(Suite *suite, bool everything);
void add_kernel_cases(const Suite *suite);
/* Returns NULL if that variant was not measured. */
const Case *find_result(const Suite *suite, Variant variant);
/* The same drawing, by the other vendor's library. */
const Case *find_rival(const Suite *suite, const Case *ours);

typedef struct {
    char pattern[8], size[8], pipeline[8], mode[8], threads[8], kernels[12], format[12];
} Labels;

Labels label_variant(Variant variant);

void measure_case(HarnessRun *run, void *user);
void print_table(const Suite *suite, FILE *file);
bool write_chart(const Suite *suite, const char *path);

static inline double pixel_rate(const Case *result)
{
    return result->pixels / result->frame_seconds;
}
