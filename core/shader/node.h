/* What the builder records and the optimiser rewrites: a list of nodes, each named by its place. Private to this
 * folder. */
#pragma once

#include "core/compute_stage.h"
#include "core/shader/ir.h"

#include <string.h>

enum { MAX_OPERANDS = 4 };

/* The kinds of node, after IrOperation's. Operands are in brackets. */
enum {
    /* The primitives that no front end needs. */
    IR_COPY = IR_OPERATION_COUNT,
    IR_QUAD_LEFT,
    IR_QUAD_RIGHT,
    IR_QUAD_BOTTOM,
    IR_QUAD_TOP,
    IR_LOWER,
    IR_HIGHER,
    IR_LOGICAL_LEFT,
    IR_LOGICAL_RIGHT,
    IR_ARITHMETIC_RIGHT,
    IR_MULTIPLY_SUBTRACT,
    IR_SUBTRACT_PRODUCT,
    /* What doubles.h makes. */
    IR_ZIP_LOW,
    IR_ZIP_HIGH,
    IR_EVEN_LANES,
    IR_ODD_LANES,
    IR_DOUBLE_FLOOR,
    IR_DOUBLE_TRUNCATE,
    IR_DOUBLE_ROUND,
    IR_DOUBLE_SQRT,
    IR_DOUBLE_ADD,
    IR_DOUBLE_SUBTRACT,
    IR_DOUBLE_MULTIPLY,
    IR_DOUBLE_DIVIDE,
    IR_DOUBLE_LESS,
    IR_DOUBLE_LESS_EQUAL,
    IR_DOUBLE_NOT_EQUAL,
    IR_DOUBLE_FUSED,
    IR_DOUBLE_BITS, /* the same, but that a NaN has every bit set */
    OPERATION_KINDS,

    NODE_NONE = OPERATION_KINDS,
    NODE_CONSTANT,    /* data: the bits */
    NODE_INPUT,       /* data: which */
    NODE_UNIFORM,     /* data: the word */
    NODE_UNIFORM_AT,  /* (index) data, extent: the range of words */
    NODE_BUFFER_WORD, /* (index) data: the buffer */
    NODE_ARGUMENTS,   /* (three values, the rest of the list) */
    NODE_LOOKUP,      /* (sampler, arguments) data: see nodes_read_lookup(). Its four channels follow it.
                       * If `extent` is set, the first channel is sampler_lookup_bytes(). */
    NODE_CHANNEL,     /* (lookup) data: which. One that nothing reads has a count of 0. */
    NODE_CALL,        /* (object, arguments, and after flatten() an effect's mask) data, extent: see node_call_kind().
                       * Its four results follow it, but in the builder only if they are asked for. */
    NODE_RESULT,      /* (call) as NODE_CHANNEL */
    NODE_OUTPUT,      /* (value) data: which */
    NODE_BARRIER,
    /* The builder leaves out the masks of these three. */
    NODE_DISCARD,       /* (mask) */
    NODE_EMIT_VERTEX,   /* (mask) */
    NODE_END_PRIMITIVE, /* (mask) */

    /* Only from the builder. */
    NODE_DECLARE,     /* data: the declaration */
    NODE_LOAD,        /* (index) data, extent: the range of variables */
    NODE_STORE,       /* (index, value) likewise */
    NODE_BEGIN_IF,    /* (condition) data: where the other arm begins; extent: where that ends */
    NODE_BEGIN_BLOCK, /* data: whether it is ever left; extent: where it ends */
    NODE_BEGIN_LOOP,  /* likewise */
    NODE_LEAVE,       /* data: the block or loop */

