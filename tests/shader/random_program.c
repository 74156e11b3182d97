/* Writes random programs. */
#include "core/shader/doubles.h"
#include "core/shader/memory.h"
#include "tests/shader/harness.h"

#include <math.h>
#include <string.h>

enum { MAX_DEPTH = 4, MAX_SCOPE = 64, SCRATCH_IN_USE = 640 << 10 };

typedef struct {
    Random random;
    IrBuilder *ir;
    bool is_wild, looks_up, has_effects;
    IrVariables arrays[MAX_SCOPE]; /* those in scope; most have one element */
    IrValue counters[MAX_DEPTH + 1];
    IrLabel labels[2 * MAX_DEPTH + 2];
    int array_count, counter_count, label_count;
} Writer;

static int below(Writer *w, int count)
{
    return random_int(&w->random, 0, count - 1);
}

static IrValue number(Writer *w, int depth);

static IrValue integer(Writer *w)
{
    if (w->counter_count && below(w, 2))
        return w->counters[below(w, w->counter_count)];
    if (below(w, 6) == 0) {
        IrOperation operation = random_int(&w->random, IR_INT_ADD, IR_XOR);
        IrValue a = integer(w);
        return ir_binary(w->ir, operation, a, integer(w));
    }
    return below(w, 2) ? ir_int(w->ir, below(w, 10) - 1) : ir_unary(w->ir, IR_FLOAT_TO_INT, number(w, 0));
}

static IrValue truth(Writer *w, int depth)
{
    static const IrOperation comparisons[] = {IR_LESS, IR_LESS, IR_LESS, IR_LESS_EQUAL, IR_EQUAL, IR_NOT_EQUAL};
    static const IrOperation logic[] = {IR_AND, IR_OR, IR_OR, IR_XOR, IR_AND_NOT};
    int choice = depth > 0 ? below(w, 5) : 4;
    if (choice == 0)
        return ir_unary(w->ir, IR_NOT, truth(w, depth - 1));
    IrValue a = choice == 1 ? truth(w, depth - 1) : number(w, depth);
    IrValue b = choice == 1 ? truth(w, depth - 1) : number(w, 0);
    return ir_binary(w->ir, choice == 1 ? RANDOM_PICK(&w->random, logic) : RANDOM_PICK(&w->random, comparisons), a, b);
}

/* One of the lane's own words, from the first four. The last is for atomics. */
static IrValue own_word(Writer *w, bool is_last)
{
    IrValue word = is_last ? ir_int(w->ir, OWN_WORDS - 1) : ir_binary(w->ir, IR_AND, integer(w), ir_int(w->ir, 3));
    return ir_binary(w->ir, IR_INT_ADD, ir_input(w->ir, 4 * (VARYING_GENERIC + 1)), word);
}

static IrValue word_from_memory(Writer *w)
{
    int choice = below(w, 4);
    IrCall call = {choice ? IR_CALL_LOAD : IR_CALL_ATOMIC, .operand = {own_word(w, choice == 0)}};
    if (choice == 0) {
        call.operand[1] = ir_int(w->ir, 1 + below(w, 3));
    } else if (choice == 1) { /* from the uniforms, or in some lanes from a buffer that there is not */
        IrValue more = below(w, 2) ? IR_ZERO : ir_binary(w->ir, IR_AND, integer(w), ir_int(w->ir, 6));
        call.object = ir_binary(w->ir, IR_OR, more, ir_int(w->ir, 1));
        call.operand[0] = integer(w);
    }
    IrValue words[IR_CALL_RESULTS];
    ir_call(w->ir, &call, words);
    if (choice == 0)
        return ir_unary(w->ir, IR_INT_TO_FLOAT, words[0]);
    return below(w, 2) ? words[below(w, 4)] : ir_binary(w->ir, IR_ADD, words[0], words[2]);
}

static void store_to_memory(Writer *w)
{
    IrCall call = {IR_CALL_STORE, below(w, 2) ? 15 : 1 + below(w, 15), .operand = {own_word(w, false)}};
    FOR_EACH_BIT (i, call.immediate)
        call.operand[1 + i] = ir_unary(w->ir, IR_FLOAT_BITS, number(w, below(w, 2)));
    ir_call(w->ir, &call, NULL);
}

