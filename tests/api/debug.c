#include "tests/api/picture.h"

#include <stdio.h>
#include <string.h>

enum { TEXT_SIZE = 256 };

static void remember(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *message,
                     const void *text)
{
    (void)source;
    (void)id;
    (void)severity;
    assert_int_equal(type, GL_DEBUG_TYPE_ERROR);
    assert_int_equal(length, strlen(message));
    (void)snprintf((char *)text, TEXT_SIZE, "%s", message);
}

TEST(an_error_names_its_call_and_its_cause)
{
    char text[TEXT_SIZE] = "";
    glDebugMessageCallback(remember, text);
    glEnable(GL_DEBUG_OUTPUT);
    glRecti(0, 0, 1, 1);
    glPointParameteri(GL_POINT_SIZE_MIN, -1);
    assert_string_equal(text, "GL_INVALID_VALUE in glPointParameteri: the size is negative");
    glDepthFunc(0);
    assert_gl_error(GL_INVALID_VALUE);
}

static void insert(GLuint id, GLenum severity)
{
    glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, id, severity, 2, "hi there");
}

TEST(a_group_inherits_its_filters_and_takes_its_own_away)
{
    glEnable(GL_DEBUG_OUTPUT);
    insert(1, GL_DEBUG_SEVERITY_LOW);
    glDebugMessageControl(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, GL_DONT_CARE, 1, (GLuint[]){2}, GL_FALSE);
    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 9, -1, "group");
    insert(2, GL_DEBUG_SEVERITY_HIGH);
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_FALSE);
    insert(3, GL_DEBUG_SEVERITY_HIGH);
    glPopDebugGroup();
    insert(4, GL_DEBUG_SEVERITY_HIGH);

    GLuint ids[8];
    char texts[32];
    assert_int_equal(glGetDebugMessageLog(8, sizeof texts, NULL, NULL, ids, NULL, NULL, texts), 3);
    assert_memory_equal(ids, ((GLuint[]){9, 9, 4}), 3 * sizeof *ids);
    assert_memory_equal(texts, "group\0group\0hi", 15);
    glPopDebugGroup();
    assert_gl_error(GL_STACK_UNDERFLOW);
}

TEST(a_label_is_cut_to_fit)
{
    char text[4];
    GLsizei length;
    GLuint list = glGenLists(1);
    glObjectLabel(GL_DISPLAY_LIST, list, -1, "teapot");
    glGetObjectLabel(GL_DISPLAY_LIST, list, sizeof text, &length, text);
    assert_string_equal(text, "tea");
    assert_int_equal(length, 3);
    glObjectLabel(GL_BUFFER, 1, -1, "none");
    assert_gl_error(GL_INVALID_VALUE);
}

TEST_GROUP(debug, CANVAS_TEST(an_error_names_its_call_and_its_cause),
           CANVAS_TEST(a_group_inherits_its_filters_and_takes_its_own_away), CANVAS_TEST(a_label_is_cut_to_fit))
