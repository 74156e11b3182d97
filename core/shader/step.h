/* The executor's code: a list of steps, each of which runs one kernel over a whole batch. Private to this folder.
 * Steps are immutable; a frame belongs to the worker that runs them. */
#pragma once

#include "core/jit/jit.h"
#include "core/shader/node.h"
#include "core/shader/shader.h"

/* A row or a scalar word: its offset in bytes, plus the base that it counts from. */
typedef uint32_t Location;
enum { BASE_BATCH, BASE_SCRATCH, BASE_SNAPSHOT, BASE_CONSTANTS, BASE_COUNT };
#define NO_LOCATION UINT32_MAX

/* Scratch memory holds what generated code spills, then scalars, which grow downward from the rows, and then rows. */
enum { FIRST_ROW_OFFSET = TS_STAGE_SCRATCH - IR_MAX_ROWS * (int)sizeof(Row), SPILL_BYTES = JIT_SPILL_BYTES };

enum { VECTOR_BYTES = 32, VECTOR_LANES = 8, GROUP_VECTORS = 4, GROUP_BITS = (1 << GROUP_VECTORS) - 1 };
enum { GROUP_LANES = GROUP_VECTORS * VECTOR_LANES };

/* A uniform buffer, as a snapshot keeps it. It has at least one word. */
typedef struct {
    const uint32_t *words;
    uint32_t last;
} BufferView;

/* An IrLookup whose values are the Locations of rows, or NO_LOCATION for zero. The sampler may be a scalar. */
typedef struct {
    IrLookup rows;
    Location color[4];
    bool sampler_varies, gives_bytes;
} LookupStep;

/* A NODE_CALL. Its operands are all rows or all scalars; NO_LOCATION stands for zero, or for a mask of every lane. */
typedef struct {
    CallKind kind;
    Location object, operand[IR_CALL_OPERANDS], mask, result[IR_CALL_RESULTS];
    uint8_t operand_count;       /* up to the last that is not zero */
    uint8_t wanted, row_results; /* a bit for each result */
    bool object_varies, obeys_alive, may_be_muted;
} CallStep;

typedef struct Step Step;

typedef struct {
    uintptr_t base[BASE_COUNT]; /* each less its own number, so that a Location can simply be added */
    /* A bit for each vector that matters now. Cheap kernels take whole groups, so the others may get rubbish. */
    unsigned vectors;
    unsigned groups;    /* the bit of each group's first vector */
    unsigned survivors; /* the vectors that are not wholly discarded */
    unsigned covered;   /* the vectors of the widest strips that have a lane of the batch */
    int count;          /* of lanes */
    int widest_strip;   /* as in Routine */
    uint32_t has_cut_loop;
    unsigned iterations; /* of the executor's loops */
    bool may_discard;    /* if not, the batch's `alive` is not set */
    int sampler_count;
    const Sampler *const *samplers;
    const LookupStep *lookups;
    const CallStep *calls;
    const uint8_t *code; /* what the generator made */
    int storage_count;
    const StorageView *storage;
    StorageView shared;
    const Step *after_barrier; /* where a batch that has stopped goes on */
} Frame;

/* A generated function, which is called for each strip of lanes. */
typedef struct {
    uint32_t entry;  /* in Frame.code */
    uint32_t once;   /* likewise, or 0: it comes first, and computes scalars for all the strips */
    unsigned starts; /* the bit of each strip's first vector */
    bool discards;
} GeneratedStep;

/* Returns the next step, or NULL after the last. */
typedef const Step *StepKernel(const Step *step, Frame *frame);

/* A kernel may call the next one as its last act. In case the compiler does not make that a jump, a step that only
 * returns comes this often. */
enum { MAX_CHAINED_STEPS = 48 };

struct Step {
    StepKernel *run;
    union {
        struct {
            Location result, operand[3];
            unsigned scalars; /* a bit for each operand that is one */
        } operation;
        struct {
            Location value, first, index, mask;
            int count;
        } element;
        struct {
            Location mask, condition, saved; /* where OPEN keeps the vectors for CLOSE */
            int jump;                        /* in steps from here */
        } control;
        GeneratedStep generated;
        uint32_t lookup; /* in Frame.lookups */
        uint32_t call;   /* in Frame.calls */
    };
};

/* Kernels that come in twos are for a result, index or mask that is a scalar, then for one that is a row. */
typedef struct {
    StepKernel *of[OPERATION_KINDS][2];
} ArithmeticKernels;

typedef struct {
    StepKernel *load_word[2], *load_buffer_word[2], *load_row[2], *store_row[2], *clear_rows;
    StepKernel *discard, *emit_vertex, *end_primitive, *barrier;
    StepKernel *open, *narrow[2], *repeat[2], *cut, *close, *pause, *end;
    StepKernel *generated;
} ExecutorKernels;

typedef struct {
    StepKernel *lookup, *size, *is_opaque;
} SamplingKernels;

typedef struct {
    StepKernel *call[2];
} CallKernels;

DECLARE_KERNEL_TABLE(CallKernels, call_kernels)
DECLARE_KERNEL_TABLE(SamplingKernels, sampling_kernels)
DECLARE_KERNEL_TABLE(ArithmeticKernels, arithmetic_kernels)
DECLARE_KERNEL_TABLE(ExecutorKernels, executor_kernels)

static inline char *frame_address(const Frame *frame, Location location)
{
    return (char *)(frame->base[location % BASE_COUNT] + location);
}

static inline uint32_t *frame_word(const Frame *frame, Location location)
{
    return (uint32_t *)frame_address(frame, location);
}

static inline void frame_set_base(Frame *frame, int base, const void *address)
{
    frame->base[base] = (uintptr_t)address - base;
}

/* The bit of the first vector of each group that has any of these. Groups that share a strip stay or go together. */
static inline unsigned groups_of(const Frame *frame, unsigned vectors)
{
    _Static_assert(TS_BATCH == 4 * GROUP_LANES, "a batch is four groups");
    unsigned pairs = vectors | vectors >> 1, groups = (pairs | pairs >> 2) & 0x1111;
    return frame->widest_strip > GROUP_LANES ? ((groups | groups >> GROUP_VECTORS) & 0x0101) * 0x11 : groups;
}

static inline void frame_set_vectors(Frame *frame, unsigned vectors)
{
    frame->vectors = vectors;
    frame->groups = groups_of(frame, vectors);
}

/* Visits the offset in bytes of each vector that has its bit set. */
#define FOR_EACH_OFFSET(at, bits)           \
    for (size_t at##_left = (bits), at = 0; \
         at##_left && (at = VECTOR_BYTES * (size_t)__builtin_ctzl(at##_left), true); at##_left &= at##_left - 1)
