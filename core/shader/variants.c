/* Tiers. Every routine starts on the executor, so linking and the first frame wait for nothing. The worker whose batch
 * makes it hot generates a variant for that batch's snapshot, while the others carry on. Heat is counted for the
 * routine and not for each key, so a key's chance of a variant is its share of the work. */
#include "core/pipeline/routines.h"
#include "core/shader/variant.h"

#include <stdio.h>
#include <stdlib.h>

/* By then the executor has lost about half the time that generating code takes, and most programs go on drawing. */
enum { HOT_BATCHES = 64, ITERATIONS_IN_A_BATCH = 8 };
/* The last is the general one. */
enum { MAX_VARIANTS = 24 };

/* ---- The source ---- */

enum { GIVES_BOOLEAN = 1, USED_AS_BOOLEAN = 2 };

static bool is_logic(int kind)
{
    return kind == IR_AND || kind == IR_AND_NOT || kind == IR_OR || kind == IR_NOT;
}

static bool is_comparison(int kind)
{
    return (kind >= IR_LESS && kind <= IR_NOT_EQUAL) || kind == IR_INT_LESS || kind == IR_INT_EQUAL ||
           kind == IR_UINT_LESS;
}

/* Values have no types, so a boolean is known by how it is made or used. */
static void find_booleans(const Nodes *nodes, uint8_t *flags)
{
    for (IrValue i = 0; i < nodes->count; i++) {
        const Node *node = &nodes->at[i];
        bool is_boolean = is_logic(node->kind);
        for (int k = 0; k < node->count; k++)
            is_boolean &= flags[node->operand[k]] & GIVES_BOOLEAN;
        flags[i] = is_boolean || is_comparison(node->kind) ? GIVES_BOOLEAN : 0;
    }
    for (IrValue i = nodes->count; i-- > 0;) {
        const Node *node = &nodes->at[i];
        if (node->kind == IR_SELECT || node->kind == NODE_NARROW || node->kind == NODE_DISCARD)
            flags[node->operand[0]] |= USED_AS_BOOLEAN;
        for (int k = 0; k < node->count && is_logic(node->kind) && flags[i] & USED_AS_BOOLEAN; k++)
            flags[node->operand[k]] |= USED_AS_BOOLEAN;
    }
}

static void note_sampler(Variants *variants, const Node *sampler)
{
    if (sampler->kind == NODE_CONSTANT && keyed_sampler(variants, sampler->data) < 0 &&
        variants->sampler_count < MAX_KEYED_SAMPLERS)
        variants->sampler[variants->sampler_count++] = sampler->data;
}

static void note_condition(Variants *variants, Node *word)
{
    if (word->kind != NODE_WORD || word->extent || variants->condition_count == MAX_CONDITIONS)
        return;
    variants->condition[variants->condition_count++] = word->data;
    word->extent = variants->condition_count;
}

/* What the prologue computes is, to a variant, just a word of the snapshot. */
static void find_keys(Variants *variants, const Allocator *allocator, const uint8_t *flags)
{
    Nodes *nodes = &variants->source;
    for (IrValue i = 0; i < nodes->count; i++) {
        Node *node = &nodes->at[i];
        if (node->rate == RATE_UNIFORM && node->kind != NODE_ARGUMENTS)
            *node = (Node){NODE_WORD, .rate = RATE_UNIFORM, .data = allocator->of[i].location / sizeof(uint32_t)};
        for (int k = 0; k < node->count; k++)
            if (flags[node->operand[k]])
                note_condition(variants, &nodes->at[node->operand[k]]);
        if (node->kind == NODE_LOOKUP)
            note_sampler(variants, &nodes->at[node->operand[0]]);
    }
}

void variants_keep_source(Routine *routine, const Allocator *allocator, const Settings *settings)
{
    Variants *variants = &routine->variants;
    Nodes *nodes = allocator->nodes;
    variants->settings = *settings;
    if (generation_target(settings) == JIT_NONE)
        return;
    uint8_t *flags = malloc(nodes->count);
    Node *copy = malloc(nodes->count * sizeof *copy);
    if (flags && copy) {
        variants->source =
            (Nodes){memcpy(copy, nodes->at, nodes->count * sizeof *copy), nodes->count, nodes->count, IR_OK};
        variants->condition[variants->condition_count++] = FACT_MAY_DISCARD;
        find_booleans(nodes, flags);
        find_keys(variants, allocator, flags);
        atomic_init(&variants->may_grow, true);
    } else {
        free(copy);
        nodes_fail(nodes, IR_OUT_OF_MEMORY);
    }
    free(flags);
}

void variants_destroy(Variants *variants)
{
    for (Variant *variant = atomic_load(&variants->first), *next; variant; variant = next) {
        next = variant->next;
        routine_destroy(variant->routine);
        free(variant);
    }
    free(variants->source.at);
}

/* ---- Keys ---- */

static uint64_t conditions_of(const Variants *variants, const Snapshot *snapshot)
{
    uint64_t conditions = 0;
    for (int i = 0; i < variants->condition_count; i++)
        conditions |= (uint64_t)(snapshot->words[variants->condition[i]] != 0) << i;
    return conditions;
}

static const SamplerKey *sampler_key(const Variants *variants, const Snapshot *snapshot, int i)
{
    uint32_t number = variants->sampler[i];
    return &(number < (uint32_t)snapshot->sampler_count ? snapshot->samplers[number] : sampler_black())->key;
}