    /* Only after flatten(). See graph.h. */
    NODE_SIZE,        /* (sampler, level) data: the axis. Both are uniform. */
    NODE_IS_OPAQUE,   /* (sampler), which is uniform */
    NODE_PHI,         /* (first value) data: a PhiRole */
    NODE_ASSIGN,      /* (phi, value, mask) */
    NODE_ARRAY,       /* extent: how many rows, all zero */
    NODE_ARRAY_LOAD,  /* (array, index) data, extent: the range of rows */
    NODE_ARRAY_STORE, /* (array, index, value, mask) likewise */
    NODE_OPEN,        /* data: whether it has been closed */
    NODE_NARROW,      /* (mask) data: the OPEN */
    NODE_LOOP,        /* data: the OPEN; extent: the REPEAT */
    NODE_REPEAT,      /* (mask, a scalar that must be true too) data: the LOOP */
    NODE_CUT,         /* (mask) data: the LOOP, whose limit these lanes have met */
    NODE_CLOSE,       /* data: the OPEN */

    /* Only in variants. */
    NODE_WORD,         /* data: a word of the snapshot; extent: 1 + its place among the conditions, or 0 */
    NODE_SAMPLER_WORD, /* data: an offset in the Sampler whose number is `extent` */
    NODE_TEXELS,       /* (index) a word of the first level of sampler `extent`.
                        * Even rubbish must give an index that is inside. */
    NODE_SPREAD,       /* (scalar) the same as a row, for a lookup */
    NODE_UNIFORM_QUAD, /* (index) for each quad, four uniforms from word `data` + the index of its first lane */
    NODE_BYTES,        /* (four floats, at most 255) rounded, held at zero, and joined into a word */
    NODE_STORAGE_SIZE, /* extent: the storage buffer, or IR_SHARED */
    NODE_STORAGE_WORD, /* (index) likewise. The index is at most four words past the end. */
};

typedef enum {
    PHI_EXIT,      /* collects a value from the lanes that leave a block or loop */
    PHI_CARRIED,   /* takes a value round a loop */
    PHI_LOOP_MASK, /* likewise, for the lanes that are still in the loop */
} PhiRole;

/* A geometry shader's input is this, plus 4 * OUTPUT_COUNT * the vertex, plus that vertex's output. */
enum { INPUT_OF_VERTEX = IR_INPUT_SAMPLE_MASK + 4 };

/* How often a value has to be computed. */
typedef enum {
    RATE_CONSTANT,
    RATE_UNIFORM, /* once for a snapshot */
    RATE_SCALAR,  /* once for a batch, like the counter of a loop */
    RATE_ROW,     /* for each lane */
} Rate;

typedef struct {
    uint8_t kind;
    uint8_t count; /* of operands */
    uint8_t rate;
    bool stays_row; /* even if it is the same in all lanes */
    uint32_t data, extent;
    IrValue operand[MAX_OPERANDS];
    uint32_t scope; /* the OPEN whose CLOSE spoils the value, or 0 */
} Node;

/* It starts with IR_ZERO, IR_TRUE and IR_ONE. */
typedef struct {
    Node *at;
    uint32_t count, capacity;
    IrStatus status;
} Nodes;

typedef struct {
    IrVariables variables;
    uint32_t position; /* of its NODE_DECLARE */
} Declaration;

struct IrBuilder {
    IrStage stage;
    Nodes nodes;
    Declaration *declarations; /* in the order of their variables */
    uint32_t declaration_count, declaration_capacity, variable_count;
    uint64_t kept_varyings;
    WorkGroupShape work_group;
    bool takes_derivatives, has_effects, allows_quotients;
    int depth;
    uint32_t open[IR_MAX_NESTING];
};

void nodes_init(Nodes *nodes);
/* Keeps the first cause. */
void nodes_fail(Nodes *nodes, IrStatus status);
/* IR_ZERO once the list has failed. */
IrValue nodes_add(Nodes *nodes, const Node *node);
/* Reorders the list, given each node's new place. */
void nodes_move(Nodes *nodes, const IrValue *places);
/* The value that is always there for these bits, if there is one. */
bool find_standard_constant(uint32_t bits, IrValue *value);
/* Whether the node is an operation on constants, and if so its result. */
bool nodes_fold(const Nodes *nodes, const Node *node, uint32_t *bits);

