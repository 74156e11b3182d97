/* What a scene keeps alive after the application has let go of it must count toward the scene's budget. */
#include "tests/api/picture.h"

#include "core/schedule/internal.h"
#include "gl/api/lifetime.h"
#include "gl/context.h"

#include <string.h>

enum { REPEATS = 1000 };

static size_t held_bytes(void)
{
    context_submit(context_current());
    return context_current()->renderer->held_bytes;
}

TEST(a_deleted_list_counts_with_all_its_commands)
{
    glNewList(1, GL_COMPILE);
    for (int i = 0; i < REPEATS; i++)
        glTranslatef(0, 0, 0);
    glVertexPointer(2, GL_FLOAT, 0, (GLfloat[]){0.5F, 0.5F});
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_POINTS, 0, 1);
    glEndList();
    glCallList(1);
    glDeleteLists(1, 1);
    assert_true(held_bytes() >= REPEATS * sizeof(GLfloat[3]));
    assert_pixel(0, 0, WHITE);
}

TEST(a_deleted_program_counts_with_all_its_code)
{
    char source[REPEATS * 16];
    char *end = stpcpy(source, "void main() { float x = gl_FragCoord.x;");
    for (int i = 0; i < REPEATS; i++)
        end = stpcpy(end, "x = sin(x);");
    stpcpy(end, "gl_FragColor = vec4(x + 2.0); }");
    GLuint program = build_program(NULL, source);
    glUseProgram(program);
    glRecti(0, 0, 1, 1);
    glUseProgram(0);
    glDeleteProgram(program);
    assert_true(held_bytes() >= REPEATS * sizeof(void *)); /* a step has at least its function */
    assert_pixel(0, 0, WHITE);
}

TEST_GROUP(budget, CANVAS_TEST(a_deleted_list_counts_with_all_its_commands),
           CANVAS_TEST(a_deleted_program_counts_with_all_its_code))