static const Variant *find_variant(const Variants *variants, const Snapshot *snapshot, bool may_pack)
{
    const Variant *variant = atomic_load_explicit(&variants->first, memory_order_acquire), *general = NULL;
    uint64_t conditions = variant ? conditions_of(variants, snapshot) : 0;
    for (; variant; variant = variant->next) {
        bool matches =
            !variant->key.is_general && variant->key.may_pack == may_pack && variant->key.conditions == conditions;
        for (int i = 0; i < variants->sampler_count && matches; i++)
            matches = memcmp(&variant->key.sampler[i], sampler_key(variants, snapshot, i), sizeof(SamplerKey)) == 0;
        if (matches)
            return variant;
        general = variant->key.is_general ? variant : general;
    }
    return general;
}

/* ---- Making a variant ---- */

static Routine *generate(const Variants *variants, const VariantKey *key, const Shader *shader, int usual_lanes)
{
    static const char *const stages[] = {
        [IR_VERTEX] = "vertex",        [IR_FRAGMENT] = "fragment",          [IR_GEOMETRY] = "geometry",
        [IR_TESS_CONTROL] = "control", [IR_TESS_EVALUATION] = "evaluation", [IR_COMPUTE] = "compute"};
    Graph graph;
    Routine *routine = NULL;
    if (graph_init(&graph, 2 * variants->source.count))
        expand(&graph, variants, key);
    if (graph.nodes.status == IR_OK) {
        find_scalars(&graph.nodes);
        hoist_invariants(&graph.nodes);
        merge_phis(&graph.nodes);
        prune(&graph.nodes, true);
    }
    if (graph.nodes.status == IR_OK) {
        merge_loop_tests(&graph.nodes);
        gather_lookups(&graph.nodes);
    }
    char name[64];
    (void)snprintf(name, sizeof name, "tessera_%s_of_%u_nodes", stages[shader->stage], graph.nodes.count);
    const Settings *settings = &variants->settings;
    Generation generation = {settings->kernels, generation_target(settings), usual_lanes,
                             settings->names_code ? name : NULL};
    if (graph.nodes.status == IR_OK)
        routine = routine_generate(&graph.nodes, shader, &generation);
    if (routine)
        routine->packs = key->may_pack;
    graph_destroy(&graph);
    return routine;
}

/* Returns whether there may be more. After a failure there are none, so that a refusal costs time only once. */
static bool add_variant(Variants *variants, const Snapshot *snapshot, bool may_pack, int usual_lanes)
{
    Variant *variant = calloc(1, sizeof *variant);
    if (!variant)
        return false;
    variant->key.is_general = ++variants->count == MAX_VARIANTS;
    variant->key.may_pack = may_pack && !variant->key.is_general;
    variant->key.storage_count = snapshot->storage_count;
    variant->key.conditions = conditions_of(variants, snapshot);
    for (int i = 0; i < variants->sampler_count; i++)
        variant->key.sampler[i] = *sampler_key(variants, snapshot, i);
    variant->routine = generate(variants, &variant->key, snapshot->shader, usual_lanes);
    if (!variant->routine) {
        free(variant);
        return false;
    }
    variant->next = atomic_load_explicit(&variants->first, memory_order_relaxed);
    atomic_store_explicit(&variants->first, variant, memory_order_release);
    return !variant->key.is_general;
}

/* Counts a batch that has no variant, and makes one if that is due. */
static void warm(Variants *variants, const Snapshot *snapshot, bool may_pack, int lanes)
{
    unsigned hot = variants->settings.generates == GENERATE_ALWAYS ? 1 : HOT_BATCHES;
    unsigned all_lanes = atomic_fetch_add_explicit(&variants->lanes, lanes, memory_order_relaxed) + lanes;
    unsigned heat = atomic_fetch_add_explicit(&variants->heat, 1, memory_order_relaxed) + 1;
    /* Taking `may_grow` locks the others out. If this thread is lost to a fork, the child just keeps its variants. */
    unsigned iterations = atomic_load_explicit(&variants->iterations, memory_order_relaxed);
    if (heat + iterations / ITERATIONS_IN_A_BATCH < hot || !atomic_exchange(&variants->may_grow, false))
        return;
    bool may_grow = find_variant(variants, snapshot, may_pack) ||
                    add_variant(variants, snapshot, may_pack, (int)(all_lanes / heat));
    atomic_store_explicit(&variants->heat, 0, memory_order_relaxed);
    atomic_store_explicit(&variants->lanes, 0, memory_order_relaxed);
    atomic_store_explicit(&variants->iterations, 0, memory_order_relaxed);
    atomic_store(&variants->may_grow, may_grow);
}

const Routine *variants_choose(Routine *routine, const Snapshot *snapshot, bool may_pack, int lanes, bool *is_final)
{
    Variants *variants = &routine->variants;
    const Variant *variant = find_variant(variants, snapshot, may_pack);
    if (!variant && atomic_load_explicit(&variants->may_grow, memory_order_relaxed)) {
        warm(variants, snapshot, may_pack, lanes);
        variant = find_variant(variants, snapshot, may_pack);
    }
    *is_final = variant || !variants->source.at;
    return variant ? variant->routine : routine;
}
