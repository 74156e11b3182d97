/* Compiles, links and runs shaders with no GL context. */
#pragma once

#include "gl/glsl/program.h"
#include "tests/support/test.h"

/* Marks in a source's text. With no mark of a stage it is a vertex shader, and with no mark of a context that
 * has the compatibility profile. The first source's context links the program. */
#define TESS_CONTROL "/*control*/"
#define TESS_EVALUATION "/*evaluation*/"
#define GEOMETRY "/*geometry*/"
#define FRAGMENT "/*fragment*/"
#define COMPUTE "/*compute*/"
#define CORE_CONTEXT "/*core*/"
#define ES_CONTEXT "/*es*/"

#define V120 "#version 120\n"
#define V130 "#version 130\n"
#define V140 "#version 140\n"
#define V150 "#version 150\n"
#define V330 "#version 330 compatibility\n"
#define V400 "#version 400 compatibility\n"
#define V410 "#version 410 compatibility\n"
#define V420 "#version 420 compatibility\n"
#define V430 "#version 430 compatibility\n"
#define V440 "#version 440 compatibility\n"
#define V450 "#version 450 compatibility\n"
#define ES100 ES_CONTEXT
#define ES300 ES_CONTEXT "#version 300 es\n"
#define ES310 ES_CONTEXT "#version 310 es\n"
#define ENABLE(extension) "#extension GL_" extension " : require\n"
#define EMPTY_MAIN "void main() {}"
#define MAIN "void main() { gl_Position = gl_Vertex; }"

GlslShader *compile_text(const char *source);
/* `sources` ends with NULL. If one does not compile, `log` has its log, and otherwise the program's. */
typedef struct {
    char text[2048];
} Log;
GlslProgram *link_texts(const char *const *sources, GlslLinkOptions options, Log *log);
#define LINK(log, ...) link_texts((const char *const[]){__VA_ARGS__, NULL}, (GlslLinkOptions){0}, log)

/* The log must contain `message`. With NULL, the sources must link. */
void expect_log(const char *message, const char *const *sources);
#define EXPECT_ERROR(message, ...) expect_log(message, (const char *const[]){__VA_ARGS__, NULL})
#define EXPECT_LINKS(...) EXPECT_ERROR(NULL, __VA_ARGS__)

/* Each case is a source, and a part of its error; NULL if it compiles. */
typedef const char *const CompileCase[2];
void expect_compiles(const CompileCase *cases, int count);

/* Runs a vertex shader on one batch, where vertex i is (xs[i], 0, 0, 1). Gives each gl_Position. */
void run_vertices(const char *source, const float *xs, int count, float (*positions)[4]);

/* `declarations` define float f(float x), which must map xs[i] to expected[i]. The default version is 1.20. */
void expect_values(const char *declarations, const float *xs, const float *expected, int count);
#define XS(...) ((const float[]){__VA_ARGS__})
#define EXPECT_VALUES(declarations, xs, ...) \
    expect_values(declarations, xs, XS(__VA_ARGS__), (int)(sizeof XS(__VA_ARGS__) / sizeof(float)))
