/* Compute shaders: work groups, barriers, storage blocks and atomics. */
#include "tests/compute/support.h"

#include <stdio.h>

static GLuint use_sized(const int size[3], const char *body)
{
    char source[1024];
    (void)snprintf(source, sizeof source,
                   V450 "layout(local_size_x = %d, local_size_y = %d, local_size_z = %d) in;"
                        "const uint size = gl_WorkGroupSize.x * gl_WorkGroupSize.y * gl_WorkGroupSize.z;"
                        "uint group() { uvec3 g = gl_WorkGroupID, n = gl_NumWorkGroups;"
                        "               return g.x + n.x * (g.y + n.y * g.z); }" WORDS(0, words) "%s",
                   size[0], size[1], size[2], body);
    return use_compute(source);
}

/* Smaller than a vector, than a batch, and larger, with and without a remainder. */
static const int sizes[][3] = {{1, 1, 1}, {3, 2, 1}, {8, 8, 1}, {5, 5, 3}, {16, 16, 1}, {7, 9, 5}, {32, 8, 4}};

TEST(every_invocation_runs_once_with_its_own_numbers)
{
    const int grid[] = {5, 3, 7}, groups = 5 * 3 * 7;
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        const int *size = sizes[i], invocations = size[0] * size[1] * size[2];
        use_sized(size,
                  "void main() { uvec3 id = gl_GlobalInvocationID;"
                  "  words[group() * size + gl_LocalInvocationIndex] += 1u + (id.x << 1 | id.y << 11 | id.z << 21); }");
        bind_storage(0, groups * invocations + 1);
        glDispatchCompute(grid[0], grid[1], grid[2]);
        const uint32_t *words = glMapBuffer(GL_SHADER_STORAGE_BUFFER, GL_READ_ONLY);
        for (int n = 0; n < groups * invocations; n++) {
            int group = n / invocations, local = n % invocations, expected = 1;
            for (int axis = 0; axis < 3; group /= grid[axis], local /= size[axis], axis++)
                expected += (group % grid[axis] * size[axis] + local % size[axis]) << (1 + 10 * axis);
            assert_int_equal(words[n], expected);
        }
        assert_int_equal(words[(size_t)groups * invocations], 0);
    }
}

/* Each group passes its values round a ring, as many places as its number says. */
TEST(a_barrier_shows_each_group_its_own_shared_memory)
{
    enum { GROUPS = 70 };
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        int size = sizes[i][0] * sizes[i][1] * sizes[i][2];
        use_sized(sizes[i], "shared uint ring[size]; shared uint untouched;"
                            "void main() { uint me = gl_LocalInvocationIndex, value = group() * size + me + untouched;"
                            "  for (uint turn = 0u; turn < group() % 5u; turn++) {"
                            "    ring[me] = value; barrier(); value = ring[(me + 1u) % size]; barrier(); }"
                            "  words[group() * size + me] = value; barrier(); untouched = 9u; }");
        bind_storage(0, GROUPS * size);
        glDispatchCompute(GROUPS, 1, 1);
        const uint32_t *words = glMapBuffer(GL_SHADER_STORAGE_BUFFER, GL_READ_ONLY);
        for (int n = 0; n < GROUPS * size; n++)
            assert_int_equal(words[n], n / size * size + (n % size + n / size % 5) % size);
    }
}

TEST(no_invocation_can_wait_for_ever)
{
    use_compute(V450 "layout(local_size_x = 256) in; shared uint flag;" WORDS(
        0, words) "void main() { uint me = gl_LocalInvocationIndex;"
                  "  if (me < 100u) barrier();"
                  "  if (me == 0u) while (flag != 7u) continue;"
                  "  atomicAdd(words[0], 1u); }");
    GLuint buffer = bind_storage(0, 1);
    glDispatchCompute(1, 1, 1);
    assert_words(buffer, 256);
}

