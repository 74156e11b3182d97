/* Which context a request gets. The window systems share the rules, so EGL stands for all. */
#include "tests/winsys/headless.h"

#include <string.h>

#define VERSION(major, minor) EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor
#define COMPATIBILITY EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT
#define ES_1 "OpenGL ES-CM 1.1 "
#define ES_3 "OpenGL ES 3.1 "
#define FORWARD EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_TRUE
#define NO_ERRORS EGL_CONTEXT_OPENGL_NO_ERROR_KHR, EGL_TRUE
#define LOSES_CONTEXT EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, EGL_LOSE_CONTEXT_ON_RESET

static EGLContext create(const EGLint *attributes)
{
    return eglCreateContext(display, EGL_NO_CONFIG_KHR, NULL, attributes);
}

static void bind_new(const EGLint *attributes)
{
    EGLContext context = create(attributes);
    assert_non_null(context);
    assert_true(eglMakeCurrent(display, NULL, NULL, context));
}

static GLint integer(GLenum name)
{
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

static void expect_desktop(const EGLint *attributes, GLint profile, GLint flags)
{
    bind_new(attributes);
    assert_int_equal(10 * integer(GL_MAJOR_VERSION) + integer(GL_MINOR_VERSION), 45);
    assert_int_equal(integer(GL_CONTEXT_PROFILE_MASK), profile);
    assert_int_equal(integer(GL_CONTEXT_FLAGS), flags);
}

static void expect_es(const EGLint *attributes, const char *version)
{
    bind_new(attributes);
    assert_memory_equal(glGetString(GL_VERSION), version, strlen(version));
    EGLint api = 0;
    assert_true(eglQueryContext(display, eglGetCurrentContext(), EGL_CONTEXT_CLIENT_TYPE, &api));
    assert_int_equal(api, EGL_OPENGL_ES_API);
}

TEST(a_request_gets_the_highest_version_of_its_profile)
{
    const GLint core = GL_CONTEXT_CORE_PROFILE_BIT, compatibility = GL_CONTEXT_COMPATIBILITY_PROFILE_BIT;
    expect_desktop(NULL, compatibility, 0);
    expect_desktop(LIST(VERSION(2, 0), EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT),
                   compatibility, 0);
    expect_desktop(LIST(VERSION(3, 1)), compatibility, 0);
    expect_desktop(LIST(VERSION(3, 2)), core, 0);
    expect_desktop(LIST(VERSION(3, 3), COMPATIBILITY), compatibility, 0);
    for (int minor = 0; minor <= 5; minor++) {
        expect_desktop(LIST(VERSION(4, minor)), core, 0);
        expect_desktop(LIST(VERSION(4, minor), COMPATIBILITY), compatibility, 0);
    }
    expect_desktop(LIST(VERSION(3, 0), FORWARD), core, GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT);
    expect_desktop(LIST(EGL_CONTEXT_OPENGL_DEBUG, 1), compatibility, GL_CONTEXT_FLAG_DEBUG_BIT);
    expect_desktop(LIST(EGL_CONTEXT_OPENGL_ROBUST_ACCESS, 1), compatibility, GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT);
    expect_desktop(LIST(NO_ERRORS), compatibility, GL_CONTEXT_FLAG_NO_ERROR_BIT);
    assert_true(eglBindAPI(EGL_OPENGL_ES_API));
    expect_es(LIST(VERSION(1, 0)), ES_1);
    expect_es(LIST(VERSION(1, 1)), ES_1);
    expect_es(LIST(VERSION(2, 0)), ES_3);
    expect_es(LIST(VERSION(3, 0), EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT, 1), ES_3);
    expect_es(LIST(VERSION(3, 1)), ES_3);
}

TEST(contexts_that_cannot_be_are_refused)
{
    assert_refused(create(LIST(VERSION(4, 6))), EGL_BAD_MATCH);
    assert_refused(create(LIST(VERSION(1, 6))), EGL_BAD_MATCH);
    assert_refused(create(LIST(VERSION(3, INT32_MAX))), EGL_BAD_MATCH);
    assert_refused(create(LIST(VERSION(2, 1), FORWARD)), EGL_BAD_MATCH);
    assert_refused(create(LIST(VERSION(3, 2), EGL_CONTEXT_OPENGL_PROFILE_MASK, 4)), EGL_BAD_MATCH);
    assert_refused(create(LIST(NO_ERRORS, EGL_CONTEXT_OPENGL_DEBUG, 1)), EGL_BAD_MATCH);
    assert_refused(create(LIST(EGL_CONTEXT_FLAGS_KHR, 0x80)), EGL_BAD_ATTRIBUTE);
    assert_refused(eglCreateContext(display, NULL, create(NULL), LIST(NO_ERRORS)), EGL_BAD_MATCH);
    assert_refused(eglCreateContext(display, NULL, create(NULL), LIST(LOSES_CONTEXT)), EGL_BAD_MATCH);
    assert_true(eglBindAPI(EGL_OPENGL_ES_API));
    assert_refused(create(LIST(VERSION(1, 2))), EGL_BAD_MATCH);
    assert_refused(create(LIST(VERSION(3, 2))), EGL_BAD_MATCH);
    assert_refused(create(LIST(VERSION(2, 1))), EGL_BAD_MATCH);
    assert_refused(create(LIST(VERSION(4, 0))), EGL_BAD_MATCH);
    assert_refused(create(LIST(VERSION(3, 0), COMPATIBILITY)), EGL_BAD_ATTRIBUTE);
}

/* product.py tries the libraries' part in the rule. */
TEST(with_no_api_bound_the_version_decides)
{
    eglReleaseThread();
    assert_int_equal(eglQueryAPI(), EGL_OPENGL_ES_API);
    expect_es(LIST(EGL_CONTEXT_CLIENT_VERSION, 1), ES_1);
    expect_es(LIST(EGL_CONTEXT_CLIENT_VERSION, 2), ES_3);
    assert_non_null(choose(LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT)));
    expect_desktop(NULL, GL_CONTEXT_COMPATIBILITY_PROFILE_BIT, 0);
}

