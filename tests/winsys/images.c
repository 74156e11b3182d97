/* EGL images, between contexts that share nothing else. */
#include "tests/winsys/headless.h"

#define NAME(number) ((EGLClientBuffer)(uintptr_t)(number))
#define PROCEDURE(name) ((void (*)(GLenum, void *))eglGetProcAddress(name))

static const uint32_t red = RGBA(255, 0, 0, 255), green = RGBA(0, 255, 0, 255), blue = RGBA(0, 0, 255, 255);

static EGLContext bind_new_context(void)
{
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, NULL, NULL);
    assert_true(eglMakeCurrent(display, NULL, NULL, context));
    return context;
}

static uint32_t first_texel(GLenum target)
{
    uint32_t texels[2] = {0};
    glGetTexImage(target, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    return texels[0];
}

static void define_texture(GLuint name, uint32_t color)
{
    glBindTexture(GL_TEXTURE_2D, name);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &color);
}

static void draw_to_renderbuffer(GLuint name)
{
    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, name);
}

TEST(an_image_needs_a_source_of_its_own)
{
    EGLContext context = bind_new_context();
    glBindTexture(GL_TEXTURE_2D, 5);
    assert_refused(eglCreateImage(display, context, EGL_GL_TEXTURE_2D, NAME(5), NULL), EGL_BAD_PARAMETER);
    define_texture(5, red);
    assert_refused(eglCreateImage(display, context, EGL_GL_TEXTURE_3D, NAME(5), NULL), EGL_BAD_PARAMETER);
    assert_refused(eglCreateImage(display, context, EGL_GL_RENDERBUFFER, NAME(5), NULL), EGL_BAD_PARAMETER);
    for (int level = -1; level <= 99; level += 100)
        assert_refused(
            eglCreateImageKHR(display, context, EGL_GL_TEXTURE_2D, NAME(5), LIST(EGL_GL_TEXTURE_LEVEL, level)),
            EGL_BAD_MATCH);
    assert_non_null(eglCreateImage(display, context, EGL_GL_TEXTURE_2D, NAME(5), NULL));
    assert_refused(eglCreateImage(display, context, EGL_GL_TEXTURE_2D, NAME(5), NULL), EGL_BAD_ACCESS);

    glDeleteTextures(1, &(GLuint){5});
    define_texture(5, red);
    EGLImage image = eglCreateImage(display, context, EGL_GL_TEXTURE_2D, NAME(5), NULL);
    assert_true(eglDestroyImage(display, image));
    PROCEDURE("glEGLImageTargetTexture2DOES")(GL_TEXTURE_2D, image);
    assert_gl_error(GL_INVALID_VALUE);
}

TEST(siblings_see_each_others_changes_until_one_is_specified_anew)
{
    EGLContext first = bind_new_context();
    define_texture(1, red);
    EGLImage image = eglCreateImage(display, first, EGL_GL_TEXTURE_2D, NAME(1), NULL);

    EGLContext second = bind_new_context();
    glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
    PROCEDURE("glEGLImageTargetRenderbufferStorageOES")(GL_RENDERBUFFER, image);
    PROCEDURE("glEGLImageTargetTexture2DOES")(GL_TEXTURE_2D, image);
    assert_true(eglDestroyImage(display, image));
    assert_int_equal(first_texel(GL_TEXTURE_2D), red);
    draw_to_renderbuffer(1);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);

    assert_true(eglMakeCurrent(display, NULL, NULL, first));
    assert_int_equal(first_texel(GL_TEXTURE_2D), green);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &blue);
    define_texture(1, red);

    assert_true(eglMakeCurrent(display, NULL, NULL, second));
    assert_pixel(0, 0, blue);
    assert_int_equal(first_texel(GL_TEXTURE_2D), blue);
    assert_gl_error(GL_NO_ERROR);
}

TEST(a_renderbuffer_a_face_and_a_slice_are_sources)
{
    EGLContext context = bind_new_context();
    glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 1, 1);
    draw_to_renderbuffer(1);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glBindTexture(GL_TEXTURE_CUBE_MAP, 1);
    for (GLenum face = 0; face < 6; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     face == 3 ? &green : &red);
    glBindTexture(GL_TEXTURE_3D, 2);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 1, 1, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, (uint32_t[]){red, blue});
    assert_refused(eglCreateImageKHR(display, context, EGL_GL_TEXTURE_3D, NAME(2), LIST(EGL_GL_TEXTURE_ZOFFSET, 2)),
                   EGL_BAD_PARAMETER);

    const EGLImage images[] = {
        eglCreateImageKHR(display, context, EGL_GL_RENDERBUFFER, NAME(1), NULL),
        eglCreateImageKHR(display, context, EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, NAME(1), NULL),
        eglCreateImageKHR(display, context, EGL_GL_TEXTURE_3D, NAME(2), LIST(EGL_GL_TEXTURE_ZOFFSET, 1)),
    };
    const uint32_t expected[] = {red, green, blue};
    bind_new_context();
    assert_true(eglDestroyContext(display, context));
    for (int i = 0; i < COUNT_OF(images); i++) {
        PROCEDURE("glEGLImageTargetTexture2DOES")(GL_TEXTURE_2D, images[i]);
        assert_int_equal(first_texel(GL_TEXTURE_2D), expected[i]);
    }
}

TEST(depth_and_stencil_are_shared_together)
{
    EGLContext context = bind_new_context();
    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 1, 1);
    EGLImage image = eglCreateImage(display, context, EGL_GL_RENDERBUFFER, NAME(1), NULL);

    bind_new_context();
    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    PROCEDURE("glEGLImageTargetRenderbufferStorageOES")(GL_RENDERBUFFER, image);
    PROCEDURE("glEGLImageTargetTexture2DOES")(GL_TEXTURE_2D, image);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER, 1);
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 0x5A);
    uint32_t texel = 0;
    glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &texel);
    assert_int_equal(texel, 0xFFFFFF5A);
}

TEST_GROUP(images, EGL_TEST(depth_and_stencil_are_shared_together), EGL_TEST(an_image_needs_a_source_of_its_own),
           EGL_TEST(siblings_see_each_others_changes_until_one_is_specified_anew),
           EGL_TEST(a_renderbuffer_a_face_and_a_slice_are_sources))