TEST(atomics_lose_nothing_and_return_what_was_there)
{
    enum { COUNT = 64 * 300 };
    use_compute(
        V450
        "layout(local_size_x = 64) in; layout(binding = 2, offset = 4) uniform atomic_uint counters[2];"
        "layout(std430, binding = 1) buffer R { uint sum, low, bits, swapped; int least, most; };"
        "shared uint in_group; uint next(atomic_uint c) { return atomicCounterIncrement(c); }" WORDS(
            0,
            seen) "void main() { uint me = gl_GlobalInvocationID.x;"
                  "  seen[next(counters[0])] += 1u;"
                  "  if (me == 77u) seen[seen.length() - 1] = atomicCounterDecrement(counters[1]);"
                  "  if (me % 3u == 0u) atomicAdd(sum, 2u);"
                  "  atomicMin(low, 5u - me); atomicMin(least, 5 - int(me)); atomicMax(most, 5 - int(me));"
                  "  atomicOr(bits, 1u << me % 20u);"
                  "  if (atomicAdd(in_group, 1u) == 63u)"
                  "    for (uint old = 0u, now; (now = atomicCompSwap(swapped, old, old + 3u)) != old;) old = now; }");
    GLuint seen = bind_storage(0, COUNT + 1);
    GLuint results = bind_words(GL_SHADER_STORAGE_BUFFER, 1, 6, (const int32_t[]){0, -1, 0, 0, 0, -9});
    GLuint counters = bind_words(GL_ATOMIC_COUNTER_BUFFER, 2, 3, (const uint32_t[]){8, 0, 10});
    glDispatchCompute(COUNT / 64, 1, 1);
    assert_words(counters, 8, COUNT, 9);
    assert_words(results, COUNT / 3 * 2, 0, 0xFFFFF, 3 * COUNT / 64, 6 - COUNT, 5);
    for (int i = 0; i <= COUNT; i++)
        assert_int_equal(word_of(seen, i), i < COUNT ? 1 : 9);
}

/* The offsets follow from section 7.6.2.2 of OpenGL 4.5. */
TEST(a_store_changes_only_the_words_of_its_value)
{
    enum { K = 0x7777, TWO = 0x40000000, THREE = 0x40400000 };
    use_compute(V450 "layout(local_size_x = 1) in; struct S { uvec3 a; bool b; uint c; };"
                     "layout(std430) buffer B { S s; layout(row_major) mat2 m; uvec4 v; uvec3 rest[]; };"
                     "void main() { uint before = s.c; s = S(uvec3(1, 2, 3), true, 4u); m[1] = vec2(2, 3);"
                     "  v.wy = uvec2(before + 1u, rest.length()); rest[0] = s.a.zyx; }");
    uint32_t words[24];
    for (int i = 0; i < COUNT_OF(words); i++)
        words[i] = K;
    GLuint buffer = bind_words(GL_SHADER_STORAGE_BUFFER, 0, COUNT_OF(words), words);
    glDispatchCompute(1, 1, 1);
    assert_words(buffer, 1, 2, 3, 1, 4, K, K, K, K, TWO, K, THREE, K, 2, K, K + 1, 3, 2, 1, K, K);
}

