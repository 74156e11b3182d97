/* Varying modes, clip distances and depth clamp. */
#include "tests/geometry/support.h"

/* The quad fills the canvas, with w from 1 on the left to 3 on the right, and `s` from 0 to 1. */
static void draw_slanted_quad(void)
{
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < 4; i++) {
        float w = i % 2 ? 3 : 1;
        glVertex4f(i % 2 ? w : -w, i / 2 ? w : -w, 0, w);
    }
    glEnd();
}

TEST(each_mode_interpolates_as_it_should_clipped_or_not)
{
    use_program("#version 130\nsmooth out float s; noperspective out float linear; flat out uint bits;\n"
                "void main() {\n"
                "    gl_Position = gl_Vertex;\n"
                "    s = linear = gl_Vertex.x > 0 ? 1.0 : 0.0;\n"
                "    bits = gl_Vertex.y > 0 ? 0xFF800001u : 1u;\n" /* a signalling NaN, and a denormal */
                "    gl_ClipDistance[5] = 0.75 - s;\n"
                "}",
                NULL,
                "#version 130\nsmooth in float s; noperspective in float linear; flat in uint bits;\n"
                "void main() { gl_FragColor = vec4(s, linear, bits == 0xFF800001u, gl_ClipDistance[5]); }");
    for (int clips = 0; clips < 2; clips++) {
        (clips ? glEnable : glDisable)(GL_CLIP_DISTANCE5);
        glClear(GL_COLOR_BUFFER_BIT);
        draw_slanted_quad();
        for (int x = 0; x < CANVAS_SIZE; x++) {
            double t = (x + 0.5) / CANVAS_SIZE, s = t / 3 / (1 - t + t / 3), distance = s < 0.75 ? 0.75 - s : 0;
            uint32_t color = RGBA(s * 255 + 0.5, t * 255 + 0.5, 255, distance * 255 + 0.5);
            assert_rect_near(x, 0, 1, CANVAS_SIZE, clips && s > 0.75 ? 0 : color, 1);
        }
    }
}

TEST(user_planes_apply_to_the_position_by_the_rule_of_the_shaders_version)
{
    glClipPlane(GL_CLIP_PLANE0, (const double[]){-1, 0, 0, 0.5});
    glEnable(GL_CLIP_PLANE0);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glScalef(0.5f, 1, 1);
    static const char *const shaders[] = {"#version 120\nvoid main() { gl_Position = gl_Vertex; }",
                                          "#version 130\nvoid main() { gl_Position = gl_Vertex; }"};
    for (int i = 0; i < 2; i++) {
        use_program(shaders[i], NULL, "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
        glClear(GL_COLOR_BUFFER_BIT);
        glRecti(-1, -1, 1, 1);
        assert_int_equal(count_pixels(0, 0, CANVAS_SIZE, 1, GREEN), i ? 48 : 40);
    }
}

TEST(depth_clamp_keeps_what_the_near_and_far_planes_would_cut)
{
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glDepthRange(0.75, 0.25);
    glEnable(GL_DEPTH_CLAMP);
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < 4; i++)
        glVertex3f(i % 2 ? 1 : -1, i / 2 ? 1 : -1, i % 2 ? 2 : -2);
    glEnd();
    assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, RGBA(255, 255, 255, 255));
    for (int x = 0; x < CANVAS_SIZE; x++)
        assert_near(read_depth(x, 9), clamp_float(1 - ((float)x + 0.5f) / CANVAS_SIZE, 0.25f, 0.75f), 1e-5);
}

TEST(depth_clamp_still_cuts_what_is_behind_the_eye)
{
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glFrustum(-10, 10, -10, 10, 10, 20);
    glEnable(GL_DEPTH_CLAMP);
    glBegin(GL_QUADS); /* a floor, from behind the eye to 100 ahead */
    glVertex3f(-900, -1, 50);
    glVertex3f(900, -1, 50);
    glVertex3f(900, -1, -100);
    glVertex3f(-900, -1, -100);
    glEnd();
    assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE / 2, RGBA(255, 255, 255, 255));
    assert_rect(0, CANVAS_SIZE / 2, CANVAS_SIZE, CANVAS_SIZE / 2, 0);
}

TEST(colours_are_clamped_before_they_are_interpolated_unless_that_is_turned_off)
{
    for (int clamps = 0; clamps < 2; clamps++) {
        glClampColor(GL_CLAMP_VERTEX_COLOR, clamps ? GL_TRUE : GL_FALSE);
        glBegin(GL_TRIANGLE_STRIP);
        for (int i = 0; i < 4; i++) {
            glColor3f(i % 2 ? 4 : 0, 0, 0);
            glVertex2i(i % 2 * CANVAS_SIZE, i / 2 * CANVAS_SIZE);
        }
        glEnd();
        assert_pixel_near(8, 8, RGBA(clamps ? 34 : 135, 0, 0, 255), 1);
    }
}

static int count_wide_point_outside(const char *vertex_shader, const char *fragment_shader)
{
    use_program(vertex_shader, NULL, fragment_shader);
    glViewport(16, 16, 32, 32);
    glDrawArrays(GL_POINTS, 0, 1);
    return count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, GREEN);
}

/* Its centre is two pixels to the right of the viewport. */
#define WIDE_POINT "void main() { gl_Position = vec4(1.125, 0, 0, 1); gl_PointSize = 10.0; }"
#define ALL_GREEN "out lowp vec4 color; void main() { color = vec4(0, 1, 0, 1); }"

TEST(opengl_drops_a_wide_point_whose_centre_is_outside)
{
    glEnable(GL_PROGRAM_POINT_SIZE);
    assert_int_equal(count_wide_point_outside("#version 150\n" WIDE_POINT, "#version 150\n" ALL_GREEN), 0);
}

TEST(opengl_es_draws_the_part_of_it_that_is_inside)
{
    assert_int_equal(count_wide_point_outside("#version 300 es\n" WIDE_POINT, "#version 300 es\n" ALL_GREEN), 3 * 10);
}

TEST_GROUP(varyings, CORE_TEST(opengl_drops_a_wide_point_whose_centre_is_outside),
           ES_TEST(opengl_es_draws_the_part_of_it_that_is_inside),
           CANVAS_TEST(each_mode_interpolates_as_it_should_clipped_or_not),
           CANVAS_TEST(user_planes_apply_to_the_position_by_the_rule_of_the_shaders_version),
           CANVAS_TEST(depth_clamp_keeps_what_the_near_and_far_planes_would_cut),
           CANVAS_TEST(depth_clamp_still_cuts_what_is_behind_the_eye),
           CANVAS_TEST(colours_are_clamped_before_they_are_interpolated_unless_that_is_turned_off))