/* Several neighbouring words, as from an array of vectors. The range may end with the last uniform. */
static IrValue from_uniform_array(Writer *w)
{
    enum { RANGE = 5, MOST_WORDS = 7 };
    IrValue index = integer(w), words[MOST_WORDS], sum = IR_ZERO;
    int count = 1 + below(w, MOST_WORDS), first = below(w, TEST_UNIFORMS - RANGE - count + 2);
    for (int i = 0; i < count; i++)
        words[i] = ir_uniform_at(w->ir, first + i, RANGE, index);
    for (int i = 0; i < count; i++)
        sum = below(w, 8) ? ir_multiply_add(w->ir, sum, ir_float(w->ir, 0.5f), words[i]) : sum;
    return sum;
}

static IrValue leaf(Writer *w)
{
    if (w->has_effects && below(w, 12) == 0)
        return word_from_memory(w);
    IrVariables array = w->arrays[below(w, w->array_count)];
    switch (below(w, 13)) {
    case 12:
        return ir_buffer_word(w->ir, array.count != 2, 2, integer(w));
    case 0:
        return ir_float(w->ir, (float)(below(w, 9) - 3) / 2);
    case 1:
        return ir_uniform(w->ir, below(w, TEST_UNIFORMS));
    case 2:
        return below(w, 2) ? from_uniform_array(w) : ir_unary(w->ir, IR_INT_TO_FLOAT, integer(w));
    case 3:
    case 4:
    case 5:
        return ir_input(w->ir, 4 * VARYING_GENERIC + below(w, 4));
    default:
        return ir_load_at(w->ir, array, array.count > 1 ? integer(w) : IR_ZERO);
    }
}

static IrValue sum_of_products(Writer *w)
{
    int kind = below(w, 3);
    IrValue sum = IR_ZERO;
    for (int terms = 2 + below(w, 3); terms > 0; terms--) {
        IrValue a = leaf(w), b = kind == 0 ? a : kind == 1 ? ir_uniform(w->ir, terms) : leaf(w);
        sum = ir_binary(w->ir, IR_ADD, sum, ir_binary(w->ir, IR_MULTIPLY, a, b));
    }
    return kind == 0 && below(w, 2) ? ir_unary(w->ir, IR_SQRT, sum) : sum;
}

static IrValue texel(Writer *w, int depth)
{
    IrLookup lookup = {.operation = w->is_wild ? below(w, LOOKUP_SIZE + 1) : LOOKUP_LEVEL};
    bool takes_integers = lookup.operation >= LOOKUP_FETCH;
    lookup.sampler =
        below(w, 8) ? ir_int(w->ir, below(w, TEST_SAMPLERS)) : ir_binary(w->ir, IR_AND, integer(w), ir_int(w->ir, 1));
    for (int i = 0; i < 3; i++) {
        lookup.coordinate[i] = takes_integers ? integer(w) : number(w, depth * (i == 0));
        lookup.gradient[0][i] = lookup.operation == LOOKUP_GRADIENTS ? leaf(w) : IR_ZERO;
    }
    lookup.reference = leaf(w);
    lookup.level = below(w, 2) ? IR_ZERO : takes_integers ? integer(w) : ir_uniform(w->ir, 0);
    IrValue color[4];
    ir_lookup(w->ir, &lookup, color);
    return ir_binary(w->ir, IR_MULTIPLY, color[below(w, 4)], ir_float(w->ir, 0.75f));
}

/* Any operation at all, but that a select needs a boolean. */
static IrValue wild_operation(Writer *w, IrValue a, int depth)
{
    IrOperation operation = below(w, IR_SELECT);
    /* Only these see the bits of a NaN, which differ between CPUs. */
    bool sees_bits = operation >= IR_INT_ADD || (operation >= IR_INT_TO_FLOAT && operation <= IR_NOT);
    IrValue b = operation < IR_ADD ? IR_ZERO : number(w, depth);
    if (sees_bits) {
        a = ir_unary(w->ir, IR_FLOAT_BITS, a);
        b = ir_unary(w->ir, IR_FLOAT_BITS, b);
    }
    IrValue result = operation < IR_ADD ? ir_unary(w->ir, operation, a) : ir_binary(w->ir, operation, a, b);
    return ir_binary(w->ir, IR_ADD, result, ir_unary(w->ir, IR_INT_TO_FLOAT, ir_unary(w->ir, IR_FLOAT_BITS, result)));
}

