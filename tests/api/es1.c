/* What OpenGL ES 1.1 has that the compatibility profile lacks, and the reverse. The desktop's headers know its
 * functions of fixed point by their names in OES_fixed_point. */
#include "tests/support/pixels.h"

#include <string.h>

enum { ONE = 1 << 16, POINT_SIZE_ARRAY = 0x8B9C, POINT_SIZE_ARRAY_TYPE = 0x898A, MODELVIEW_MATRIX_BITS = 0x898D };

#define RED RGBA(255, 0, 0, 255)
#define GREEN RGBA(0, 255, 0, 255)
#define WHITE RGBA(255, 255, 255, 255)

static GLfixed fixed(GLenum name)
{
    GLfixed values[16] = {-1};
    glGetFixedvOES(name, values);
    return values[0];
}

/* With texture coordinates from 0 to 1. */
static void draw_box(GLbyte x0, GLbyte y0, GLbyte x1, GLbyte y1)
{
    static const GLbyte coordinates[] = {0, 0, 1, 0, 0, 1, 1, 1};
    glVertexPointer(2, GL_BYTE, 0, (const GLbyte[]){x0, y0, x1, y0, x0, y1, x1, y1});
    glTexCoordPointer(2, GL_BYTE, 0, coordinates);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

TEST(es1_has_only_its_own_commands_and_names)
{
    assert_memory_equal(glGetString(GL_VERSION), "OpenGL ES-CM 1.1", strlen("OpenGL ES-CM 1.1"));
    glBegin(GL_POINTS);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(glCreateProgram(), 0);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_null(glGetString(GL_SHADING_LANGUAGE_VERSION));
    assert_gl_error(GL_INVALID_ENUM);
    glEnable(GL_POLYGON_STIPPLE);
    assert_gl_error(GL_INVALID_ENUM);
    glEnableClientState(GL_FOG_COORD_ARRAY);
    assert_gl_error(GL_INVALID_ENUM);
    glDrawArrays(GL_QUADS, 0, 4);
    assert_gl_error(GL_INVALID_ENUM);
    glBlendFunc(GL_CONSTANT_COLOR, GL_ONE);
    assert_gl_error(GL_INVALID_ENUM);
    glLightModelf(GL_LIGHT_MODEL_LOCAL_VIEWER, 1);
    assert_gl_error(GL_INVALID_ENUM);
    glVertexPointer(2, GL_INT, 0, NULL);
    assert_gl_error(GL_INVALID_ENUM);
    glColorPointer(3, GL_FLOAT, 0, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(fixed_point_scales_numbers_but_not_enums)
{
    glFogxOES(GL_FOG_MODE, GL_LINEAR);
    glFogxOES(GL_FOG_START, -3 * ONE / 2);
    GLfloat start = 0;
    glGetFloatv(GL_FOG_START, &start);
    assert_true(start == -1.5f);
    assert_int_equal(fixed(GL_FOG_MODE), GL_LINEAR);
    assert_int_equal(fixed(GL_DEPTH_FUNC), GL_LESS);
    assert_int_equal(fixed(GL_DITHER), ONE);
    assert_int_equal(fixed(GL_UNPACK_ALIGNMENT), 4 * ONE);
    glFogf(GL_FOG_END, 1e6f);
    assert_int_equal(fixed(GL_FOG_END), INT32_MAX);

    const GLfixed color[] = {ONE / 4, ONE / 2, 0, ONE};
    GLfixed found[4] = {0};
    glTexEnvxvOES(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, color);
    glGetTexEnvxvOES(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, found);
    assert_memory_equal(found, color, sizeof color);
    glClipPlanexOES(GL_CLIP_PLANE0, color);
    glGetClipPlanexOES(GL_CLIP_PLANE0, found);
    assert_memory_equal(found, color, sizeof color);

    const GLenum choices[][3] = {{GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE},
                                 {GL_TEXTURE_ENV, GL_OPERAND2_ALPHA, GL_ONE_MINUS_SRC_ALPHA},
                                 {GL_TEXTURE_ENV, GL_RGB_SCALE, 2 * ONE},
                                 {GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE}};
    for (int i = 0; i < COUNT_OF(choices); i++) {
        glTexEnvxOES(choices[i][0], choices[i][1], (GLfixed)choices[i][2]);
        glGetTexEnvxvOES(choices[i][0], choices[i][1], found);
        assert_int_equal(found[0], choices[i][2]);
    }
    glTexParameterxOES(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, found);
    assert_int_equal(found[0], GL_CLAMP_TO_EDGE);

    GLint bits[16];
    glScalexOES(3 * ONE / 2, ONE, ONE);
    glGetIntegerv(MODELVIEW_MATRIX_BITS, bits);
    assert_int_equal(bits[0], 0x3FC00000);
}

TEST(es1_draws_arrays_of_bytes_and_of_fixed_point)
{
    glClearColorxOES(0, 0, ONE, ONE);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor4xOES(ONE, 0, 0, ONE);
    glTranslatexOES(2 * ONE, 0, 0);
    draw_box(-2, 0, 6, 4);
    assert_rect(0, 0, 8, 4, RED);
    assert_int_equal(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, RGBA(0, 0, 255, 255)),
                     CANVAS_SIZE * CANVAS_SIZE - 32);

    glVertexPointer(2, GL_FIXED, 0, (const GLfixed[]){17 * ONE / 2, 21 * ONE / 2});
    glColorPointer(4, GL_FIXED, 0, (const GLfixed[]){ONE / 5, 2 * ONE, -ONE, ONE});
    glEnableClientState(GL_COLOR_ARRAY);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_pixel(10, 10, RGBA(51, 255, 0, 255));
}

TEST(es1_lights_and_clips_with_every_plane_that_it_reports)
{
    GLenum last = GL_CLIP_PLANE0 + (GLenum)(fixed(GL_MAX_CLIP_PLANES) / ONE) - 1;
    glClipPlanefOES(last, (const GLfloat[]){-1, 0, 0, 4});
    glEnable(last);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightModelxvOES(GL_LIGHT_MODEL_AMBIENT, (const GLfixed[4]){0});
    glMaterialxvOES(GL_FRONT_AND_BACK, GL_DIFFUSE, (const GLfixed[]){0, ONE, 0, ONE});
    glNormal3xOES(0, 0, ONE / 5);
    draw_box(0, 0, 8, 8);
    assert_int_equal(count_pixels(0, 0, 8, 8, RGBA(0, 51, 0, 255)), 4 * 8);
}

TEST(an_array_gives_points_their_sizes)
{
    glVertexPointer(2, GL_SHORT, 0, (const GLshort[]){12, 16, 40, 30});
    glPointSizePointerOES(GL_FIXED, 0, (const GLfixed[]){2 * ONE, 8 * ONE});
    glEnableClientState(GL_VERTEX_ARRAY);
    assert_int_equal(fixed(POINT_SIZE_ARRAY_TYPE), GL_FIXED);
    const struct {
        bool has_array;
        GLfixed attenuation;
        int pixels;
    } cases[] = {{false, ONE, 2}, {true, ONE, 2 * 2 + 8 * 8}, {true, 4 * ONE, 1 + 4 * 4}, {false, ONE, 2}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        glClear(GL_COLOR_BUFFER_BIT);
        (cases[i].has_array ? glEnableClientState : glDisableClientState)(POINT_SIZE_ARRAY);
        if (i >= 2)
            glPointParameterxvOES(GL_POINT_DISTANCE_ATTENUATION, (const GLfixed[]){cases[i].attenuation, 0, 0});
        glDrawArrays(GL_POINTS, 0, 2);
        assert_int_equal(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, WHITE), cases[i].pixels);
    }
}

/* Entries 1 and 2 are red and green. Level 0 is 3 x 2, and only its texel (0, 1) is green; level 1 is green. */
static int make_paletted(GLenum format, uint8_t *data)
{
    const uint16_t packed[][2] = {{0xF800, 0x07E0}, {0xF00F, 0x0F0F}, {0xF801, 0x07C1}};
    size_t kind = (format - GL_PALETTE4_RGB8_OES) % 5, bytes = kind < 2 ? 3 + kind : 2;
    for (size_t i = 0; i < 2; i++)
        memcpy(data + (1 + i) * bytes, kind < 2 ? (const void *)&(uint32_t){i ? GREEN : RED} : &packed[kind - 2][i],
               bytes);
    bool is_narrow = format < GL_PALETTE8_RGB8_OES;
    size_t palette = bytes * (is_narrow ? 16 : 256), indices = is_narrow ? 4 : 7;
    memcpy(data + palette, is_narrow ? "\x11\x12\x11\x20" : "\1\1\1\2\1\1\2", indices);
    return (int)(palette + indices);
}

TEST(a_paletted_texture_brings_all_its_levels)
{
    glEnable(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    for (GLenum format = GL_PALETTE4_RGB8_OES; format <= GL_PALETTE8_RGB5_A1_OES; format++) {
        uint8_t data[2048] = {0};
        int bytes = make_paletted(format, data);
        glPixelStorei(GL_UNPACK_ALIGNMENT, 1 << format % 4);
        glCompressedTexImage2D(GL_TEXTURE_2D, -1, format, 3, 2, 0, bytes, data);
        assert_gl_error(GL_NO_ERROR);

        const GLint refused[][3] = {{-1, 3, bytes - 1}, {1, 3, bytes},         {-2, 3, bytes + 1},
                                    {-1, -3, bytes},    {INT32_MIN, 3, bytes}, {0, INT32_MAX, bytes}};
        for (int i = 0; i < COUNT_OF(refused); i++) {
            glCompressedTexImage2D(GL_TEXTURE_2D, refused[i][0], format, refused[i][1], 2, 0, refused[i][2], data);
            assert_gl_error(GL_INVALID_VALUE);
        }
        glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 3, 2, format, bytes, data);
        assert_gl_error(GL_INVALID_OPERATION);
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1);
        assert_gl_error(GL_INVALID_OPERATION);

        glClear(GL_COLOR_BUFFER_BIT);
        draw_box(0, 0, 3, 2);
        draw_box(8, 8, 9, 9);
        assert_int_equal(count_pixels(0, 0, 3, 2, RED), 5);
        assert_pixel(0, 1, GREEN);
        assert_pixel(8, 8, GREEN);
    }
}

