/* What tells the three APIs apart. */
#include "tests/support/pixels.h"

#include <string.h>

static GLint integer(GLenum name)
{
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

static bool lists_extension(const char *name)
{
    bool found = false;
    for (GLint i = 0; i < integer(GL_NUM_EXTENSIONS); i++)
        found |= strcmp((const char *)glGetStringi(GL_EXTENSIONS, i), name) == 0;
    return found;
}

TEST(compatibility_has_the_old_and_the_new)
{
    assert_int_equal(integer(GL_CONTEXT_PROFILE_MASK), GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
    assert_true(lists_extension("GL_ARB_compatibility"));
    assert_true(lists_extension("GL_ARB_sync"));
    assert_false(lists_extension("GL_OES_texture_npot"));
    assert_int_equal(integer(GL_MATRIX_MODE), GL_MODELVIEW);
}

TEST(both_lists_of_extensions_agree)
{
    const char *text = (const char *)glGetString(GL_EXTENSIONS);
    GLint count = integer(GL_NUM_EXTENSIONS);
    for (GLint i = 0; i < count; i++) {
        const char *name = (const char *)glGetStringi(GL_EXTENSIONS, i);
        assert_memory_equal(text, name, strlen(name));
        text += strlen(name);
        assert_int_equal(*text++, i + 1 < count ? ' ' : '\0');
    }
    assert_null(glGetStringi(GL_EXTENSIONS, count));
    assert_gl_error(GL_INVALID_VALUE);
}

TEST(what_was_removed_is_refused)
{
    glBegin(GL_TRIANGLES);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(glGenLists(1), 0);
    assert_gl_error(GL_INVALID_OPERATION);
    glColor3f(1, 0, 0);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(integer(GL_MATRIX_MODE), -1);
    assert_gl_error(GL_INVALID_ENUM);
    const GLenum capabilities[] = {GL_POLYGON_STIPPLE, GL_LIGHTING, GL_ALPHA_TEST, GL_TEXTURE_2D, GL_VERTEX_ARRAY};
    for (int i = 0; i < COUNT_OF(capabilities); i++) {
        glEnable(capabilities[i]);
        assert_gl_error(GL_INVALID_ENUM);
        assert_false(glIsEnabled(capabilities[i]));
        assert_gl_error(GL_INVALID_ENUM);
    }
    assert_false(lists_extension("GL_ARB_compatibility"));
}

TEST(the_core_profile_says_what_it_is)
{
    assert_int_equal(integer(GL_CONTEXT_PROFILE_MASK), GL_CONTEXT_CORE_PROFILE_BIT);
    const GLubyte *version = glGetString(GL_VERSION);
    assert_int_equal(integer(GL_MAJOR_VERSION), version[0] - '0');
    assert_int_equal(integer(GL_MINOR_VERSION), version[2] - '0');
    assert_null(glGetString(GL_EXTENSIONS));
    assert_gl_error(GL_INVALID_ENUM);
}

TEST(es_lacks_what_only_the_desktop_has)
{
    assert_memory_equal(glGetString(GL_VERSION), "OpenGL ES 3.", 12);
    assert_true(lists_extension("GL_OES_texture_npot"));
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    assert_gl_error(GL_INVALID_OPERATION);
    glEnable(GL_DEPTH_CLAMP);
    assert_gl_error(GL_INVALID_ENUM);
    assert_int_equal(glCreateShader(GL_TESS_CONTROL_SHADER), 0);
    assert_gl_error(GL_INVALID_ENUM);
}

TEST(packed_attributes_are_unpacked_and_listed)
{
    GLfloat value[4];
    glNewList(1, GL_COMPILE);
    glVertexAttribP4ui(1, GL_INT_2_10_10_10_REV, GL_FALSE, 5 | 1023 << 10 | 512 << 20 | 2U << 30);
    glColorP3ui(GL_UNSIGNED_INT_2_10_10_10_REV, 1023 << 10);
    glEndList();
    glCallList(1);
    glGetVertexAttribfv(1, GL_CURRENT_VERTEX_ATTRIB, value);
    assert_memory_equal(value, ((GLfloat[]){5, -1, -512, -2}), sizeof value);
    glGetFloatv(GL_CURRENT_COLOR, value);
    assert_memory_equal(value, ((GLfloat[]){0, 1, 0, 1}), sizeof value);
    glColorP3ui(GL_FLOAT, 0);
    assert_gl_error(GL_INVALID_ENUM);
}

TEST(a_query_with_too_little_room_writes_nothing)
{
    uint32_t pixels[4] = {1, 1, 1, 1};
    glPixelStorei(GL_PACK_SKIP_PIXELS, 1);
    glReadnPixels(0, 0, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, sizeof pixels - 1, pixels);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(pixels[1], 1);
    glReadnPixels(0, 0, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, sizeof pixels, pixels);
    assert_memory_equal(pixels, ((uint32_t[]){1, 0, 0, 0}), sizeof pixels);

    GLdouble domain[2] = {7, 7};
    glGetnMapdvARB(GL_MAP1_VERTEX_3, GL_DOMAIN, sizeof domain - 1, domain);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_true(domain[0] == 7);
    glGetMapdv(GL_MAP1_VERTEX_3, GL_DOMAIN, domain);
    assert_true(domain[0] == 0 && domain[1] == 1);
}

TEST(a_list_cannot_hold_instances)
{
    glVertexPointer(2, GL_FLOAT, 0, (const float[]){0, 0, 99, 0, 0, 99});
    glEnableClientState(GL_VERTEX_ARRAY);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glDrawArraysInstanced(GL_TRIANGLES, 0, 3, 2);
    glEndList();
    assert_gl_error(GL_INVALID_OPERATION);
    glCallList(1);
    assert_pixel(5, 5, 0);
    glDrawArraysInstanced(GL_TRIANGLES, 0, 3, 2);
    assert_pixel(5, 5, UINT32_MAX);
}

TEST_GROUP(profiles, CANVAS_TEST(a_list_cannot_hold_instances),
           CANVAS_TEST(a_query_with_too_little_room_writes_nothing), CANVAS_TEST(compatibility_has_the_old_and_the_new),
           CANVAS_TEST(both_lists_of_extensions_agree), ES_TEST(both_lists_of_extensions_agree),
           CORE_TEST(what_was_removed_is_refused), ES_TEST(what_was_removed_is_refused),
           CORE_TEST(the_core_profile_says_what_it_is), ES_TEST(es_lacks_what_only_the_desktop_has),
           CANVAS_TEST(packed_attributes_are_unpacked_and_listed))
