/* The ways to a texture that came with OpenGL 4: gathers, queries, cube arrays, stencil, and image units. */
#include "tests/texture/helpers.h"

#include <stdio.h>
#include <string.h>

static GLuint try_program(const char *declarations, const char *body)
{
    const char *version = strstr((const char *)glGetString(GL_VERSION), "ES") ? "310 es" : "450";
    char vertex[128], fragment[1024];
    (void)snprintf(vertex, sizeof vertex, "#version %s\nin vec4 position; void main() { gl_Position = position; }",
                   version);
    (void)snprintf(fragment, sizeof fragment,
                   "#version %s\n%s\nout highp vec4 color; highp ivec2 p;"
                   "void main() { p = ivec2(gl_FragCoord.xy); color = vec4(0); %s; color /= 255.; }",
                   version, declarations, body);
    return link_program(attach_program(vertex, NULL, fragment));
}

/* Runs `body` at each pixel `p` of the canvas, and returns the first pixel. `color` goes from 0 to 255. */
static uint32_t run(const char *declarations, const char *body)
{
    GLuint program = try_program(declarations, body);
    assert_int_not_equal(program, 0);
    glUseProgram(program);
    draw_rect(-1, -1, 1, 1);
    glDeleteProgram(program);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    return read_pixel(0, 0);
}

static GLuint bind_unfiltered(GLenum target)
{
    GLuint name = bind_new(target);
    if (target != GL_TEXTURE_BUFFER && target != GL_TEXTURE_2D_MULTISAMPLE) {
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
        glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    }
    return name;
}

/* 4 by 4. Green is 10 * the row + the column. */
static void numbered_texture(void)
{
    uint32_t texels[16];
    for (int i = 0; i < 16; i++)
        texels[i] = RGBA(99, 10 * (i / 4) + i % 4, 0, 0);
    bind_unfiltered(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 3, GL_RGBA8, 4, 4);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

TEST(a_gather_takes_its_component_and_each_kind_of_offset)
{
    const char *t = "uniform sampler2D t;";
    numbered_texture();
    assert_int_equal(run(t, "color = 255 * textureGather(t, vec2(0.5), 1)"), RGBA(21, 22, 12, 11));
    assert_int_equal(run(t, "color = 255 * textureGatherOffset(t, vec2(0.5), ivec2(-31, 2), 1)"), RGBA(2, 3, 33, 32));
    run(t, "color = 255 * textureGatherOffset(t, vec2(0.5), p, 1)");
    assert_pixel(2, 1, RGBA(33, 30, 20, 23));
    assert_int_equal(run(t, "color = 255 * textureGatherOffsets(t, vec2(0.5), "
                            "ivec2[](ivec2(0), ivec2(2, 0), ivec2(0, -1), ivec2(1)), 1)"),
                     RGBA(11, 13, 1, 22));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_GREEN);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_MIRROR_CLAMP_TO_EDGE);
    assert_int_equal(run(t, "color = 255 * textureGather(t, vec2(-0.5, 0.5))"), RGBA(22, 21, 11, 12));
    glBindTexture(GL_TEXTURE_2D, 0);
    assert_int_equal(run(t, "color = textureGather(t, vec2(0), 3) + textureGather(t, vec2(0))"), RGBA(1, 1, 1, 1));
}

TEST(es_gathers_only_at_constant_offsets_and_components)
{
    const char *t = "uniform sampler2D t;";
    numbered_texture();
    assert_int_equal(run(t, "color = 255. * textureGatherOffset(t, vec2(0.5), ivec2(1, 0), 1)"), RGBA(22, 23, 13, 12));
    assert_int_equal(try_program(t, "color = textureGatherOffset(t, vec2(0), p)"), 0);
    assert_int_equal(try_program(t, "color = textureGather(t, vec2(0), p.x)"), 0);
    assert_int_equal(try_program(t, "color = textureGather(t, vec2(0), 4)"), 0);
}

TEST(shaders_learn_levels_and_samples)
{
    const char *t = "uniform sampler2D t;";
    const char *body = "color.xyz = vec3(10 * textureQueryLod(t, 4 * gl_FragCoord.xy), textureQueryLevels(t))";
    numbered_texture();
    assert_int_equal(run(t, body), RGBA(20, 40, 3, 0));
    /* A filter that needs no level of detail does not spare the query its quads. */
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    assert_int_equal(run(t, body), RGBA(0, 40, 3, 0));
    bind_unfiltered(GL_TEXTURE_2D_MULTISAMPLE);
    glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_R8, 2, 2, GL_TRUE);
    assert_int_equal(run("uniform sampler2DMS t;", "color.x = textureSamples(t)"), RGBA(4, 0, 0, 0));
}

