/* Short, mostly valid sequences of the calls that came with OpenGL 3 and ES. Each leaves its state behind. */
#include "tests/fuzz/arguments.h"

#include <stdio.h>

enum { BUFFERS = 3, OLD_PROGRAMS = 4, PROGRAMS = 8 };

static GLuint buffers[BUFFERS], programs[PROGRAMS], texture, sampler, framebuffer, query;
static bool is_in_es;

void make_modern_objects(bool is_es)
{
    is_in_es = is_es;
    glGenBuffers(BUFFERS, buffers);
    for (int i = 0; i < BUFFERS; i++) {
        glBindBuffer(GL_COPY_WRITE_BUFFER, buffers[i]);
        glBufferData(GL_COPY_WRITE_BUFFER, 100 << 2 * i, take_data(&(Input){0}), GL_DYNAMIC_DRAW);
    }
    if (!glIsBuffer(VERTEX_BUFFER)) {
        /* The core profile binds only the names that it has given. */
        for (GLuint name = 0; name < VERTEX_BUFFER;)
            glGenBuffers(1, &name);
        glBindBuffer(GL_ARRAY_BUFFER, VERTEX_BUFFER);
        glBufferData(GL_ARRAY_BUFFER, 64, take_data(&(Input){0}), GL_STATIC_DRAW);
    }
    glGenSamplers(1, &sampler);
    glGenQueries(1, &query);
    glGenFramebuffers(1, &framebuffer);
    texture = 0;
    for (int i = 0; i < PROGRAMS; i++)
        programs[i] = 0;
}

static GLuint make_program(int which)
{
    static const char *const lookups[PROGRAMS][2] = {
        {"sampler2D", "textureGrad(t, v.xy, v.zw, c[n].xy) + texelFetch(t, ivec2(v.xy), n)"},
        {"isampler2DArray", "vec4(textureOffset(t, v.xyz, ivec2(-8, 7))) + vec4(textureSize(t, n), 1)"},
        {"samplerCubeShadow", "vec4(texture(t, v))"},
        {"sampler3D", "textureLod(t, v.xyz, v.w)"},
        {"sampler2DArray", "textureGatherOffset(t, v.xyz, ivec2(-32, 31), 1)"},
        {"samplerCubeShadow", "textureGather(t, v.xyz, v.w)"},
        {"writeonly layout(rgba8) image3D", "v; imageStore(t, ivec3(gl_FragCoord.xy, n), v)"},
        {"readonly layout(r32ui) uimage2D", "vec4(imageLoad(t, ivec2(v.xy) + imageSize(t) - n))"},
    };
    static const char geometry[] =
        "#version 330\nlayout(triangles) in; layout(triangle_strip, max_vertices = 5) out;"
        "out vec4 v; flat out int n; void main() { for (int i = 0; i < 7; i++) {"
        "gl_Position = v = gl_in[i % 3].gl_Position; gl_Layer = n = int(v.x) + i; EmitVertex(); } }";
    const char *version = which < OLD_PROGRAMS ? (is_in_es ? "300 es" : "330") : is_in_es ? "310 es" : "450";
    char vertex[512], fragment[512];
    (void)snprintf(vertex, sizeof vertex,
                   "#version %s\nin vec4 position; layout(location = 1) in ivec4 k; out vec4 v; flat out int n;"
                   "void main() { n = k.x + gl_InstanceID; v = position; gl_PointSize = v.y;"
                   "gl_Position = position + vec4(gl_VertexID & 1, gl_VertexID & 2, 0, 0) - vec4(1, 1, 0, 0); }",
                   version);
    (void)snprintf(fragment, sizeof fragment,
                   "#version %s\nprecision highp float; uniform highp %s t; uniform B { vec4 c[9]; }; in vec4 v;"
                   "flat in int n; out vec4 color[2]; void main() { color[0] = %s; color[1] = c[n]; }",
                   version, lookups[which][0], lookups[which][1]);
    GLuint program = attach_program(vertex, which == 3 && !is_in_es ? geometry : NULL, fragment);
    glTransformFeedbackVaryings(program, 2, (const char *[]){"v", "n"},
                                which % 2 ? GL_SEPARATE_ATTRIBS : GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    return program;
}

static void use_a_program(Input *input)
{
    int which = take_below(input, PROGRAMS);
    if (!programs[which])
        programs[which] = make_program(which);
    glUseProgram(programs[which]);
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, TAKE_FROM(input, buffers), (GLintptr)16 * take_size(input),
                      take_integer(input));
}