TEST(es1_takes_compressed_blocks)
{
    /* Both halves have the colour 15, 0, 0 out of 15, and every texel adds 2. */
    enum { ETC1 = 0x8D64 };
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, ETC1, 4, 4, 0, 8, (const uint8_t[8]){0xFF});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    draw_box(0, 0, 4, 4);
    assert_rect(0, 0, 4, 4, RGBA(255, 2, 2, 255));
}

TEST(es1_draws_into_attachments_of_one_size)
{
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 8, 8, 0, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, NULL);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 8, 9);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 8, 8);
    draw_box(0, 0, 4, 8);
    assert_int_equal(count_pixels(0, 0, 8, 8, WHITE), 4 * 8);

    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glGenerateMipmap(GL_TEXTURE_2D);
    glEnable(GL_TEXTURE_2D);
    draw_box(0, 0, 1, 1);
    assert_pixel_near(0, 0, RGBA(128, 128, 128, 255), 1);
}

TEST_GROUP(es1, ES1_TEST(es1_has_only_its_own_commands_and_names), ES1_TEST(fixed_point_scales_numbers_but_not_enums),
           ES1_TEST(es1_draws_arrays_of_bytes_and_of_fixed_point),
           ES1_TEST(es1_lights_and_clips_with_every_plane_that_it_reports), ES1_TEST(an_array_gives_points_their_sizes),
           ES1_TEST(a_paletted_texture_brings_all_its_levels), ES1_TEST(es1_takes_compressed_blocks),
           ES1_TEST(es1_draws_into_attachments_of_one_size))