TEST(a_cube_array_is_seamless_within_each_cube)
{
    float depths[12];
    for (int i = 0; i < COUNT_OF(depths); i++)
        depths[i] = (float)i / 255;
    bind_unfiltered(GL_TEXTURE_CUBE_MAP_ARRAY);
    glTexImage3D(GL_TEXTURE_CUBE_MAP_ARRAY, 0, GL_DEPTH_COMPONENT32F, 1, 1, 12, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 depths);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    /* On the +x face, toward -z and -y. */
    assert_int_equal(run("uniform samplerCubeArray t;",
                         "color = vec4(255 * textureGather(t, vec4(1, -0.5, -0.5, 7)).xzw,"
                         "textureSize(t, 0).z)"),
                     RGBA(9, 11, 6, 2));
    glTexParameteri(GL_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    assert_int_equal(
        run("uniform samplerCubeArrayShadow t;",
            "color.xy = vec2(texture(t, vec4(0, 1, 0, 0), 5. / 255), texture(t, vec4(0, 1, 0, 1), 5. / 255))"),
        RGBA(0, 1, 0, 0));
}

TEST(a_packed_texture_gives_its_depth_or_its_stencil)
{
    bind_unfiltered(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH24_STENCIL8, 1, 1, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
                 &(uint32_t){0x33333307});
    assert_int_equal(run("uniform sampler2D t;", "color = 255 * texture(t, vec2(0))"), RGBA(0x33, 0, 0, 255));
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
    assert_int_equal(run("uniform usampler2D t;", "color = texture(t, vec2(0))"), RGBA(7, 0, 0, 1));
}

static GLuint counting_buffer(void)
{
    uint32_t words[16];
    for (uint32_t i = 0; i < COUNT_OF(words); i++)
        words[i] = i;
    GLuint buffer;
    glCreateBuffers(1, &buffer);
    glNamedBufferData(buffer, sizeof words, words, GL_STATIC_DRAW);
    return buffer;
}

TEST(a_range_of_a_buffer_holds_texels_of_three_words)
{
    bind_unfiltered(GL_TEXTURE_BUFFER);
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_RGB32UI, counting_buffer(), 16, 28);
    run("uniform usamplerBuffer t;", "color = texelFetch(t, p.x)");
    assert_pixel(1, 0, RGBA(7, 8, 9, 1));
    assert_pixel(2, 0, RGBA(0, 0, 0, 1));
}

/* ---- Images ---- */

TEST(stores_convert_to_the_format_of_the_unit)
{
    static const struct {
        GLenum format, texture_format, layout, type;
        const char *image, *value;
        uint32_t words[4];
    } cases[] = {
        {GL_R8_SNORM, GL_R8UI, GL_RED_INTEGER, GL_UNSIGNED_BYTE, "image2D", "vec4(-3)", {0x81}},
        {GL_RG8I, GL_R16UI, GL_RED_INTEGER, GL_UNSIGNED_SHORT, "iimage2D", "ivec4(-2, 999, 0, 0)", {0x7FFE}},
        {GL_RGBA8, GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, "image2D", "vec4(0.2, 0, 2, 0.4)", {0x66FF0033}},
        {GL_RGBA16F,
         GL_RG32UI,
         GL_RG_INTEGER,
         GL_UNSIGNED_INT,
         "image2D",
         "vec4(1, 2, 0, -1)",
         {0x40003C00, 0xBC000000}},
        {GL_RGBA32UI, GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT, "uimage2D", "uvec4(1, 2, 3, -4)", {1, 2, 3, -4U}},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        GLuint name = bind_unfiltered(GL_TEXTURE_2D);
        glTexStorage2D(GL_TEXTURE_2D, 1, cases[i].texture_format, 1, 1);
        glBindImageTexture(1, name, 0, GL_FALSE, 0, GL_WRITE_ONLY, cases[i].format);
        char declaration[64], body[64];
        (void)snprintf(declaration, sizeof declaration, "layout(binding = 1) writeonly uniform %s i;", cases[i].image);
        (void)snprintf(body, sizeof body, "imageStore(i, p - 9, %s)", cases[i].value);
        run(declaration, body);
        uint32_t words[4] = {0};
        glGetTexImage(GL_TEXTURE_2D, 0, cases[i].layout, cases[i].type, words);
        assert_memory_equal(words, cases[i].words, sizeof words);
    }
}