static void point_at_an_array(Input *input)
{
    static const GLenum types[] = {GL_BYTE,  GL_UNSIGNED_SHORT,    GL_INT, GL_FLOAT, GL_HALF_FLOAT,
                                   GL_FIXED, GL_INT_2_10_10_10_REV};
    GLuint index = take_below(input, 2);
    GLint size = 1 + take_below(input, 4);
    glBindBuffer(GL_ARRAY_BUFFER, TAKE_FROM(input, buffers));
    GLenum type = TAKE_FROM(input, types);
    const void *offset = (const void *)(intptr_t)take_size(input);
    if (take_below(input, 2))
        glVertexAttribPointer(index, size, type, GL_TRUE, take_size(input), offset);
    else
        glVertexAttribIPointer(index, size, type, take_size(input), offset);
    glVertexAttribDivisor(index, take_name(input));
    glEnableVertexAttribArray(index);
}

static void draw_instances(Input *input)
{
    GLenum mode = take_below(input, GL_TRIANGLE_STRIP_ADJACENCY + 1);
    GLsizei count = take_size(input), instances = take_size(input);
    if (take_below(input, 2)) {
        glDrawArraysInstanced(mode, take_size(input), count, instances);
        return;
    }
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, TAKE_FROM(input, buffers));
    GLenum type = GL_UNSIGNED_BYTE + 2 * take_below(input, 3);
    if (is_in_es)
        glDrawElementsInstanced(mode, count, type, (const void *)(intptr_t)take_size(input), instances);
    else
        glDrawElementsInstancedBaseVertex(mode, count, type, NULL, instances, take_integer(input));
}

static void feed_back(Input *input)
{
    use_a_program(input);
    for (GLuint i = 0; i < 2; i++)
        glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, i, buffers[i + 1], (GLintptr)4 * take_size(input), 80);
    GLenum mode = take_below(input, 2) ? GL_TRIANGLES : GL_POINTS;
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
    glBeginTransformFeedback(mode);
    glDrawArrays(mode, 0, take_size(input));
    all_calls[take_below(input, call_count)].call(input);
    draw_instances(input);
    if (take_below(input, 8))
        glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
}

/* It becomes a target too, and may be sampled while it is one. */
static void make_a_texture(Input *input)
{
    static const GLenum formats[] = {GL_R8,
                                     GL_RG16F,
                                     GL_RGBA32F,
                                     GL_RGB10_A2,
                                     GL_R11F_G11F_B10F,
                                     GL_RGB9_E5,
                                     GL_SRGB8_ALPHA8,
                                     GL_RGBA8,
                                     GL_RG8_SNORM,
                                     GL_RGBA16I,
                                     GL_R32UI,
                                     GL_DEPTH24_STENCIL8,
                                     GL_DEPTH_COMPONENT32F,
                                     GL_COMPRESSED_RGB8_ETC2};
    static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_3D};
    static const GLenum attachments[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1,
                                         GL_DEPTH_ATTACHMENT};
    GLenum target = TAKE_FROM(input, targets), format = TAKE_FROM(input, formats);
    GLenum attachment = TAKE_FROM(input, attachments);
    int size = 1 + take_below(input, 40), levels = 1 + take_below(input, 2);
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    if (target == GL_TEXTURE_2D || target == GL_TEXTURE_CUBE_MAP)
        glTexStorage2D(target, levels, format, size, size);
    else
        glTexStorage3D(target, levels, format, size, 7, 3);
    GLboolean is_layered = take_below(input, 2);
    glBindImageTexture(0, texture, levels - 1, is_layered, size % 4, GL_READ_WRITE, size % 3 ? format : GL_RGBA8);
    glBindFramebuffer(GL_FRAMEBUFFER, take_below(input, 2) ? framebuffer : 0);
    if (target == GL_TEXTURE_2D)
        glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, target, texture, 0);
    else if (take_below(input, 2))
        glFramebufferTextureLayer(GL_FRAMEBUFFER, attachment, texture, 0, take_below(input, 4));
    else
        glFramebufferTexture(GL_FRAMEBUFFER, attachment, texture, 0);
    glClearBufferfv(GL_COLOR, take_below(input, 2), take_floats(input));
    glGenerateMipmap(target);
}

/* Of the texture that was made last. The view takes its place, so that views of views follow. */
static void view_and_copy(Input *input)
{
    static const GLenum formats[] = {GL_RGBA8, GL_R32UI, GL_RG32F, GL_COMPRESSED_RED_RGTC1,
                                     GL_COMPRESSED_SIGNED_RED_RGTC1};
    static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_3D};
    GLenum target = TAKE_FROM(input, targets), format = TAKE_FROM(input, formats);
    int at[6];
    for (int i = 0; i < COUNT_OF(at); i++)
        at[i] = take_below(input, 5) * take_below(input, 2);
    GLuint view, other;
    glGenTextures(1, &view);
    glTextureView(view, target, texture, format, at[0] % 2, 2, at[1], target == GL_TEXTURE_CUBE_MAP ? 6 : 1);
    glCreateTextures(GL_TEXTURE_2D_ARRAY, 1, &other);
    glTextureStorage3D(other, 2, TAKE_FROM(input, formats), 9, 9, 7);
    glCopyImageSubData(other, GL_TEXTURE_2D_ARRAY, 0, at[2], at[3], 0, view, target, 0, at[4], at[5], 0, 4, 4, 1);
    glClearTexSubImage(view, 0, at[2], at[3], at[4], at[5], 2, 1, GL_RGBA, GL_FLOAT, take_floats(input));
    glGenerateTextureMipmap(view);
    glBindTextureUnit(0, view);
    texture = glIsTexture(view) ? view : other;
}

