/* For tests of EGL with no display server. Each has the display initialized, and desktop OpenGL bound. */
#pragma once

#include "tests/support/pixels.h"

#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>

#define LIST(...) ((const EGLint[]){__VA_ARGS__, EGL_NONE})
#define assert_refused(call, error)             \
    do {                                        \
        assert_false(call);                     \
        assert_int_equal(eglGetError(), error); \
    } while (0)

extern EGLDisplay display;

#define EGL_TEST(name) cmocka_unit_test_setup_teardown(name, initialize_egl, terminate_egl)
int initialize_egl(void **state);
int terminate_egl(void **state);

/* The first that matches, or NULL. */
EGLConfig choose(const EGLint *wanted);
/* Of 8 by 4 pixels, with a new context. */
EGLSurface bind_pbuffer(EGLConfig config);
