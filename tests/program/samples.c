/* What fragment shaders can do with samples, and blending that differs from buffer to buffer. */
#include "tests/program/support.h"

enum { SIZE = 8, SAMPLES = 4 };

/* `x` runs from 0 to SIZE over the target. */
#define VERTEX \
    "#version 450\nin vec4 position; out float x; void main() { gl_Position = position; x = 4 * position.x + 4; }"
#define FRAGMENT(declarations, body) "#version 450\nout vec4 color; " declarations " void main() { " body " }"

/* A float target with depth, cleared to zeros and 1. The texture stays bound. */
static void use_multisampled_target(void)
{
    GLuint framebuffer = 0, texture = 0, depth = 0;
    glCreateFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glCreateTextures(GL_TEXTURE_2D_MULTISAMPLE, 1, &texture);
    glTextureStorage2DMultisample(texture, SAMPLES, GL_RGBA32F, SIZE, SIZE, GL_TRUE);
    glBindTextureUnit(0, texture);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glCreateRenderbuffers(1, &depth);
    glNamedRenderbufferStorageMultisample(depth, SAMPLES, GL_DEPTH_COMPONENT24, SIZE, SIZE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depth);
    glViewport(0, 0, SIZE, SIZE);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

static void draw_with(const char *fragment)
{
    use_stages(VERTEX, NULL, fragment);
    draw_rect(-1, -1, 1, 1);
}

/* The samples of pixel (2, 3). */
static void read_samples(float samples[SAMPLES][4])
{
    GLint target = 0;
    GLuint framebuffer = 0, row = 0;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &target);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glCreateRenderbuffers(1, &row);
    glNamedRenderbufferStorage(row, GL_RGBA32F, SAMPLES, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, row);
    draw_with(FRAGMENT("uniform sampler2DMS t;", "color = texelFetch(t, ivec2(2, 3), int(gl_FragCoord.x));"));
    glReadPixels(0, 0, SAMPLES, 1, GL_RGBA, GL_FLOAT, samples);
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)target);
}

static float sample_x(int sample)
{
    float position[2] = {0};
    glGetMultisamplefv(GL_SAMPLE_POSITION, (GLuint)sample, position);
    return position[0];
}

TEST(naming_a_sample_shades_each_at_its_own_position)
{
    float samples[SAMPLES][4];
    use_multisampled_target();
    draw_with(FRAGMENT("", "color = vec4(gl_SampleID, gl_SamplePosition.x, gl_SampleMaskIn[0], gl_NumSamples);"));
    read_samples(samples);
    for (int s = 0; s < SAMPLES; s++) {
        assert_near(samples[s][0], s, 0);
        assert_near(samples[s][1], sample_x(s), 0);
        assert_near(samples[s][2], 1 << s, 0);
        assert_near(samples[s][3], SAMPLES, 0);
    }
}

TEST(a_qualifier_or_the_state_moves_varyings_to_the_samples)
{
    float samples[SAMPLES][4];
    use_multisampled_target();
    for (int way = 0; way < 3; way++) {
        glMinSampleShading(way == 2 ? 1 : 0);
        glEnable(GL_SAMPLE_SHADING);
        draw_with(way == 1 ? FRAGMENT("sample in float x;", "color = vec4(x, gl_FragCoord.x, 0, 0);")
                           : FRAGMENT("in float x;", "color = vec4(x, gl_FragCoord.x, 0, 0);"));
        read_samples(samples);
        for (int s = 0; s < SAMPLES; s++) {
            assert_near(samples[s][0], 2 + (way ? sample_x(s) : 0.5f), 1e-4);
            assert_near(samples[s][1], 2 + (way ? sample_x(s) : 0.5f), 1e-4);
        }
    }
}

TEST(a_varying_is_interpolated_where_the_shader_asks)
{
    float samples[SAMPLES][4];
    use_multisampled_target();
    draw_with(FRAGMENT("centroid in float x; uniform int s = 1;",
                       "color = vec4(interpolateAtOffset(x, vec2(0.25, -0.5)), interpolateAtSample(x, s),"
                       "interpolateAtCentroid(x), gl_SampleMaskIn[0]);"));
    read_samples(samples);
    assert_near(samples[0][0], 2.75, 1e-4);
    assert_near(samples[0][1], 2 + sample_x(1), 1e-4);
    assert_near(samples[0][2], 2.5, 1e-4);
    assert_near(samples[0][3], 15, 0);
}

TEST(a_sample_mask_keeps_colour_and_depth_from_the_other_samples)
{
    float samples[SAMPLES][4];
    use_multisampled_target();
    glEnable(GL_DEPTH_TEST);
    draw_with(FRAGMENT("", "gl_SampleMask[0] = 5; color = vec4(1);"));
    draw_with(FRAGMENT("", "color = vec4(2, gl_SampleMaskIn[0], 0, 0);"));
    read_samples(samples);
    for (int s = 0; s < SAMPLES; s++)
        assert_near(samples[s][0], 1 + s % 2, 0);
    assert_near(samples[1][1], 15, 0); /* the mask is from before the depth test */
}

