/* Display lists. A list is a run of nodes, each a command with its arguments or a ready-made draw. Once compiled it
 * never changes, so a pass holds the list itself to keep its vertices. */
#pragma once

#include "gl/dispatch.h"
#include "gl/draw/batch.h"
#include "gl/names.h"

enum { NODE_BLOCKS = OPCODE_COUNT, NODE_ARRAYS, NODE_ERROR };

/* Its arguments follow it. */
typedef struct {
    uint32_t opcode;
    uint32_t bytes; /* of the arguments: a multiple of 8 */
} Node;

/* NODE_ARRAYS, from glDrawArrays and its kind, or NODE_BLOCKS, from glBegin blocks. */
typedef struct {
    Draw geometry;
    ArraySlots slots;
    /* Arrays only, for a program that reads the parameters of draws. Both are NULL if those are all zero. */
    int draws;
    const int *range_ends;
    const GLint *base_vertices;
    /* Blocks only. With either of the first two, they cannot be drawn as they stand, and go through immediate mode. */
    bool is_open;              /* the last range has no glEnd */
    const uint32_t *inherited; /* for each array, how many first vertices take the current value instead; or NULL */
    const DrawRange *blocks;   /* the ranges before they were joined, for a program that counts primitives */
    int block_count;
    bool has_rects; /* unlike a glBegin, a glRect that is refused leaves no vertices */
    VertexArray arrays[];
} DrawNode;

/* An error that was found while compiling, and belongs to the time of running. */
typedef struct {
    GLenum error;
    const char *cause;
} ErrorNode;

typedef struct Allocation Allocation;

typedef struct {
    GlObject object;
    uint8_t *nodes;
    size_t node_bytes, node_capacity;
    Allocation *allocations;
    size_t allocated_bytes;
} List;

/* The glBegin blocks that are being compiled into the next node. */
typedef struct {
    Batch batch;
    bool in_primitive, has_rects;
    uint64_t known; /* the slots that this list has set, so that `current` has them */
    Vec4 current[CURRENT_COUNT];
    uint32_t inherited[CURRENT_COUNT];
} Blocks;

typedef struct Lists {
    int refused_calls; /* for nesting too deep, within the outermost call */

    List *compiling;
    GLenum mode;
    bool ran_out_of_memory;
    Blocks blocks;
} Lists;

enum { MAX_LIST_NESTING = 64 };

/* For a name that glGenLists only reserved. NULL, with the error raised, if memory runs out. */
GlObject *list_define_empty(GlContext *gl, GLuint name);

/* As list_record(), but the blocks are left open, so the node comes before them. */
void *list_append(GlContext *gl, int opcode, size_t bytes);
void *list_copy(GlContext *gl, const void *data, size_t bytes);
void list_record_error(GlContext *gl, GLenum error, const char *cause);
void list_run_out_of_memory(GlContext *gl);
/* Appends the blocks so far. */
void list_close_blocks(GlContext *gl);

/* The size of one of glCallLists's names, or 0 for a bad type. */
size_t list_name_bytes(GLenum type);
