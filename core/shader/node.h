/* What the builder records and the optimiser rewrites: a list of nodes, each named by its place. Private to this
 * folder. */
#pragma once

#include "core/shader/ir.h"

#include <string.h>

enum { MAX_OPERANDS = 8 };

/* The kinds of node, after IrOperation's. Operands are in brackets. */
enum {
    IR_COPY = IR_OPERATION_COUNT,
    IR_PRODUCT_ADD,
    IR_MULTIPLY_SUBTRACT,
    IR_SUBTRACT_PRODUCT,
    IR_MULTIPLY_MULTIPLY,
    IR_ADD_MULTIPLY,
    IR_SUBTRACT_MULTIPLY,
    IR_ADD_ADD,
    IR_CLAMP,
    IR_LESS_OR,
    IR_SELECT_LESS,
    IR_SELECT_BOTH,
    IR_SIN_OF_PRODUCT,
    IR_EXP2_OF_PRODUCT,
    IR_DOT_2,
    IR_DOT_3,
    IR_DOT_4,
    IR_DOT_3_ADD,
    IR_DOT_3_MAX,
    IR_SQUARES_2,
    IR_SQUARES_3,
    IR_LENGTH_3,
    IR_LENGTH_3_SUBTRACT,
    IR_INVERSE_LENGTH_3,
    FORMULA_COUNT,

    NODE_NONE = FORMULA_COUNT,
    NODE_CONSTANT,   /* data: the bits */
    NODE_INPUT,      /* data: which */
    NODE_UNIFORM,    /* data: the word */
    NODE_UNIFORM_AT, /* (index) data, extent: the range of words */
    NODE_LOOKUP,     /* (sampler, s, t, r, lod) data: an IrLod. Its four channels follow it. */
    NODE_CHANNEL,    /* (lookup) */
    NODE_DISCARD,    /* (mask), which the builder leaves out */
    NODE_OUTPUT,     /* (value) data: which */

    /* Only from the builder. */
    NODE_DECLARE,     /* data: the declaration */
    NODE_LOAD,        /* (index) data, extent: the range of variables */
    NODE_STORE,       /* (index, value) likewise */
    NODE_BEGIN_IF,    /* (condition) data: where the other arm begins; extent: where that ends */
    NODE_BEGIN_BLOCK, /* data: whether it is ever left; extent: where it ends */
    NODE_BEGIN_LOOP,  /* likewise */
    NODE_LEAVE,       /* data: the block or loop */

    /* Only after flatten(). See graph.h. */
    NODE_CELL,        /* (first value) */
    NODE_ASSIGN,      /* (cell, value, mask), and after fuse() maybe a second mask */
    NODE_ARRAY,       /* extent: how many rows, all zero */
    NODE_ARRAY_LOAD,  /* (array, index) data, extent: the range of rows */
    NODE_ARRAY_STORE, /* (array, index, value, mask) likewise */
    NODE_OPEN,        /* data: whether it has been closed */
    NODE_NARROW,      /* (mask) data: the OPEN */
    NODE_LOOP,        /* data: the OPEN; extent: the REPEAT */
    NODE_REPEAT,      /* (mask) data: the LOOP */
    NODE_CLOSE,       /* data: the OPEN */
};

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
    uint32_t position; /* of its NODE_DECLARE, or 0 if it is global */
} Declaration;

struct IrBuilder {
    IrStage stage;
    Nodes nodes;
    Declaration *declarations; /* in the order of their variables */
    uint32_t declaration_count, declaration_capacity, variable_count;
    bool takes_derivatives;
    int depth;
    uint32_t open[IR_MAX_NESTING];
};

void nodes_init(Nodes *nodes);
/* Keeps the first cause. */
void nodes_fail(Nodes *nodes, IrStatus status);
/* IR_ZERO once the list has failed. */
IrValue nodes_add(Nodes *nodes, const Node *node);
/* The value that is always there for these bits, if there is one. */
bool find_standard_constant(uint32_t bits, IrValue *value);
/* Whether the node is an operation on constants, and if so its result. */
bool nodes_fold(const Nodes *nodes, const Node *node, uint32_t *bits);

/* Makes room for element `count` of a growing array. NULL if there is no memory, and then the array is as it was. */
void *make_room(void *array, uint32_t count, uint32_t *capacity, size_t element_bytes);

static inline uint32_t float_bits(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}