TEST(no_access_leaves_its_range)
{
    GLuint program = use_compute(
        V450 "layout(local_size_x = 8) in; uniform int at; shared uint mine[2], other;" WORDS(1, result) WORDS(
            2,
            unbound) "layout(std430, binding = 0) buffer V { uvec4 vectors[]; };"
                     "void main() { int i = at + int(gl_LocalInvocationIndex); mine[i] = 1u; unbound[i] = 1u;"
                     "  int folded = -1; result[folded] = 1u;"
                     "  uvec4 v = vectors[i]; vectors[i] = uvec4(5); atomicAdd(vectors[i].z, 1u);"
                     "  atomicOr(result[0], v.x | v.y | v.z | v.w | other | unbound[i] | uint(unbound.length())); }");
    GLuint buffer = bind_words(GL_SHADER_STORAGE_BUFFER, 0, 12, (const uint32_t[]){7, 7, 7, 7, 0, 0, 7, 7, 7, 7, 7, 7});
    GLuint result = bind_storage(1, 1);
    glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 0, buffer, 16, 8);
    const int firsts[] = {1, -8, 1 << 28, 1 << 30, INT32_MAX, INT32_MIN, 0};
    for (int i = 0; i < COUNT_OF(firsts); i++) {
        glUniform1i(glGetUniformLocation(program, "at"), firsts[i]);
        glDispatchCompute(1, 1, 1);
    }
    assert_words(buffer, 7, 7, 7, 7, 5, 5, 7, 7, 7, 7, 7, 7);
    assert_words(result, 0);
}

TEST(each_dispatch_sees_the_last_and_keeps_what_it_was_given)
{
    GLuint counts = bind_words(GL_SHADER_STORAGE_BUFFER, 0, 4, (const uint32_t[]){0, 1, 1, 1});
    GLuint total = bind_storage(1, 2);
    GLuint program = use_compute(V450 "layout(local_size_x = 1) in; uniform uint which;"
                                      "layout(std430) buffer B { uint words[]; } blocks[2];"
                                      "void main() { atomicAdd(blocks[which].words[1], 1u); }");
    glShaderStorageBlockBinding(program, 1, 1);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, counts);
    for (int i = 0; i < 3; i++) {
        glUniform1ui(glGetUniformLocation(program, "which"), 0);
        glDispatchCompute(100, 1, 1);
        glMemoryBarrier(GL_COMMAND_BARRIER_BIT);
        glUniform1ui(glGetUniformLocation(program, "which"), 1);
        glDispatchComputeIndirect(4);
    }
    glNamedBufferSubData(counts, 4, 4, &(uint32_t){65536});
    glDispatchComputeIndirect(4);
    glDeleteBuffers(1, &counts);
    assert_words(total, 0, 101 + 201 + 301);
}

TEST(a_bad_dispatch_is_an_error)
{
    glDispatchCompute(1, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    use_compute(V450 "layout(local_size_x = 1) in;" WORDS(0, words) "void main() { words[0] = 5u; }");
    GLuint buffer = bind_words(GL_SHADER_STORAGE_BUFFER, 0, 4, (const uint32_t[]){1, 1, 1, 1});
    glDispatchCompute(1, 65536, 1);
    assert_gl_error(GL_INVALID_VALUE);
    glDispatchCompute(1, 0, 1);
    glDispatchComputeIndirect(0);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, buffer);
    const struct {
        GLintptr offset;
        GLenum error;
    } cases[] = {{-4, GL_INVALID_VALUE},
                 {2, GL_INVALID_VALUE},
                 {8, GL_INVALID_OPERATION},
                 {INTPTR_MAX - 3, GL_INVALID_OPERATION}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        glDispatchComputeIndirect(cases[i].offset);
        assert_gl_error(cases[i].error);
    }
    glMemoryBarrier(1U << 30);
    assert_gl_error(GL_INVALID_VALUE);
    glMemoryBarrierByRegion(GL_COMMAND_BARRIER_BIT);
    assert_gl_error(GL_INVALID_VALUE);
    assert_words(buffer, 1);
}

TEST_GROUP(dispatch, CORE_TEST(every_invocation_runs_once_with_its_own_numbers),
           CORE_TEST(a_barrier_shows_each_group_its_own_shared_memory), CORE_TEST(no_invocation_can_wait_for_ever),
           CORE_TEST(atomics_lose_nothing_and_return_what_was_there),
           CORE_TEST(a_store_changes_only_the_words_of_its_value), CORE_TEST(no_access_leaves_its_range),
           CORE_TEST(each_dispatch_sees_the_last_and_keeps_what_it_was_given), CORE_TEST(a_bad_dispatch_is_an_error))