TEST(with_es_bound_and_no_version_the_choice_of_config_decides)
{
    assert_true(eglBindAPI(EGL_OPENGL_ES_API));
    assert_non_null(choose(LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT)));
    expect_es(NULL, ES_1);
    assert_non_null(choose(NULL));
    expect_es(NULL, ES_3);
}

TEST(drawing_outlasts_a_release_with_no_flush)
{
    assert_refused(create(LIST(EGL_CONTEXT_RELEASE_BEHAVIOR_KHR, 1)), EGL_BAD_ATTRIBUTE);
    EGLSurface surface = bind_pbuffer(choose(LIST(EGL_ALPHA_SIZE, 8)));
    EGLContext flushing = eglGetCurrentContext();
    assert_int_equal(integer(GL_CONTEXT_RELEASE_BEHAVIOR), GL_CONTEXT_RELEASE_BEHAVIOR_FLUSH);

    EGLContext context = create(LIST(EGL_CONTEXT_RELEASE_BEHAVIOR_KHR, EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR));
    assert_true(eglMakeCurrent(display, surface, surface, context));
    assert_int_equal(integer(GL_CONTEXT_RELEASE_BEHAVIOR), GL_NONE);
    glRectf(-1, -1, 0, 1);
    assert_true(eglMakeCurrent(display, surface, surface, flushing));
    assert_pixel(7, 0, 0);
    assert_true(eglMakeCurrent(display, surface, surface, context));
    assert_pixel(0, 0, RGBA(255, 255, 255, 255));

    glRectf(-1, -1, 1, 1);
    assert_true(eglDestroySurface(display, surface) && eglMakeCurrent(display, NULL, NULL, NULL));
    assert_true(eglMakeCurrent(display, NULL, NULL, context));
    glFinish();
    assert_gl_error(GL_NO_ERROR);
}

TEST(osmesa_gives_the_profile_that_is_named)
{
    for (int is_core = 0; is_core <= 1; is_core++) {
        const int attributes[] = {OSMESA_PROFILE,
                                  is_core ? OSMESA_CORE_PROFILE : OSMESA_COMPAT_PROFILE,
                                  OSMESA_CONTEXT_MAJOR_VERSION,
                                  4,
                                  OSMESA_CONTEXT_MINOR_VERSION,
                                  5,
                                  0};
        uint32_t pixel;
        OSMesaContext context = OSMesaCreateContextAttribs(attributes, NULL);
        assert_true(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1));
        assert_int_equal(integer(GL_CONTEXT_PROFILE_MASK),
                         is_core ? GL_CONTEXT_CORE_PROFILE_BIT : GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
        OSMesaDestroyContext(context);
    }
}

TEST_GROUP(contexts, EGL_TEST(a_request_gets_the_highest_version_of_its_profile),
           EGL_TEST(contexts_that_cannot_be_are_refused), EGL_TEST(with_no_api_bound_the_version_decides),
           EGL_TEST(with_es_bound_and_no_version_the_choice_of_config_decides),
           EGL_TEST(drawing_outlasts_a_release_with_no_flush), EGL_TEST(osmesa_gives_the_profile_that_is_named))
