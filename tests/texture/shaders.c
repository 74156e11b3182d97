/* What only shaders can read: arrays, buffers, samples and integers. And the rules of OpenGL 3.3 and ES. */
#include "tests/texture/helpers.h"

#include <stdio.h>
#include <string.h>

/* The colour that an expression gives, where `t` is a sampler of that type on unit 0. */
static uint32_t evaluate_in(const char *version, const char *type, const char *expression)
{
    char vertex[128], fragment[512];
    (void)snprintf(vertex, sizeof vertex, "#version %s\nin vec4 position; void main() { gl_Position = position; }",
                   version);
    (void)snprintf(fragment, sizeof fragment,
                   "#version %s\nuniform highp %s t; out highp vec4 color; void main() { color = vec4(%s); }", version,
                   type, expression);
    GLuint program = link_program(attach_program(vertex, NULL, fragment));
    assert_int_not_equal(program, 0);
    glUseProgram(program);
    draw_rect(-1, -1, -0.9f, -0.9f);
    glDeleteProgram(program);
    return read_pixel(0, 0);
}

static uint32_t evaluate(const char *type, const char *expression)
{
    return evaluate_in(strstr((const char *)glGetString(GL_VERSION), "ES") ? "300 es" : "330", type, expression);
}

static void bind_new_framebuffer(void)
{
    GLuint name;
    glGenFramebuffers(1, &name);
    glBindFramebuffer(GL_FRAMEBUFFER, name);
}

#define BLACK RGBA(0, 0, 0, 255)

TEST(the_rows_of_a_1d_array_are_layers_that_keep_apart)
{
    const uint32_t texels[3][2] = {{RED, RED}, {GREEN, BLACK}, {BLUE, BLUE}};
    GLuint name = bind_new(GL_TEXTURE_1D_ARRAY);
    glTexImage2D(GL_TEXTURE_1D_ARRAY, 0, GL_RGBA8, 2, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    bind_new_framebuffer();
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, name, 0, 2);
    glClearBufferfv(GL_COLOR, 0, (float[]){1, 1, 1, 1});
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glGenerateMipmap(GL_TEXTURE_1D_ARRAY);

    uint32_t reduced[3];
    glGetTexImage(GL_TEXTURE_1D_ARRAY, 1, GL_RGBA, GL_UNSIGNED_BYTE, reduced);
    assert_memory_equal(reduced, ((uint32_t[]){RED, RGBA(0, 128, 0, 255), WHITE}), sizeof reduced);
    assert_int_equal(evaluate("sampler1DArray", "texture(t, vec2(0.25, 1.4))"), GREEN);
    assert_int_equal(evaluate("sampler1DArray", "vec2(textureSize(t, 1)) / 255., 0, 1"), RGBA(1, 3, 0, 255));
}

TEST(a_cube_keeps_its_faces_through_changes_of_size_and_is_a_layered_target)
{
    GLuint name = bind_new(GL_TEXTURE_CUBE_MAP);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    for (int face = 0; face < 6; face++)
        solid_level(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 4, RGBA(40 * face, 0, 0, 255));
    solid_level(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 0, 2, BLUE);
    assert_int_equal(evaluate("samplerCube", "texture(t, vec3(0, 0, -1))"), BLACK);
    solid_level(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 0, 4, GREEN);
    assert_int_equal(evaluate("samplerCube", "texture(t, vec3(0, 0, -1))"), RGBA(200, 0, 0, 255));
    assert_int_equal(evaluate("samplerCube", "texture(t, vec3(0, -1, 0))"), GREEN);

    bind_new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, name, 0);
    glClearBufferfv(GL_COLOR, 0, (float[]){0, 0, 1, 1});
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_int_equal(evaluate("samplerCube", "texture(t, vec3(0, 0, -1))"), BLUE);
}

TEST(a_buffer_texture_follows_its_buffer_and_reads_zeros_past_it)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_TEXTURE_BUFFER, buffer);
    glBufferData(GL_TEXTURE_BUFFER, 10, (uint16_t[]){1, 2, 3, 4, 5}, GL_STATIC_DRAW);
    bind_new(GL_TEXTURE_BUFFER);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGB8, buffer);
    assert_gl_error(GL_INVALID_ENUM);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RG16UI, buffer);
    const char *expression = "vec3(texelFetch(t, 1).g, texelFetch(t, 2).r, textureSize(t)) / 255., 1";
    assert_int_equal(evaluate("usamplerBuffer", expression), RGBA(4, 0, 2, 255));
    glBufferData(GL_TEXTURE_BUFFER, 12, (uint16_t[]){0, 0, 0, 9, 8, 0}, GL_STATIC_DRAW);
    assert_int_equal(evaluate("usamplerBuffer", expression), RGBA(9, 8, 3, 255));
}