TEST(no_access_leaves_the_bound_layer_or_range)
{
    const char *body = "imageAtomicAdd(i, AT(p - 30), 1u); imageAtomicOr(i, AT(p << 26), 0u);"
                       "imageStore(i, AT(-1 - p), uvec4(9)); imageStore(i, AT(p + 12), uvec4(9));"
                       "color.x = imageAtomicExchange(i, AT(-1 - p), 9u)";
    uint32_t words[3][2][12] = {0};
    GLuint name = bind_unfiltered(GL_TEXTURE_3D);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_R32UI, 12, 2, 3, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, words);
    glBindImageTexture(0, name, 0, GL_FALSE, 1, GL_READ_WRITE, GL_R32UI);
    assert_int_equal(run("#define AT(p) (p)\nlayout(r32ui) uniform uimage2D i;", body), 0);
    run("layout(r32ui) uniform uimage2D i;", "color.x = imageLoad(i, p).x");
    assert_pixel(11, 1, RGBA(1, 0, 0, 0));
    assert_pixel(12, 0, 0);
    glGetTexImage(GL_TEXTURE_3D, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, words);
    for (int i = 0; i < 3 * 24; i++)
        assert_int_equal(words[i / 24][i / 12 % 2][i % 12], i / 24 == 1);

    GLuint buffer = counting_buffer();
    name = bind_unfiltered(GL_TEXTURE_BUFFER);
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_R32UI, buffer, 16, 20);
    glBindImageTextures(0, 1, &name);
    assert_int_equal(run("#define AT(p) (p).x\nlayout(r32ui) uniform uimageBuffer i;", body), 0);
    uint32_t counted[16];
    glGetNamedBufferSubData(buffer, 0, sizeof counted, counted);
    for (int i = 0; i < COUNT_OF(counted); i++)
        assert_int_equal(counted[i], i + (i >= 4 && i < 9 ? 64 : 0));
}

TEST(an_invalid_unit_reads_zero_and_is_not_written)
{
    const char *image = "layout(r32ui) uniform uimage2D i;";
    const char *body = "if (p == ivec2(0)) color.xy = vec2(imageAtomicExchange(i, p, 5u), imageSize(i).x)";
    GLuint name = bind_unfiltered(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32UI, 1, 1, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, &(uint32_t){7});
    assert_int_equal(run(image, body), 0);
    glBindImageTexture(0, name, 1, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
    assert_int_equal(run(image, body), 0);
    glBindImageTexture(0, name, 0, GL_FALSE, 0, GL_READ_WRITE, GL_RG32UI);
    assert_int_equal(run(image, body), 0);
    glBindImageTexture(0, name, 0, GL_FALSE, 3, GL_READ_WRITE, GL_R32UI);
    assert_int_equal(run(image, body), RGBA(7, 1, 0, 0));
    assert_int_equal(run(image, body), RGBA(5, 1, 0, 0));
    glDeleteTextures(1, &name);
    assert_int_equal(run(image, body), 0);
}

/* Clears are deferred, and the samples of a tile are one while they agree. */
TEST(a_store_changes_one_sample_of_a_cleared_target)
{
    GLuint name = bind_unfiltered(GL_TEXTURE_2D_MULTISAMPLE), framebuffer;
    glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_R32I, 64, 64, GL_TRUE);
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, name, 0);
    glBindImageTextures(0, 1, &name);
    for (int round = 0; round < 2; round++) {
        glClearNamedFramebufferiv(framebuffer, GL_COLOR, 0, (GLint[4]){20});
        assert_int_equal(
            run("layout(r32i) uniform iimage2DMS i;", "color.xy = vec2(imageAtomicMin(i, p, 2, -3), imageSamples(i))"),
            RGBA(20, 4, 0, 0));
        assert_int_equal(run("uniform isampler2DMS t;", "color.xy = vec2(-texelFetch(t, p, 2).x, texelFetch(t, p, 3))"),
                         RGBA(3, 20, 0, 0));
    }
}

