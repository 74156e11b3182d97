/* Queries and conditional rendering, by sections 2.15, 2.16 and 5.1 of OpenGL 3.3. */
#include "tests/support/pixels.h"

static GLuint new_query(void)
{
    GLuint query;
    glGenQueries(1, &query);
    return query;
}

static GLuint64 result_of(GLuint query)
{
    GLuint64 result = UINT64_MAX;
    glGetQueryObjectui64v(query, GL_QUERY_RESULT, &result);
    return result;
}

static GLuint query_square(GLenum target, int side)
{
    GLuint query = new_query();
    glBeginQuery(target, query);
    glRecti(0, 0, side, side);
    glEndQuery(target);
    return query;
}

TEST(any_samples_is_one_or_zero)
{
    GLuint some = query_square(GL_ANY_SAMPLES_PASSED, 5), none = query_square(GL_ANY_SAMPLES_PASSED, 0);
    assert_int_equal(result_of(some), 1);
    assert_int_equal(result_of(none), 0);
}

TEST(polling_alone_brings_the_result)
{
    GLuint query = query_square(GL_SAMPLES_PASSED, 7), is_available = GL_FALSE;
    while (!is_available)
        glGetQueryObjectuiv(query, GL_QUERY_RESULT_AVAILABLE, &is_available);
    assert_int_equal(result_of(query), 49);
}

TEST(a_query_keeps_its_target_and_one_of_a_kind_is_active)
{
    GLuint query = query_square(GL_SAMPLES_PASSED, 1);
    GLint current = -1;
    glBeginQuery(GL_TIME_ELAPSED, query);
    assert_gl_error(GL_INVALID_OPERATION);
    glBeginQuery(GL_TIMESTAMP, new_query());
    assert_gl_error(GL_INVALID_ENUM);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    glBeginQuery(GL_ANY_SAMPLES_PASSED, new_query());
    assert_gl_error(GL_INVALID_OPERATION);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    assert_gl_error(GL_INVALID_OPERATION);
    glGetQueryiv(GL_ANY_SAMPLES_PASSED, GL_CURRENT_QUERY, &current);
    assert_int_equal(current, 0);
    glEndQuery(GL_SAMPLES_PASSED);
}

TEST(es_has_its_own_targets_and_needs_generated_names)
{
    glBeginQuery(GL_SAMPLES_PASSED, new_query());
    assert_gl_error(GL_INVALID_ENUM);
    glBeginQuery(GL_ANY_SAMPLES_PASSED_CONSERVATIVE, 77);
    assert_gl_error(GL_INVALID_OPERATION);
    GLuint query = new_query();
    glBeginQuery(GL_ANY_SAMPLES_PASSED_CONSERVATIVE, query);
    glDeleteQueries(1, &query);
    glEndQuery(GL_ANY_SAMPLES_PASSED_CONSERVATIVE);
}

TEST(timers_lie_within_the_clock_readings_around_them)
{
    GLint64 before, after;
    GLuint first = new_query(), last = new_query();
    glGetInteger64v(GL_TIMESTAMP, &before);
    glQueryCounter(first, GL_TIMESTAMP);
    GLuint elapsed = query_square(GL_TIME_ELAPSED, CANVAS_SIZE);
    glQueryCounter(last, GL_TIMESTAMP);
    GLuint64 end = result_of(last), start = result_of(first);
    glGetInteger64v(GL_TIMESTAMP, &after);
    assert_in_range(start, before, end);
    assert_in_range(end, start, after);
    assert_in_range(result_of(elapsed), 1, end - start);
}

TEST(conditional_rendering_discards_draws_and_clears)
{
    GLuint some = query_square(GL_SAMPLES_PASSED, 1), none = query_square(GL_SAMPLES_PASSED, 0);
    glClearColor(1, 0, 0, 1);
    glBeginConditionalRender(none, GL_QUERY_NO_WAIT);
    glClear(GL_COLOR_BUFFER_BIT);
    glRecti(10, 0, 20, 10);
    glBeginQuery(GL_SAMPLES_PASSED, none);
    assert_gl_error(GL_INVALID_OPERATION);
    glEndConditionalRender();
    glBeginConditionalRender(some, GL_QUERY_WAIT);
    glRecti(20, 0, 30, 10);
    glEndConditionalRender();
    assert_rect(10, 0, 10, 10, 0);
    assert_rect(20, 0, 10, 10, RGBA(255, 255, 255, 255));
    glEndConditionalRender();
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(queries_become_available_in_their_order)
{
    GLuint first = query_square(GL_SAMPLES_PASSED, CANVAS_SIZE), empty = new_query(), is_available = GL_FALSE;
    glBeginQuery(GL_SAMPLES_PASSED, empty);
    glEndQuery(GL_SAMPLES_PASSED);
    assert_int_equal(result_of(empty), 0);
    glGetQueryObjectuiv(first, GL_QUERY_RESULT_AVAILABLE, &is_available);
    assert_true(is_available);
    assert_int_equal(result_of(first), CANVAS_SIZE * CANVAS_SIZE);
}

TEST_GROUP(queries, CANVAS_TEST(queries_become_available_in_their_order), CANVAS_TEST(any_samples_is_one_or_zero),
           CANVAS_TEST(polling_alone_brings_the_result),
           CANVAS_TEST(a_query_keeps_its_target_and_one_of_a_kind_is_active),
           ES_TEST(es_has_its_own_targets_and_needs_generated_names),
           CANVAS_TEST(timers_lie_within_the_clock_readings_around_them),
           CANVAS_TEST(conditional_rendering_discards_draws_and_clears))