static IrDouble double_number(Writer *w, int depth)
{
    static const IrOperation operations[] = {IR_FLOOR,    IR_TRUNCATE, IR_ROUND,  IR_SQRT,        IR_ADD,
                                             IR_SUBTRACT, IR_MULTIPLY, IR_DIVIDE, IR_MULTIPLY_ADD};
    if (depth == 0) {
        IrValue low = integer(w);
        return (IrDouble){low, ir_unary(w->ir, IR_FLOAT_BITS, ir_unary(w->ir, IR_ABS, leaf(w)))};
    }
    IrDouble operands[3];
    for (int i = 0; i < COUNT_OF(operands); i++)
        operands[i] = double_number(w, below(w, depth));
    return ir_double(w->ir, RANDOM_PICK(&w->random, operations), operands);
}

/* A small number that depends on all the bits of a double, or on a comparison. */
static IrValue number_from_doubles(Writer *w)
{
    static const IrOperation comparisons[] = {IR_LESS, IR_LESS_EQUAL, IR_NOT_EQUAL};
    IrDouble x[2] = {double_number(w, 1 + below(w, 2))};
    x[1] = double_number(w, 0);
    IrValue bits = below(w, 3) ? ir_binary(w->ir, IR_INT_ADD, x[0].low, x[0].high)
                               : ir_double(w->ir, RANDOM_PICK(&w->random, comparisons), x).low;
    bits = ir_binary(w->ir, IR_INT_MULTIPLY, bits, ir_bits(w->ir, 0x9E3779B1));
    return ir_unary(w->ir, IR_INT_TO_FLOAT, ir_binary(w->ir, IR_INT_SHIFT_RIGHT, bits, ir_int(w->ir, 29)));
}

static IrValue number(Writer *w, int depth)
{
    static const IrOperation unary[] = {IR_NEGATE, IR_NEGATE, IR_ABS,  IR_FLOOR,       IR_FRACT,
                                        IR_SIN,    IR_ROUND,  IR_EXP2, IR_DERIVATIVE_X};
    static const IrOperation binary[] = {IR_ADD, IR_ADD, IR_SUBTRACT, IR_MULTIPLY, IR_MULTIPLY, IR_MIN, IR_MAX, IR_POW};
    int choice = depth > 0 ? below(w, 12) : 0;
    if (choice < 2)
        return leaf(w);
    if (choice == 2)
        return below(w, 4) ? sum_of_products(w) : number_from_doubles(w);
    if (choice == 10 && w->looks_up)
        return texel(w, depth - 1);
    IrValue a = number(w, depth - 1);
    if (choice == 6 && w->is_wild)
        return wild_operation(w, a, depth - 1);
    if (choice < 5)
        return ir_unary(w->ir, unary[below(w, COUNT_OF(unary) - !w->is_wild)], a);
    IrValue b = number(w, depth - 1);
    if (choice == 5)
        return ir_select(w->ir, truth(w, depth - 1), a, b);
    if (choice == 11)
        return ir_multiply_add(w->ir, a, b, number(w, depth - 1));
    return ir_binary(w->ir, RANDOM_PICK(&w->random, binary), a, b);
}

static void statements(Writer *w, int depth);

static void leave_if(Writer *w, IrValue condition, IrLabel label)
{
    ir_begin_if(w->ir, condition);
    ir_leave(w->ir, label);
    ir_end(w->ir);
}

static void block(Writer *w, int depth)
{
    w->labels[w->label_count++] = ir_begin_block(w->ir);
    statements(w, depth);
    w->label_count--;
    ir_end(w->ir);
}

static void loop(Writer *w, int depth)
{
    uint32_t counter = ir_variables(w->ir, 1).first;
    IrValue limit = ir_binary(w->ir, IR_INT_MIN, integer(w), ir_int(w->ir, 4));
    if (w->counter_count == 0 && below(w, 8) == 0) /* too long to unroll */
        limit = ir_binary(w->ir, IR_INT_ADD, ir_binary(w->ir, IR_INT_MAX, limit, IR_ZERO), ir_int(w->ir, 70));
    IrLabel label = w->labels[w->label_count++] = ir_begin_loop(w->ir);
    IrValue i = w->counters[w->counter_count++] = ir_load(w->ir, counter);
    leave_if(w, ir_unary(w->ir, IR_NOT, ir_binary(w->ir, IR_INT_LESS, i, limit)), label);
    block(w, depth);
    ir_store(w->ir, counter, ir_binary(w->ir, IR_INT_ADD, i, ir_int(w->ir, 1)));
    w->counter_count--;
    w->label_count--;
    ir_end(w->ir);
}

static void branch(Writer *w, int depth)
{
    ir_begin_if(w->ir, truth(w, 1));
    statements(w, depth);
    if (below(w, 2)) {
        ir_else(w->ir);
        statements(w, depth);
    }
    ir_end(w->ir);
}