TEST(the_faces_of_a_cube_array_are_an_image_s_layers)
{
    GLuint name = bind_unfiltered(GL_TEXTURE_CUBE_MAP_ARRAY);
    glTexStorage3D(GL_TEXTURE_CUBE_MAP_ARRAY, 2, GL_RGBA8, 2, 2, 18);
    glBindImageTexture(0, name, 1, GL_TRUE, 0, GL_READ_WRITE, GL_RGBA8);
    assert_int_equal(run("writeonly uniform imageCubeArray i;",
                         "imageStore(i, ivec3(0, p), vec4(p.y) / 255); color.xyz = imageSize(i)"),
                     RGBA(1, 1, 3, 0));
    assert_int_equal(run("uniform samplerCubeArray t;", "color.x = 255 * textureLod(t, vec4(0, -1, 0, 2), 1).x"),
                     RGBA(15, 0, 0, 0));
}

TEST(qualifiers_limit_what_is_done_to_an_image)
{
    assert_int_not_equal(try_program("layout(r32i) uniform iimage2D i[2];", "imageAtomicAdd(i[1], p, 1)"), 0);
    assert_int_equal(try_program("layout(r32i) readonly uniform iimage2D i[2];", "imageAtomicAdd(i[1], p, 1)"), 0);
    assert_int_equal(try_program("layout(r32i) writeonly uniform iimage2D i;", "imageLoad(i, p)"), 0);
    assert_int_equal(try_program("layout(rg16i) uniform iimage2D i;", "imageAtomicAdd(i, p, 1)"), 0);
}

static int unit_state(GLenum name, GLuint unit)
{
    GLint value = -1;
    glGetIntegeri_v(name, unit, &value);
    return value;
}

TEST(a_bad_binding_leaves_its_unit_alone)
{
    GLuint name = bind_unfiltered(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RG16F, 1, 1);
    glBindImageTextures(2, 2, (GLuint[]){name + 1, name});
    assert_gl_error(GL_INVALID_OPERATION);
    glBindImageTexture(3, name, 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGB8);
    assert_gl_error(GL_INVALID_VALUE);
    glBindImageTexture(3, name, -1, GL_FALSE, 0, GL_READ_ONLY, GL_R8);
    assert_gl_error(GL_INVALID_VALUE);
    glBindImageTextures(UINT32_MAX, 2, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(unit_state(GL_IMAGE_BINDING_FORMAT, 2), GL_R8);
    assert_int_equal(unit_state(GL_IMAGE_BINDING_FORMAT, 3), GL_RG16F);
    assert_int_equal(unit_state(GL_IMAGE_BINDING_NAME, 3), name);
    assert_int_equal(unit_state(GL_IMAGE_BINDING_NAME, 1000), -1);
    assert_gl_error(GL_INVALID_VALUE);
}

TEST(es_binds_only_immutable_images_and_has_atomics_as_an_extension)
{
    const char *body = "if (p == ivec2(0)) color.x = imageAtomicExchange(i, p, 1.)";
    GLuint name = bind_unfiltered(GL_TEXTURE_2D);
    glBindImageTexture(0, name, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32F);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_R32F, 1, 1);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RED, GL_FLOAT, &(float){6});
    glBindImageTexture(0, name, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32F);
    assert_int_equal(try_program("layout(r32f) uniform highp image2D i;", body), 0);
    assert_int_equal(
        run("#extension GL_OES_shader_image_atomic : require\nlayout(r32f) uniform highp image2D i;", body),
        RGBA(6, 0, 0, 0));
}

TEST_GROUP(shader_access, CORE_TEST(a_gather_takes_its_component_and_each_kind_of_offset),
           ES_TEST(es_gathers_only_at_constant_offsets_and_components), CORE_TEST(shaders_learn_levels_and_samples),
           CORE_TEST(a_cube_array_is_seamless_within_each_cube),
           CORE_TEST(a_packed_texture_gives_its_depth_or_its_stencil),
           CORE_TEST(a_range_of_a_buffer_holds_texels_of_three_words),
           CORE_TEST(stores_convert_to_the_format_of_the_unit), CORE_TEST(no_access_leaves_the_bound_layer_or_range),
           CORE_TEST(an_invalid_unit_reads_zero_and_is_not_written),
           CORE_TEST(a_store_changes_one_sample_of_a_cleared_target),
           CORE_TEST(the_faces_of_a_cube_array_are_an_image_s_layers),
           CORE_TEST(qualifiers_limit_what_is_done_to_an_image), CORE_TEST(a_bad_binding_leaves_its_unit_alone),
           ES_TEST(es_binds_only_immutable_images_and_has_atomics_as_an_extension))
