/* Running steps: on a batch, on a new snapshot, and on constants. */
#include "core/shader/patch_calls.h"
#include "core/shader/variant.h"

const Routine *snapshot_routine(const void *stage, int number, bool may_pack, int lanes)
{
    Snapshot *snapshot = (Snapshot *)stage;
    const Routine *routine = atomic_load_explicit(&snapshot->chosen[number + may_pack], memory_order_acquire);
    if (routine)
        return routine;
    bool is_final;
    routine = variants_choose(snapshot->shader->routine[number], snapshot, may_pack, lanes, &is_final);
    if (is_final)
        atomic_store_explicit(&snapshot->chosen[number + may_pack], routine, memory_order_release);
    return routine;
}

/* Field by field, because clearing and copying a whole frame takes as long as a short shader does. */
void begin_batch(Frame *frame, const Snapshot *snapshot, const Routine *routine, void *batch, void *scratch, int count)
{
    frame->samplers = snapshot->samplers;
    frame->sampler_count = snapshot->sampler_count;
    frame->lookups = routine->lookups;
    frame->calls = routine->calls;
    frame->storage = snapshot->storage;
    frame->storage_count = snapshot->storage_count;
    frame->shared = (StorageView){0};
    frame->code = routine->code.bytes;
    frame->widest_strip = routine->widest_strip;
    frame->has_cut_loop = frame->iterations = 0;
    frame_set_base(frame, BASE_SNAPSHOT, snapshot->words);
    frame_set_base(frame, BASE_CONSTANTS, routine->constants);
    frame_set_base(frame, BASE_BATCH, batch);
    frame_set_base(frame, BASE_SCRATCH, scratch);
    frame->count = count;
    frame->may_discard = snapshot->words[FACT_MAY_DISCARD];
    frame->survivors = (1U << ((unsigned)count + VECTOR_LANES - 1) / VECTOR_LANES) - 1;
    frame->covered =
        (1U << ((unsigned)(count + routine->widest_strip - 1) & -(unsigned)routine->widest_strip) / VECTOR_LANES) - 1;
    frame_set_vectors(frame, frame->survivors);
}

void end_batch(const Snapshot *snapshot, const Routine *routine, const Frame *frame)
{
    if (frame->iterations && atomic_load_explicit(&routine->variants.may_grow, memory_order_relaxed))
        atomic_fetch_add_explicit(&((Routine *)routine)->variants.iterations, frame->iterations, memory_order_relaxed);
    if (frame->has_cut_loop && snapshot->cut_loop)
        atomic_store_explicit(snapshot->cut_loop, true, memory_order_relaxed);
}

static void run_batch(const Snapshot *snapshot, const Routine *routine, void *batch, void *scratch, int count)
{
    Frame frame;
    begin_batch(&frame, snapshot, routine, batch, scratch, count);
    run_steps(routine->body.at, &frame);
    end_batch(snapshot, routine, &frame);
}

static void run_vertices(const void *stage, int number, VertexBatch *batch)
{
    run_batch(stage, snapshot_routine(stage, number, false, batch->count), batch, batch->scratch, batch->count);
}

/* The tessellation stages' batch is the geometry stage's too. */
static void run_part(const VertexStage *stage, int number, VertexBatch *batch)
{
    const Preloads *preloads = ((const Snapshot *)stage)->shader->preloads;
    if (preloads && preloads[number].count)
        preloads[number].load(&preloads[number], (GeometryBatch *)batch);
    run_vertices(stage, number, batch);
}

static void shade_positions(const VertexStage *stage, VertexBatch *batch)
{
    run_part(stage, 0, batch);
}

static void shade_varyings(const VertexStage *stage, VertexBatch *batch)
{
    run_part(stage, 1, batch);
}

static void shade_patches(const ControlStage *stage, VertexBatch *batch)
{
    run_vertices(stage, 0, batch);
}

static void shade_primitives(const GeometryStage *stage, GeometryBatch *batch)
{
    run_vertices(stage, 0, &batch->vertex);
}

static void shade_fragments(const FragmentStage *stage, FragmentBatch *batch)
{
    const Routine *routine = snapshot_routine(stage, 0, batch->may_pack, batch->count);
    run_batch((const Snapshot *)stage, routine, batch, batch->scratch, batch->count);
    batch->is_packed = routine->packs;
}

void shader_connect_stage(Shader *shader)
{
    if (shader->stage == IR_VERTEX || shader->stage == IR_TESS_EVALUATION) {
        shader->description.vertex.shade_positions = shade_positions;
        shader->description.vertex.shade_varyings = shader->routine[1] ? shade_varyings : NULL;
    } else if (shader->stage == IR_TESS_CONTROL) {
        shader->description.control.run = shade_patches;
    } else if (shader->stage == IR_GEOMETRY) {
        shader->description.geometry.run = shade_primitives;
    } else if (shader->stage == IR_COMPUTE) {
        shader->description.compute.run = run_work_groups;
    } else {
        shader->description.fragment.run = shade_fragments;
    }
}

