/* Texture names, bindings, parameters and completeness. */
#include "tests/texture/helpers.h"

static int integer(GLenum name)
{
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

static int parameter(GLenum target, GLenum name)
{
    GLint value = -1;
    glGetTexParameteriv(target, name, &value);
    return value;
}

TEST(a_name_is_a_texture_from_its_first_binding_and_keeps_that_target)
{
    GLuint name;
    glGenTextures(1, &name);
    assert_false(glIsTexture(name));
    glBindTexture(GL_TEXTURE_2D, name);
    assert_true(glIsTexture(name));
    glBindTexture(GL_TEXTURE_3D, name);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(integer(GL_TEXTURE_BINDING_3D), 0);
    glBindTexture(GL_PROXY_TEXTURE_2D, name);
    assert_gl_error(GL_INVALID_ENUM);
}

TEST(deleting_unbinds_from_every_unit_and_spares_what_is_drawn)
{
    GLuint name = new_texture(GL_TEXTURE_2D);
    solid_level(GL_TEXTURE_2D, 0, 2, GREEN);
    draw_square(0, 8);
    glActiveTexture(GL_TEXTURE31);
    glBindTexture(GL_TEXTURE_2D, name);
    glDeleteTextures(1, &name);
    assert_int_equal(integer(GL_TEXTURE_BINDING_2D), 0);
    glActiveTexture(GL_TEXTURE0);
    assert_int_equal(integer(GL_TEXTURE_BINDING_2D), 0);
    assert_rect(0, 0, 8, 8, GREEN);
}

TEST(a_rectangle_texture_refuses_repeats_and_levels)
{
    assert_int_equal(parameter(GL_TEXTURE_RECTANGLE, GL_TEXTURE_MIN_FILTER), GL_LINEAR);
    glTexParameteri(GL_TEXTURE_RECTANGLE, GL_TEXTURE_WRAP_S, GL_REPEAT);
    assert_gl_error(GL_INVALID_ENUM);
    assert_int_equal(parameter(GL_TEXTURE_RECTANGLE, GL_TEXTURE_WRAP_S), GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_RECTANGLE, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    assert_gl_error(GL_INVALID_ENUM);
    solid_level(GL_TEXTURE_RECTANGLE, 1, 2, RED);
    assert_gl_error(GL_INVALID_VALUE);
}

TEST(popping_restores_bindings_and_the_bound_textures_parameters)
{
    GLuint first = new_texture(GL_TEXTURE_2D);
    solid_level(GL_TEXTURE_2D, 0, 2, GREEN);
    glPushAttrib(GL_TEXTURE_BIT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    assert_int_equal(color_at(0, 0, 0), WHITE);
    new_texture(GL_TEXTURE_2D);
    glActiveTexture(GL_TEXTURE3);
    glPopAttrib();
    assert_int_equal(integer(GL_ACTIVE_TEXTURE), GL_TEXTURE0);
    assert_int_equal(integer(GL_TEXTURE_BINDING_2D), first);
    assert_int_equal(color_at(0, 0, 0), GREEN);
}

TEST(popping_does_not_revive_a_deleted_texture)
{
    GLuint name = new_texture(GL_TEXTURE_2D);
    glPushAttrib(GL_TEXTURE_BIT);
    glDeleteTextures(1, &name);
    glPopAttrib();
    assert_int_equal(integer(GL_TEXTURE_BINDING_2D), 0);
    assert_int_equal(parameter(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER), GL_LINEAR);
}

TEST(a_mipmap_is_used_only_when_its_levels_from_base_to_maximum_fit)
{
    new_texture(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    solid_level(GL_TEXTURE_2D, 0, 4, RED);
    solid_level(GL_TEXTURE_2D, 1, 2, GREEN);
    assert_int_equal(color_at(0, 0, 0), WHITE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1);
    assert_int_equal(color_at(0, 0, 0), RED);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
    assert_int_equal(color_at(0, 0, 0), GREEN);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, INT32_MAX);
    assert_int_equal(color_at(0, 0, 0), WHITE);
}

TEST(the_unit_and_the_texture_both_bias_the_level)
{
    new_texture(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    solid_level(GL_TEXTURE_2D, 0, 4, RED);
    solid_level(GL_TEXTURE_2D, 1, 2, GREEN);
    solid_level(GL_TEXTURE_2D, 2, 1, BLUE);
    draw_square(0, 4);
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 1);
    draw_square(4, 4);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, 1);
    draw_square(8, 4);
    assert_rect(0, 0, 4, 4, RED);
    assert_rect(4, 0, 4, 4, GREEN);
    assert_rect(8, 0, 4, 4, BLUE);
}

TEST(an_incomplete_cube_disables_its_unit_and_hides_lower_targets)
{
    new_texture(GL_TEXTURE_2D);
    solid_level(GL_TEXTURE_2D, 0, 1, RED);
    new_texture(GL_TEXTURE_CUBE_MAP);
    for (int face = 0; face < 6; face++) {
        assert_int_equal(color_at(0, -1, 0), WHITE);
        solid_level(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 2, face == 3 ? GREEN : BLUE);
    }
    assert_int_equal(color_at(0, -1, 0), GREEN);
}

TEST_GROUP(objects, CANVAS_TEST(a_name_is_a_texture_from_its_first_binding_and_keeps_that_target),
           CANVAS_TEST(deleting_unbinds_from_every_unit_and_spares_what_is_drawn),
           CANVAS_TEST(a_rectangle_texture_refuses_repeats_and_levels),
           CANVAS_TEST(popping_restores_bindings_and_the_bound_textures_parameters),
           CANVAS_TEST(popping_does_not_revive_a_deleted_texture),
           CANVAS_TEST(a_mipmap_is_used_only_when_its_levels_from_base_to_maximum_fit),
           CANVAS_TEST(the_unit_and_the_texture_both_bias_the_level),
           CANVAS_TEST(an_incomplete_cube_disables_its_unit_and_hides_lower_targets))
