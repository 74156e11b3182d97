/* Where a variable, or a part of one, is kept while a shader is lowered. */
#pragma once

#include "gl/glsl/tree.h"

typedef enum {
    PLACE_VALUES,    /* IR values: an input, a result, or a variable that never changes */
    PLACE_CONSTANTS, /* bits */
    PLACE_UNIFORMS,
    PLACE_VARIABLES,
    PLACE_BUFFER,   /* words of a buffer */
    PLACE_VERTICES, /* an array with an element for each vertex of a primitive or patch */
    PLACE_PATCH,    /* words of one of a patch's vertices, or of the whole patch */
} PlaceKind;

/* What a PLACE_BUFFER is in. */
typedef enum { IN_UNIFORM_BUFFER, IN_STORAGE_BUFFER, IN_SHARED_MEMORY } BufferKind;

typedef struct {
    PlaceKind kind;
    BufferKind buffer_kind;
    const Scalar *scalars; /* of values and constants */
    int first;             /* the first scalar, word, IR variable, or output of the vertex stage */
    /* If `span` is not 0, `index` is added to `first` at run time. It is a multiple of `stride`, from 0 to `span`. */
    int span, stride;
    IrValue index;
    bool is_swizzled;
    uint8_t swizzle[8]; /* of words, so a double has two entries */
    /* If `buffer_span` is not 0, `buffer_index` is added to `buffer` at run time. It is from 0 to `buffer_span`. */
    uint8_t buffer, buffer_span;
    IrValue buffer_index;
    uint8_t order; /* a BufferLayout, in a buffer */
    uint8_t area;  /* a PatchArea, in a patch */
    IrValue vertex;
} Place;