TEST(each_sample_of_each_layer_is_fetched_apart)
{
    GLuint name = bind_new(GL_TEXTURE_2D_MULTISAMPLE_ARRAY);
    glTexImage3DMultisample(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 2, GL_RGBA8, 64, 64, 2, GL_TRUE);
    assert_int_equal(level_parameter(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 0, GL_TEXTURE_SAMPLES), 4);
    GLuint program =
        link_program(attach_program("#version 330\nin vec4 position; void main() { gl_Position = position; }", NULL,
                                    "#version 330\nout vec4 color; void main() { color = vec4(1); }"));
    bind_new_framebuffer();
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, name, 0, 1);
    glClearBufferfv(GL_COLOR, 0, (float[]){0.2f, 0, 0, 1});
    glEnable(GL_SAMPLE_MASK);
    glSampleMaski(0, 4);
    glUseProgram(program);
    draw_rect(-1, -1, 1, 1);
    glDisable(GL_SAMPLE_MASK);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_int_equal(evaluate("sampler2DMSArray",
                              "texelFetch(t, ivec3(5, 6, 1), 2).r, texelFetch(t, ivec3(5, 6, 1), 3).r, "
                              "texelFetch(t, ivec3(5, 6, 0), 2).r, 1"),
                     RGBA(255, 51, 0, 255));
}

TEST(a_sampler_object_overrides_the_texture_until_it_is_deleted)
{
    bind_new(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8I, 1, 1, 0, GL_RED_INTEGER, GL_BYTE, (int8_t[]){7});
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, (GLint[]){GL_ONE, GL_RED, GL_GREEN, GL_ALPHA});
    GLuint sampler;
    glGenSamplers(1, &sampler);
    glBindSampler(0, sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glSamplerParameteri(sampler, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    const char *expression = "vec4(texture(t, vec2(2))) / 255.";
    assert_int_equal(evaluate("isampler2D", expression), RGBA(1, 7, 0, 1));
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    glSamplerParameterIiv(sampler, GL_TEXTURE_BORDER_COLOR, (GLint[]){100, 50, 50, 50});
    assert_int_equal(evaluate("isampler2D", expression), RGBA(1, 100, 0, 1));
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP);
    assert_gl_error(GL_INVALID_ENUM);
    /* Integers with the texture's own linear filter are incomplete. */
    glDeleteSamplers(1, &sampler);
    assert_int_equal(evaluate("isampler2D", expression), RGBA(0, 0, 0, 1));
}

TEST(immutable_storage_refuses_new_images_and_clamps_its_levels)
{
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 4, 4);
    assert_gl_error(GL_INVALID_OPERATION);
    bind_new(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA, 4, 4);
    assert_gl_error(GL_INVALID_ENUM);
    glTexStorage2D(GL_TEXTURE_2D, 4, GL_RGBA8, 4, 4);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexStorage2D(GL_TEXTURE_2D, 2, GL_SRGB8_ALPHA8, 2, 2);
    solid_level(GL_TEXTURE_2D, 0, 2, RED);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (uint8_t[]){188, 0, 0, 188});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 9);
    assert_int_equal(evaluate("sampler2D", "texture(t, vec2(0))"), RGBA(128, 0, 0, 188));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    assert_int_equal(evaluate("sampler2D", "texture(t, vec2(0))"), RGBA(188, 0, 0, 188));
}

TEST(a_fetch_decodes_srgb_even_when_lookups_skip_it)
{
    bind_new(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (uint8_t[]){188, 0, 0, 188});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    assert_int_equal(evaluate("sampler2D", "texelFetch(t, ivec2(0), 0)"), RGBA(128, 0, 0, 188));
    assert_int_equal(evaluate("sampler2D", "texture(t, vec2(0))"), RGBA(188, 0, 0, 188));
    assert_int_equal(evaluate("sampler2D", "texelFetchOffset(t, ivec2(1), 0, ivec2(-1))"), RGBA(128, 0, 0, 188));
    assert_int_equal(evaluate_in("400", "sampler2D[2]", "texelFetch(t[int(gl_FragCoord.x)], ivec2(0), 0)"),
                     RGBA(128, 0, 0, 188));
}

TEST(core_takes_no_invented_name_and_no_border)
{
    glBindTexture(GL_TEXTURE_2D, 77);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 3, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_VALUE);
}

TEST(es_filters_only_the_depth_that_is_compared_or_unsized)
{
    const uint16_t depth = 0x3333;
    bind_new(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, &depth);
    assert_int_equal(evaluate("sampler2D", "texture(t, vec2(0))"), RGBA(51, 51, 51, 255));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT16, 1, 1, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, &depth);
    assert_int_equal(evaluate("sampler2D", "texture(t, vec2(0))"), BLACK);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    assert_int_equal(evaluate("sampler2DShadow", "texture(t, vec3(0.1)), texture(t, vec3(0.3)), 0, 1"), RED);
    glBindTexture(GL_TEXTURE_1D, 0);
    assert_gl_error(GL_INVALID_ENUM);
}

TEST_GROUP(shaders, CORE_TEST(the_rows_of_a_1d_array_are_layers_that_keep_apart),
           CORE_TEST(a_cube_keeps_its_faces_through_changes_of_size_and_is_a_layered_target),
           CORE_TEST(a_buffer_texture_follows_its_buffer_and_reads_zeros_past_it),
           CORE_TEST(each_sample_of_each_layer_is_fetched_apart),
           CORE_TEST(a_sampler_object_overrides_the_texture_until_it_is_deleted),
           CORE_TEST(immutable_storage_refuses_new_images_and_clamps_its_levels),
           CORE_TEST(a_fetch_decodes_srgb_even_when_lookups_skip_it),
           CORE_TEST(core_takes_no_invented_name_and_no_border),
           ES_TEST(es_filters_only_the_depth_that_is_compared_or_unsized))