/* Whether the node's lanes differ even if those of its operands do not. */
static inline bool node_zips(const Node *node)
{
    return node->kind == IR_ZIP_LOW || node->kind == IR_ZIP_HIGH;
}

/* Whether the value is in memory from the start. */
static inline bool node_is_leaf(const Node *node)
{
    return node->kind == NODE_CONSTANT || node->kind == NODE_INPUT || node->kind == NODE_UNIFORM ||
           node->kind == NODE_WORD;
}

/* Whether the node is one value that depends on nothing but its operands and the snapshot. */
static inline bool node_is_pure(const Node *node)
{
    return (node->kind < OPERATION_KINDS && node->kind != IR_COPY) ||
           (node->kind >= NODE_CONSTANT && node->kind <= NODE_BUFFER_WORD) ||
           (node->kind >= NODE_WORD && node->kind <= NODE_STORAGE_SIZE);
}

/* Whether the node's `data` names another node. */
static inline bool node_has_partner(const Node *node)
{
    return node->kind >= NODE_NARROW && node->kind <= NODE_CLOSE;
}

/* builder.c: folds the node, or records it. */
IrValue builder_add(void *builder, Node node);

/* Has `add` make a list of NODE_ARGUMENTS. The list ends where all the rest are IR_ZERO. */
IrValue nodes_add_list(const IrValue *values, int count, IrValue (*add)(void *owner, Node node), void *owner);
void nodes_read_list(const Nodes *nodes, IrValue list, IrValue *values, int count);

/* What the optimiser may do with a call. */
typedef enum {
    CALL_PURE = 0,         /* it gives the same all through a batch, so it is shared, moved, and dropped if dead */
    CALL_READ = 1,         /* likewise, but never past an effect or a barrier */
    CALL_EFFECT = 2,       /* it keeps its place, and is told which lanes execute it */
    CALL_IGNORES_LANE = 4, /* add this if equal operands give equal results in all lanes: scalars then give scalars */
    CALL_OF_SNAPSHOT = 8,  /* and this if it reads nothing but the snapshot: uniforms then give uniforms */
    CALL_STAYS_IN_BATCH = 16, /* add this to an effect that writes only the batch */
} CallTraits;

typedef struct {
    uint8_t kernel, traits;
    uint32_t immediate;
} CallKind;

static inline Node call_to_node(CallKind kind, IrValue object, IrValue arguments)
{
    return (Node){NODE_CALL, 2, .data = kind.immediate, kind.kernel | kind.traits << 8, {object, arguments}};
}

static inline CallKind node_call_kind(const Node *node)
{
    return (CallKind){(uint8_t)node->extent, (uint8_t)(node->extent >> 8), node->data};
}

/* Whether the node is a call with any of these traits. */
static inline bool node_is_call(const Node *node, CallTraits traits)
{
    return node->kind == NODE_CALL && node_call_kind(node).traits & traits;
}

static inline bool node_writes_memory(const Node *node)
{
    return node_is_call(node, CALL_EFFECT) && !node_is_call(node, CALL_STAYS_IN_BATCH);
}

/* A lookup's arguments, in the order of its list. */
enum { LOOKUP_VALUES = 15 };
IrValue *lookup_argument(IrLookup *lookup, int number);
/* Has `add` make the list, and returns the NODE_LOOKUP. */
Node lookup_to_node(IrLookup lookup, IrValue (*add)(void *owner, Node node), void *owner);
IrLookup nodes_read_lookup(const Nodes *nodes, const Node *node);

typedef struct {
    uint8_t operands, cost;
    bool is_primitive;
} OperationInfo;

extern const OperationInfo operation_info[OPERATION_KINDS];

/* Makes room for element `count` of a growing array. NULL if there is no memory, and then the array is as it was. */
void *make_room(void *array, uint32_t count, uint32_t *capacity, size_t element_bytes);

static inline uint32_t float_bits(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}