size_t shader_code_bytes(const Shader *shader)
{
    size_t bytes = sizeof *shader;
    for (int i = 0; i < COUNT_OF(shader->routine) && shader->routine[i]; i++) {
        const Routine *routine = shader->routine[i];
        bytes += ((size_t)routine->prologue.capacity + routine->body.capacity) * sizeof(Step) +
                 routine->variants.source.count * sizeof(Node) + routine->constant_capacity * sizeof(uint32_t) +
                 routine->lookup_capacity * sizeof(LookupStep) + routine->call_capacity * sizeof(CallStep);
    }
    return bytes;
}

size_t shader_snapshot_bytes(const Shader *shader)
{
    enum { PADDING = 3 }; /* for NODE_UNIFORM_QUAD */
    return sizeof(Snapshot) + (shader->word_count + PADDING) * sizeof(uint32_t);
}

static void bind_buffers(Snapshot *snapshot, const ShaderBuffer *buffers)
{
    static const uint32_t zero;
    BufferView *view = (BufferView *)&snapshot->words[FACT_WORDS];
    FOR_EACH_BIT (number, snapshot->shader->buffers) {
        const ShaderBuffer *buffer = &buffers[number];
        *view++ = buffer->count ? (BufferView){buffer->words, buffer->count - 1} : (BufferView){&zero, 0};
    }
}

/* Narrows the description to what this snapshot can do. */
static void apply_facts(Snapshot *snapshot)
{
    const Shader *shader = snapshot->shader;
    FragmentStage *stage = &snapshot->stage.fragment;
    stage->discards &= snapshot->words[FACT_MAY_DISCARD] != 0;
    stage->alpha_is_one = snapshot->words[FACT_ALPHA_IS_ONE];
    FOR_EACH_BIT (number, shader->implicit_samplers)
        stage->needs_only_varyings &=
            (int)number < snapshot->sampler_count && !sampler_needs_lod(snapshot->samplers[number]);
    if (shader->plain_color == PLAIN_COLOR_NONE || stage->discards)
        return;
    stage->run = NULL;
    stage->color_per_buffer = false;
    stage->reads_position = 0;
    stage->is_constant = shader->plain_color == PLAIN_COLOR_UNIFORM;
    memset(stage->components, 0, sizeof stage->components);
    if (stage->is_constant)
        memcpy(stage->color, &snapshot->words[FACT_COLOR], sizeof stage->color);
    else
        stage->components[stage->color_slot] = 15;
}

ShaderStage *shader_snapshot(const Shader *shader, const void *uniforms, const ShaderBindings *bindings, void *memory)
{
    Snapshot *snapshot = memory;
    snapshot->stage = shader->description;
    snapshot->shader = shader;
    snapshot->samplers = bindings->samplers;
    snapshot->sampler_count = bindings->sampler_count;
    snapshot->storage = bindings->storage;
    snapshot->storage_count = bindings->storage_count;
    snapshot->cut_loop = bindings->cut_loop;
    for (int i = 0; i < COUNT_OF(snapshot->chosen); i++)
        atomic_init(&snapshot->chosen[i], NULL);
    snapshot->words[FACT_MAY_DISCARD] = false;
    bind_buffers(snapshot, bindings->buffers);
    if (shader->uniform_count)
        memcpy(snapshot->words + first_uniform_word(shader), (const uint32_t *)uniforms + shader->first_uniform,
               shader->uniform_count * sizeof(uint32_t));
    for (int i = 0; i < COUNT_OF(shader->routine) && shader->routine[i]; i++) {
        Frame frame;
        begin_batch(&frame, snapshot, shader->routine[i], NULL, NULL, 0);
        run_steps(shader->routine[i]->prologue.at, &frame);
    }
    if (shader->stage == IR_FRAGMENT)
        apply_facts(snapshot);
    return &snapshot->stage;
}

bool shader_snapshot_matches(const ShaderStage *snapshot, const void *uniforms)
{
    const Snapshot *whole = (const Snapshot *)snapshot;
    const Shader *shader = whole->shader;
    return memcmp(whole->words + first_uniform_word(shader), (const uint32_t *)uniforms + shader->first_uniform,
                  shader->uniform_count * sizeof(uint32_t)) == 0;
}

uint32_t ir_evaluate(IrOperation operation, uint32_t a, uint32_t b, uint32_t c)
{
    uint32_t words[] = {0, a, b, c};
    Frame frame = {0};
    frame_set_base(&frame, BASE_BATCH, words);
    Step steps[] = {
        {arithmetic_kernels(KERNELS_PORTABLE)->of[operation][0],
         .operation = {.operand = {sizeof a, 2 * sizeof a, 3 * sizeof a}}},
        {.run = executor_kernels(KERNELS_PORTABLE)->end},
    };
    FloatMode mode = float_mode_enter();
    run_steps(steps, &frame);
    float_mode_leave(mode);
    return words[0];
}