TEST(early_tests_write_depth_whatever_the_shader_does)
{
    glEnable(GL_DEPTH_TEST);
    draw_with(FRAGMENT("layout(early_fragment_tests) in;", "gl_FragDepth = 0; if (gl_FragCoord.x < 9) discard;"
                                                           "color = vec4(1);"));
    assert_pixel(4, 4, 0);
    assert_near(read_depth(4, 4), 0.5, 1e-6);
    assert_near(read_depth(20, 4), 0.5, 1e-6);
}

/* Section 15.2.2: the mask is of the samples that the primitive covers. */
TEST(early_tests_take_nothing_from_the_mask_that_a_shader_sees)
{
    float samples[SAMPLES][4];
    use_multisampled_target();
    glEnable(GL_DEPTH_TEST);
    draw_with(FRAGMENT("", "gl_SampleMask[0] = 5; gl_FragDepth = 0; color = vec4(-1);"));
    draw_with(FRAGMENT("layout(early_fragment_tests) in;", "gl_FragDepth = 1; color = vec4(gl_SampleMaskIn[0]);"));
    /* Every sample now fails, so this has no effect. */
    GLuint buffer = 0, count = 0;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    glBufferData(GL_SHADER_STORAGE_BUFFER, sizeof count, &count, GL_DYNAMIC_READ);
    draw_with(FRAGMENT("layout(early_fragment_tests) in; buffer B { int count; };",
                       "color = vec4(atomicAdd(count, 1 + gl_SampleMaskIn[0]));"));
    glGetBufferSubData(GL_SHADER_STORAGE_BUFFER, 0, sizeof count, &count);
    assert_int_equal(count, 0);
    read_samples(samples);
    for (int s = 0; s < SAMPLES; s++)
        assert_near(samples[s][0], s % 2 ? 15 : -1, 0);
}

TEST(a_lane_beside_the_primitive_is_a_helper)
{
    use_stages(VERTEX, NULL,
               FRAGMENT("", "color = vec4(gl_HelperInvocation, dFdxFine(float(gl_HelperInvocation)), 0, 1);"));
    draw_rect(-1, -1, -1 + 2.0f / CANVAS_SIZE, 1);
    assert_rect(0, 0, 1, CANVAS_SIZE, RGBA(0, 255, 0, 255));
}

static GLuint attach_texture(GLenum attachment)
{
    GLuint texture = 0;
    glCreateTextures(GL_TEXTURE_2D, 1, &texture);
    glTextureStorage2D(texture, 1, GL_RGBA8, CANVAS_SIZE, CANVAS_SIZE);
    glFramebufferTexture(GL_FRAMEBUFFER, attachment, texture, 0);
    return texture;
}

static void use_new_framebuffer(void)
{
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
}

TEST(each_buffer_has_its_own_blending)
{
    use_new_framebuffer();
    attach_texture(GL_COLOR_ATTACHMENT0);
    attach_texture(GL_COLOR_ATTACHMENT1);
    glDrawBuffers(2, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glClearColor(0.6f, 0.6f, 0.6f, 0.6f);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glBlendFuncSeparatei(1, GL_ONE, GL_ONE, GL_ZERO, GL_ONE);
    glBlendEquationi(1, GL_FUNC_REVERSE_SUBTRACT);
    glBlendFunci(8, GL_ONE, GL_ZERO);
    assert_gl_error(GL_INVALID_VALUE);
    glBlendFunci(0, GL_ZERO, GL_TEXTURE_2D);
    assert_gl_error(GL_INVALID_ENUM);
    GLint value = 0;
    glGetIntegeri_v(GL_BLEND_SRC_ALPHA, 1, &value);
    assert_int_equal(value, GL_ZERO);

    draw_with("#version 450\nout vec4 colors[2]; void main() { colors[0] = colors[1] = vec4(0.2); }");
    assert_pixel(0, 0, RGBA(204, 204, 204, 204));
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    assert_pixel(0, 0, RGBA(102, 102, 102, 153));
}

TEST(after_a_texture_barrier_a_fragment_reads_what_was_drawn)
{
    use_new_framebuffer();
    glBindTextureUnit(0, attach_texture(GL_COLOR_ATTACHMENT0));
    glClearColor(0.2f, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    use_stages(VERTEX, NULL, FRAGMENT("uniform sampler2D t;", "color = texelFetch(t, ivec2(gl_FragCoord), 0) + 0.2;"));
    for (int i = 0; i < 3; i++) {
        glTextureBarrier();
        draw_rect(-1, -1, 1, 1);
    }
    assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, RGBA(204, 153, 153, 153));
}

TEST_GROUP(samples, CORE_TEST(naming_a_sample_shades_each_at_its_own_position),
           CORE_TEST(a_qualifier_or_the_state_moves_varyings_to_the_samples),
           CORE_TEST(a_varying_is_interpolated_where_the_shader_asks),
           CORE_TEST(a_sample_mask_keeps_colour_and_depth_from_the_other_samples),
           CORE_TEST(early_tests_write_depth_whatever_the_shader_does),
           CORE_TEST(early_tests_take_nothing_from_the_mask_that_a_shader_sees),
           CORE_TEST(a_lane_beside_the_primitive_is_a_helper), CORE_TEST(each_buffer_has_its_own_blending),
           CORE_TEST(after_a_texture_barrier_a_fragment_reads_what_was_drawn))
