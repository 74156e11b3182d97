/* Accesses to patches, as calls. Their operands are the vertex, the word, and the value of a store. Private to this
 * folder.
 *
 * A call ends a region of generated code, and an evaluation shader reads dozens of words. So those whose places are
 * constant become inputs, and are spread over their rows before the routine runs. */
#pragma once

#include "core/shader/node.h"
#include "core/shader/patch_words.h"

/* A call's immediate. The word lies in these slots. */
typedef union {
    struct {
        uint8_t area, first_slot, last_slot;
    };
    uint32_t bits;
} PatchAccess;

enum { MAX_PRELOADS = 512 };

/* Word i is input INPUT_OF_VERTEX + i. */
typedef struct Preloads Preloads;
struct Preloads {
    void (*load)(const Preloads *preloads, GeometryBatch *batch);
    int count;
    struct {
        uint8_t area, vertex, word;
    } at[MAX_PRELOADS];
};

typedef struct {
    void (*preload)(const Preloads *preloads, GeometryBatch *batch);
} PatchKernels;

DECLARE_KERNEL_TABLE(PatchKernels, patch_kernels)

/* The slots of an area that the nodes read or write. */
uint64_t find_patch_slots(const Nodes *nodes, PatchArea area);
/* The nodes must be pruned again afterwards. */
void choose_preloads(Nodes *nodes, Preloads *preloads);
