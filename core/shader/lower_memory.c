/* Instruction selection for the nodes that reach memory through an index. */
#include "core/shader/lowering.h"
#include "core/shader/memory.h"

/* ---- Computed indices ---- */

static JitValue clamped_index(Lowering *l, IrValue index, uint32_t count)
{
    JitValue at_least_zero = compute(l, JIT_INT_MAX, value_of(l, index), value_of(l, IR_ZERO));
    return compute(l, JIT_INT_MIN, at_least_zero, jit_constant(l->jit, count - 1));
}

static void load_words(Lowering *l, JitValue result, JitAddress first, JitValue index)
{
    if (result.is_wide)
        jit_gather(l->jit, result, first, index);
    else
        jit_load(l->jit, result, first, index);
}

static void load_buffer_word(Lowering *l, JitValue result, const Node *node)
{
    JitAddress view = address_of(buffer_location(l->allocator->shader, node->data), false);
    JitValue last = jit_word(l->jit, (JitAddress){view.base, view.offset + offsetof(BufferView, last)});
    JitValue index = compute(l, JIT_UINT_MIN, value_of(l, node->operand[0]), last);
    jit_point(l->jit, view);
    load_words(l, result, (JitAddress){JIT_POINTER, 0}, index);
}

/* The first row that an access may reach, and how many words after that its element is, unless that is constant. */
static JitAddress locate_element(Lowering *l, const Node *node, JitValue *words)
{
    const Node *index = &l->nodes[node->operand[1]];
    uint32_t row = node->data;
    *words = none;
    if (index->kind == NODE_CONSTANT)
        row += clamp_int((int32_t)index->data, 0, (int)node->extent - 1);
    else
        *words = compute(l, JIT_LOGICAL_LEFT, clamped_index(l, node->operand[1], node->extent),
                         jit_constant(l->jit, __builtin_ctz(TS_BATCH)));
    return address_of(l->allocator->of[node->operand[0]].location + row * sizeof(Row), true);
}

static void load_element(Lowering *l, JitValue result, const Node *node)
{
    JitValue words;
    JitAddress first = locate_element(l, node, &words);
    if (!words.is_wide) {
        jit_load(l->jit, result, first, words);
        return;
    }
    first.base = ARGUMENT_SCRATCH;
    jit_gather(l->jit, result, first, compute(l, JIT_INT_ADD, words, lane_numbers(l)));
}

void lower_array_store(Lowering *l, const Node *node)
{
    JitValue words, value = value_of(l, node->operand[2]);
    JitAddress first = locate_element(l, node, &words);
    if (node->operand[3] != IR_TRUE) {
        JitValue old = jit_variable(l->jit, true), mixed = jit_variable(l->jit, true);
        jit_load(l->jit, old, first, words);
        jit_compute(l->jit, JIT_SELECT, mixed, value_of(l, node->operand[3]), value, old);
        value = mixed;
    }
    jit_store_row(l->jit, first, words, value);
}

void lower_array(Lowering *l, IrValue array)
{
    Location first = allocate_value(l->allocator, array);
    for (uint32_t row = 0; row < l->nodes[array].extent; row++)
        jit_store_row(l->jit, address_of(first + row * sizeof(Row), true), none, value_of(l, IR_ZERO));
}

/* ---- Textures ---- */

static JitValue first_of_quad(Lowering *l, JitValue value)
{
    return compute(l, JIT_QUAD_LEFT, compute(l, JIT_QUAD_BOTTOM, value, none), none);
}

static void point_to_sampler(Lowering *l, uint32_t number)
{
    jit_point(l->jit, (JitAddress){ARGUMENT_FRAME, offsetof(Frame, samplers)});
    jit_point(l->jit, (JitAddress){JIT_POINTER, number * sizeof(Sampler *)});
}

static void load_sampler_word(Lowering *l, JitValue result, const Node *node)
{
    JitValue word = jit_variable(l->jit, false);
    point_to_sampler(l, node->extent);
    jit_load(l->jit, word, (JitAddress){JIT_POINTER, node->data}, none);
    jit_compute(l->jit, JIT_COPY, result, word, none, none);
}

/* A tile reads a short piece of many rows, which the CPU does not foresee. This reaches into the next two tiles. */
enum { PREFETCHED_BYTES = TS_TILE_SIZE * 3 / 2 * sizeof(uint32_t) };

/* Drawing at 1:1, each four lanes read neighbours, and one load does for them. Only otherwise is there a gather, which
 * takes several times as long. An image is padded, so the loads are safe either way. */
static void load_texels(Lowering *l, JitValue result, const Node *node)
{
    JitValue index = value_of(l, node->operand[0]);
    JitValue start = compute(l, JIT_INT_SUBTRACT, index, lane_numbers(l));
    /* Lanes 0 to 3 are compared with lanes 0, 2, 0 and 2, which is enough to link them all. */
    JitValue is_scattered = compute(l, JIT_XOR, start, compute(l, JIT_EVEN_LANES, start, start));
    JitLabel done = jit_label(l->jit);
    point_to_sampler(l, node->extent);
    jit_point(l->jit, (JitAddress){JIT_POINTER, offsetof(Sampler, levels.origin)});
    jit_prefetch(l->jit, (JitAddress){JIT_POINTER, PREFETCHED_BYTES}, index);
    jit_load_quads(l->jit, result, (JitAddress){JIT_POINTER, 0}, index);
    jit_skip(l->jit, done, is_scattered);
    jit_gather(l->jit, result, (JitAddress){JIT_POINTER, 0}, index);
    jit_place_label(l->jit, done);
}