static void set_a_sampler(Input *input)
{
    static const GLenum filters[] = {GL_NEAREST, GL_LINEAR, GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR};
    glBindSampler(0, sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, (GLint)TAKE_FROM(input, filters));
    glSamplerParameteri(sampler, GL_TEXTURE_MAG_FILTER, GL_NEAREST + take_below(input, 2));
    glSamplerParameterf(sampler, GL_TEXTURE_MAX_ANISOTROPY, take_float(input));
    glSamplerParameteri(sampler, GL_TEXTURE_COMPARE_MODE, take_below(input, 2) ? GL_COMPARE_REF_TO_TEXTURE : GL_NONE);
}

static void map_while_drawing(Input *input)
{
    glBindBuffer(GL_COPY_WRITE_BUFFER, TAKE_FROM(input, buffers));
    draw_instances(input);
    GLint length = take_size(input);
    /* An unsynchronized write to what is being drawn would be our own race. */
    GLbitfield access = GL_MAP_WRITE_BIT | take_below(input, GL_MAP_UNSYNCHRONIZED_BIT);
    uint8_t *bytes = glMapBufferRange(GL_COPY_WRITE_BUFFER, take_size(input), length, access);
    if (bytes)
        bytes[0] = bytes[length - 1] = 0xFF;
    all_calls[take_below(input, call_count)].call(input);
    glUnmapBuffer(GL_COPY_WRITE_BUFFER);
}

/* Any value may reach a level, an index into the patch, a viewport and a cull distance. */
static void draw_patches(Input *input)
{
    static const char *const modes[] = {"quads, fractional_odd_spacing", "triangles, fractional_even_spacing",
                                        "isolines"};
    if (is_in_es)
        return;
    char evaluation[256];
    (void)snprintf(evaluation, sizeof evaluation,
                   "#version 450\nlayout(%s, point_mode) in; patch in vec4 p; void main() {"
                   "gl_Position = gl_in[int(p[gl_PrimitiveID])].gl_Position + gl_TessCoord.xyzz; }",
                   TAKE_FROM(input, modes));
    GLuint program = attach_program("#version 450\nin vec4 position; void main() { gl_Position = position; }",
                                    "#version 450\nlayout(points, invocations = 3) in;"
                                    "layout(line_strip, max_vertices = 2) out; out float gl_CullDistance[1];"
                                    "void main() { for (int i = 0; i < 2; i++) { vec4 v = gl_in[0].gl_Position;"
                                    "gl_Position = v + i; gl_CullDistance[0] = v.y;"
                                    "gl_ViewportIndex = int(v.x) + gl_InvocationID; EmitVertex(); } }",
                                    NULL);
    attach_shader(program, GL_TESS_CONTROL_SHADER,
                  "#version 450\nlayout(vertices = 5) out; patch out vec4 p; void main() { p = gl_in[0].gl_Position;"
                  "gl_out[gl_InvocationID].gl_Position = gl_in[int(p.x)].gl_Position;"
                  "for (int i = 0; i < 4; i++) gl_TessLevelOuter[i] = gl_TessLevelInner[i / 2] = 3 - abs(p[i]); }");
    attach_shader(program, GL_TESS_EVALUATION_SHADER, evaluation);
    glLinkProgram(program);
    glUseProgram(program);
    glDeleteProgram(program);
    glViewportArrayv(take_below(input, 4), 1, take_floats(input));
    glPatchParameteri(GL_PATCH_VERTICES, take_below(input, 34));
    glDrawArraysInstanced(GL_PATCHES, take_size(input), take_below(input, 70), take_below(input, 3));
    glUseProgram(0);
}