static void statement(Writer *w, int depth)
{
    static void (*const constructs[])(Writer *, int) = {branch, branch, loop, loop, block};
    int choice = below(w, 24);
    if (choice < 8 && depth > 0) {
        RANDOM_PICK(&w->random, constructs)(w, depth - 1);
    } else if (choice == 8) {
        w->arrays[w->array_count++] = ir_variables(w->ir, 1 + below(w, 6));
    } else if (choice > 8 && choice < 13 && w->label_count) {
        IrLabel label = w->labels[below(w, w->label_count)];
        leave_if(w, below(w, 4) ? truth(w, 1) : IR_TRUE, label);
    } else if (choice > 20 && w->has_effects) {
        store_to_memory(w);
    } else if (choice == 13 && below(w, 4) == 0) {
        ir_begin_if(w->ir, truth(w, 0));
        ir_discard(w->ir);
        ir_end(w->ir);
    } else {
        IrVariables array = w->arrays[below(w, w->array_count)];
        IrValue index = array.count > 1 ? integer(w) : IR_ZERO;
        ir_store_at(w->ir, array, index, number(w, below(w, 4)));
    }
}

static void statements(Writer *w, int depth)
{
    int array_count = w->array_count;
    for (int count = 1 + below(w, 5); count > 0; count--)
        statement(w, depth);
    w->array_count = array_count;
}

/* The kind whose lookups are inlined. */
static TestTexture nearest_texture(Random *random)
{
    TestTexture texture = {.state = plain_state(SHAPE_2D)};
    texture.state.magnifies_linearly = texture.state.minifies_linearly = false;
    texture.state.mipmap = MIPMAP_NONE;
    texture.state.wrap[1] = WRAP_CLAMP_TO_EDGE;
    create_levels(&texture, FORMAT_RGBA8, (int[]){7, 5, 1});
    fill_randomly(random, texture.images[0]);
    return texture;
}

IrBuilder *random_program(Harness *harness, uint64_t seed, bool is_wild)
{
    Writer w = {{seed}, ir_create(IR_FRAGMENT), .is_wild = is_wild, .looks_up = seed % 2, .has_effects = seed % 7 < 3};
    for (; w.array_count < 5; w.array_count++)
        w.arrays[w.array_count] = ir_variables(w.ir, w.array_count < 4 ? 1 : 6);
    for (int i = 0; i < 3; i++)
        statements(&w, MAX_DEPTH);
    for (int c = 0; c < 4; c++)
        ir_output(w.ir, IR_OUTPUT_COLOR + c, ir_load(w.ir, w.arrays[c].first));

    for (int i = 0; i < TEST_SAMPLERS && w.looks_up; i++)
        harness_set_texture(harness, i,
                            seed % 8 == 1 + 2 * (unsigned)i ? nearest_texture(&w.random) : random_texture(&w.random));
    /* Runs of like lanes make whole vectors skip branches. */
    random_floats(&w.random, harness->uniforms, TEST_UNIFORMS, -2, 4);
    for (int c = 0; c < 4; c++) {
        float *lanes = harness->fragments.varying[VARYING_GENERIC][c].lane;
        for (int lane = 0; lane < TS_BATCH; lane++)
            lanes[lane] = lane && below(&w, 1 + 8 * c) ? lanes[lane - 1] : random_float(&w.random, -2, 4);
    }
    for (uint32_t lane = 0; lane < TS_BATCH; lane++)
        memcpy(&harness->fragments.varying[VARYING_GENERIC + 1][0].lane[lane], &(uint32_t){lane * OWN_WORDS},
               sizeof lane);
    return w.ir;
}

uint64_t hash_of_run(Harness *harness, int count, int rubbish)
{
    memset(harness->scratch, rubbish, SCRATCH_IN_USE);
    memset(harness->own_words, 0, sizeof harness->own_words);
    harness_run(harness, count);
    uint64_t hash = 0;
    for (int i = 0; i < TS_BATCH * OWN_WORDS; i++)
        hash = (hash ^ harness->own_words[i / OWN_WORDS][i % OWN_WORDS]) * 0x100000001B3;
    for (int i = 0; i < 4 * count; i++) {
        float value = harness->fragments.color[0][i % 4].lane[i / 4];
        uint32_t bits;
        memcpy(&bits, &value, sizeof bits);
        hash = (hash ^ (!harness->fragments.alive[i / 4] ? 1 : isnan(value) ? 2 : bits)) * 0x100000001B3 + 1;
    }
    return hash;
}
