#include "tests/api/picture.h"

#include <limits.h>

TEST(names_are_used_from_their_making_to_their_deleting)
{
    enum { NAMES = 600 };
    bool is_used[NAMES] = {false};
    Random random = {1};
    for (int step = 0; step < 3000; step++) {
        int name = random_int(&random, 1, NAMES - 1);
        if (random_one_in(&random, 3)) {
            int range = random_one_in(&random, 100) ? INT_MAX : random_int(&random, 0, 3);
            glDeleteLists((GLuint)name, range);
            for (int i = name; i < NAMES && i - name < range; i++)
                is_used[i] = false;
        } else {
            glNewList((GLuint)name, GL_COMPILE);
            glEndList();
            is_used[name] = true;
        }
        for (int i = 0; step % 50 == 0 && i < NAMES; i++)
            assert_int_equal(glIsList((GLuint)i), is_used[i]);
    }
}

TEST(a_generated_range_avoids_names_that_were_chosen)
{
    glNewList(3, GL_COMPILE);
    glEndList();
    GLuint first = glGenLists(5);
    assert_true(first > 3);
    assert_true(glIsList(first + 4));
    assert_int_equal(glGenLists(INT_MAX), 0);
    assert_gl_error(GL_OUT_OF_MEMORY);
}

TEST(a_generated_name_is_no_object_until_it_is_bound)
{
    GLuint name;
    glGenBuffers(1, &name);
    assert_false(glIsBuffer(name));
    glBindBufferARB(GL_PIXEL_PACK_BUFFER, name);
    assert_true(glIsBuffer(name));
    glDeleteBuffers(1, &name);
    assert_int_equal(get_integer(GL_PIXEL_PACK_BUFFER_BINDING), 0);
}

TEST_GROUP(names, CANVAS_TEST(names_are_used_from_their_making_to_their_deleting),
           CANVAS_TEST(a_generated_range_avoids_names_that_were_chosen),
           CANVAS_TEST(a_generated_name_is_no_object_until_it_is_bound))