static void use_a_pipeline(Input *input)
{
    static const struct {
        GLenum type;
        GLbitfield bit;
        const char *text;
    } stages[] = {
        {GL_VERTEX_SHADER, GL_VERTEX_SHADER_BIT,
         "in vec4 position; out vec4 v; layout(location = 1) uniform vec4 u[2];"
         "void main() { gl_Position = v = position + u[1]; }"},
        {GL_FRAGMENT_SHADER, GL_FRAGMENT_SHADER_BIT, "in vec4 v; out vec4 color; void main() { color = v; }"},
        {GL_FRAGMENT_SHADER, GL_FRAGMENT_SHADER_BIT,
         "subroutine vec4 T(); subroutine uniform T t[2]; flat in ivec2 v; out vec4 color;"
         "subroutine(T) vec4 f() { return vec4(v.x); } void main() { color = t[v.y](); }"},
    };
    GLuint pipeline = take_name(input);
    if (!glIsProgramPipeline(pipeline))
        glGenProgramPipelines(1, &pipeline);
    glUseProgram(0);
    glBindProgramPipeline(pipeline);
    for (int i = 0; i < 2; i++) {
        int which = take_below(input, COUNT_OF(stages));
        const char *strings[] = {is_in_es ? "#version 310 es\nprecision highp float;" : "#version 450\n",
                                 stages[which].text};
        GLuint program = glCreateShaderProgramv(stages[which].type, 2, strings);
        glUseProgramStages(pipeline, stages[which].bit, program);
        glActiveShaderProgram(pipeline, program);
        glDeleteProgram(program);
    }
}

static void bind_an_array(Input *input)
{
    GLuint index = take_below(input, 2), binding = take_below(input, 3);
    GLenum type = take_below(input, 2) ? GL_FLOAT : GL_UNSIGNED_INT_10F_11F_11F_REV;
    glVertexAttribFormat(index, 3, type, GL_FALSE, take_size(input));
    glVertexAttribBinding(index, binding);
    GLuint buffer = take_below(input, 8) ? TAKE_FROM(input, buffers) : 0;
    GLintptr offset = take_size(input);
    glBindVertexBuffer(binding, buffer, offset, take_size(input));
    glVertexBindingDivisor(binding, take_below(input, 3));
    glEnableVertexAttribArray(index);
}

/* The counts are small, as a draw takes as long as they say. */
static void draw_indirectly(Input *input)
{
    GLuint commands, words[10];
    for (int i = 0; i < COUNT_OF(words); i++)
        words[i] = (GLuint)(i % 5 < 2 ? take_below(input, 40) : take_integer(input));
    glGenBuffers(1, &commands);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, commands);
    glBufferData(GL_DRAW_INDIRECT_BUFFER, sizeof words, words, GL_STREAM_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, TAKE_FROM(input, buffers));
    GLenum mode = take_below(input, GL_PATCHES + 1);
    glDrawArraysIndirect(mode, NULL);
    glMultiDrawElementsIndirect(mode, GL_UNSIGNED_SHORT, NULL, take_below(input, 4), 0);
    glDeleteBuffers(1, &commands);
}

/* Any value may be an index. The program does not stay in use, as a dispatch takes as long as its counts say. */
static void compute(Input *input)
{
    static const char *const sizes[] = {"1", "24", "200"};
    char source[512];
    (void)snprintf(source, sizeof source,
                   "#version %s\nlayout(local_size_x = %s) in; layout(location = 0) uniform int at; shared uvec3 s[5];"
                   "layout(binding = 0) uniform atomic_uint c[3]; layout(std430) buffer B { uint n; uvec3 v[]; };"
                   "void main() { int i = at + int(gl_GlobalInvocationID.x); s[i] = v[i]; if (i %% 3 == 0) barrier();"
                   "v[s[at].x] = s[n]; v[i].y = atomicMax(v[n][i], atomicCounterIncrement(c[i])); }",
                   is_in_es ? "310 es" : "450", TAKE_FROM(input, sizes));
    GLuint program = glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &(const char *){source});
    glUseProgram(program);
    glUniform1i(0, take_integer(input));
    glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, TAKE_FROM(input, buffers));
    GLuint buffer = TAKE_FROM(input, buffers);
    GLintptr offset = (GLintptr)16 * take_below(input, 30);
    glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 0, buffer, offset, take_size(input));
    glDispatchCompute(take_below(input, 9), 2, 1);
    GLuint commands, counts[] = {(GLuint)take_below(input, 9), take_below(input, 4) ? 2 : UINT32_MAX, 1, 1};
    glGenBuffers(1, &commands);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, commands);
    glBufferData(GL_DISPATCH_INDIRECT_BUFFER, sizeof counts, counts, GL_STREAM_DRAW);
    glDispatchComputeIndirect(take_size(input));
    glDeleteBuffers(1, &commands);
    glUseProgram(0);
    glDeleteProgram(program);
}

const Call modern_situations[] = {
    NAMED(compute),           NAMED(bind_an_array), NAMED(draw_indirectly),   NAMED(use_a_pipeline),
    NAMED(draw_patches),      NAMED(use_a_program), NAMED(point_at_an_array), NAMED(draw_instances),
    NAMED(draw_instances),    NAMED(feed_back),     NAMED(make_a_texture),    NAMED(set_a_sampler),
    NAMED(map_while_drawing), NAMED(view_and_copy),
};
const int modern_situation_count = COUNT_OF(modern_situations);
