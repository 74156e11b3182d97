/* Compiles, links and runs shaders with no GL context. */
#pragma once

#include "gl/glsl/glsl.h"
#include "tests/support/test.h"

/* A source that starts with this is a fragment shader; any other is a vertex shader. */
#define FRAGMENT "/*fragment*/"
#define V120 "#version 120\n"
#define MAIN "void main() { gl_Position = gl_Vertex; }"

GlslShader *compile_text(const char *source);
/* `sources` ends with NULL. If one does not compile, `log` has its log, and otherwise the program's. */
typedef struct {
    char text[2048];
} Log;
GlslProgram *link_texts(const char *const *sources, const GlslBinding *bindings, int binding_count, Log *log);
#define LINK(log, ...) link_texts((const char *const[]){__VA_ARGS__, NULL}, NULL, 0, log)

/* The log must contain `message`. With NULL, the sources must link. */
void expect_log(const char *message, const char *const *sources);
#define EXPECT_ERROR(message, ...) expect_log(message, (const char *const[]){__VA_ARGS__, NULL})
#define EXPECT_LINKS(...) EXPECT_ERROR(NULL, __VA_ARGS__)

/* Runs a vertex shader on one batch, where vertex i is (xs[i], 0, 0, 1). Gives each gl_Position. */
void run_vertices(const char *source, const float *xs, int count, float (*positions)[4]);

/* `declarations` define float f(float x), which must map xs[i] to expected[i]. */
void expect_values(const char *declarations, const float *xs, const float *expected, int count);
#define XS(...) ((const float[]){__VA_ARGS__})
#define EXPECT_VALUES(declarations, xs, ...) \
    expect_values(declarations, xs, XS(__VA_ARGS__), (int)(sizeof XS(__VA_ARGS__) / sizeof(float)))