/* ---- Storage ---- */

static JitAddress point_to_storage(Lowering *l, uint32_t object, uint32_t member)
{
    if (object == IR_SHARED)
        return (JitAddress){ARGUMENT_FRAME, offsetof(Frame, shared) + member};
    jit_point(l->jit, (JitAddress){ARGUMENT_FRAME, offsetof(Frame, storage)});
    return (JitAddress){JIT_POINTER, object * sizeof(StorageView) + member};
}

static void load_storage_size(Lowering *l, JitValue result, const Node *node)
{
    JitValue word = jit_variable(l->jit, false);
    jit_load(l->jit, word, point_to_storage(l, node->extent, offsetof(StorageView, count)), none);
    jit_compute(l->jit, JIT_COPY, result, word, none, none);
}

/* As with texels, one load does for four lanes that read neighbours; and here also for four that read the same word. */
static void load_storage_word(Lowering *l, JitValue result, const Node *node)
{
    const JitAddress words = {JIT_POINTER, 0};
    JitValue index = value_of(l, node->operand[0]), loaded = jit_variable(l->jit, index.is_wide);
    jit_point(l->jit, point_to_storage(l, node->extent, offsetof(StorageView, words)));
    if (!index.is_wide) {
        jit_load(l->jit, loaded, words, index);
        jit_compute(l->jit, JIT_COPY, result, loaded, none, none);
        return;
    }
    JitValue distance = compute(l, JIT_INT_SUBTRACT, index, first_of_quad(l, index));
    JitValue is_same = compute(l, JIT_INT_EQUAL, distance, value_of(l, IR_ZERO));
    JitValue is_next =
        compute(l, JIT_INT_EQUAL, distance, compute(l, JIT_AND, lane_numbers(l), jit_constant(l->jit, 3)));
    JitValue is_scattered = compute(l, JIT_XOR, compute(l, JIT_OR, is_same, is_next), value_of(l, IR_TRUE));
    JitLabel done = jit_label(l->jit);
    jit_load_quads(l->jit, loaded, words, index);
    jit_compute(l->jit, JIT_SELECT, result, is_same, first_of_quad(l, loaded), loaded);
    jit_skip(l->jit, done, is_scattered);
    jit_gather(l->jit, result, words, index);
    jit_place_label(l->jit, done);
}

/* As pack_colors() does it. Narrowing leaves each quad's bytes channel by channel, and a shuffle transposes them. */
static void join_bytes(Lowering *l, JitValue result, const Node *node)
{
    JitValue code[4], order[4];
    for (uint32_t i = 0; i < 4; i++) {
        code[i] = compute(l, JIT_ROUND_TO_INT, value_of(l, node->operand[i]), none);
        order[i] = jit_constant(l->jit, 0x0C080400 + i * 0x01010101);
    }
    JitValue bytes = compute(l, JIT_NARROW_SHORTS, compute(l, JIT_NARROW_WORDS, code[0], code[1]),
                             compute(l, JIT_NARROW_WORDS, code[2], code[3]));
    JitValue transposed = compute(l, JIT_ZIP_LOW, compute(l, JIT_ZIP_LOW, order[0], order[2]),
                                  compute(l, JIT_ZIP_LOW, order[1], order[3]));
    jit_compute(l->jit, JIT_SHUFFLE_BYTES, result, bytes, transposed, none);
}

void lower_load(Lowering *l, JitValue result, const Node *node)
{
    if (node->kind == NODE_UNIFORM_AT)
        load_words(l, result, address_of(uniform_location(l->allocator->shader, node->data), false),
                   clamped_index(l, node->operand[0], node->extent));
    else if (node->kind == NODE_UNIFORM_QUAD)
        jit_load_quads(l->jit, result, address_of(uniform_location(l->allocator->shader, node->data), false),
                       value_of(l, node->operand[0]));
    else if (node->kind == NODE_SPREAD)
        jit_compute(l->jit, JIT_COPY, result, value_of(l, node->operand[0]), none, none);
    else if (node->kind == NODE_BUFFER_WORD)
        load_buffer_word(l, result, node);
    else if (node->kind == NODE_SAMPLER_WORD)
        load_sampler_word(l, result, node);
    else if (node->kind == NODE_TEXELS)
        load_texels(l, result, node);
    else if (node->kind == NODE_STORAGE_SIZE)
        load_storage_size(l, result, node);
    else if (node->kind == NODE_STORAGE_WORD)
        load_storage_word(l, result, node);
    else if (node->kind == NODE_BYTES)
        join_bytes(l, result, node);
    else
        load_element(l, result, node);
}
