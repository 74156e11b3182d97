/* Lighting, against the equation of section 2.14.1, worked in doubles. */
#include "tests/fixed/support.h"

enum { LIGHTS = 8, CORNERS = 3 };

typedef struct {
    bool enabled;
    float ambient[4], diffuse[4], specular[4], position[4], direction[3], attenuation[3], cutoff, exponent;
} Lamp;

typedef struct {
    float ambient[4], diffuse[4], specular[4], emission[4], shininess;
} Surface;

typedef struct {
    Lamp lamp[LIGHTS];
    float ambient[4];
    bool local_viewer;
} World;

typedef struct {
    double x, y, z;
} Vector;

static double dot(Vector a, Vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static Vector unit(double x, double y, double z)
{
    double length = sqrt(x * x + y * y + z * z);
    return (Vector){x / length, y / length, z / length};
}

static double lamp_term(const World *world, const Lamp *lamp, const Surface *surface, Vector at, Vector normal, int c)
{
    const float *p = lamp->position, *k = lamp->attenuation;
    Vector to = {p[0], p[1], p[2]};
    double strength = 1;
    if (p[3] != 0) {
        to = (Vector){p[0] / p[3] - at.x, p[1] / p[3] - at.y, p[2] / p[3] - at.z};
        strength = 1 / (k[0] + k[1] * sqrt(dot(to, to)) + k[2] * dot(to, to));
    }
    to = unit(to.x, to.y, to.z);
    if (lamp->cutoff != 180) {
        double cosine = -dot(to, unit(lamp->direction[0], lamp->direction[1], lamp->direction[2]));
        strength *= cosine >= cos(lamp->cutoff * M_PI / 180) ? pow(cosine, lamp->exponent) : 0;
    }
    Vector view = world->local_viewer ? unit(-at.x, -at.y, -at.z) : (Vector){0, 0, 1};
    Vector halfway = unit(to.x + view.x, to.y + view.y, to.z + view.z);
    double facing = fmax(dot(normal, to), 0);
    double highlight = facing > 0 ? pow(fmax(dot(normal, halfway), 0), surface->shininess) : 0;
    return strength * (surface->ambient[c] * lamp->ambient[c] + facing * surface->diffuse[c] * lamp->diffuse[c] +
                       highlight * surface->specular[c] * lamp->specular[c]);
}

static double lit_channel(const World *world, const Surface *surface, Vector at, Vector normal, int c)
{
    if (c == 3)
        return surface->diffuse[3];
    double sum = surface->emission[c] + surface->ambient[c] * world->ambient[c];
    for (int i = 0; i < LIGHTS; i++)
        sum += world->lamp[i].enabled ? lamp_term(world, &world->lamp[i], surface, at, normal, c) : 0;
    return saturate(sum);
}

static Lamp set_random_lamp(Random *random, GLenum light)
{
    Lamp lamp = {.enabled = random_one_in(random, 3), .attenuation = {1, 0, 0}, .cutoff = 180};
    random_floats(random, lamp.ambient, 4, 0, 0.1f);
    random_floats(random, lamp.diffuse, 4, 0, 0.7f);
    random_floats(random, lamp.specular, 4, 0, random_one_in(random, 4) ? 0 : 1);
    random_floats(random, lamp.position, 3, -3, 3);
    lamp.position[3] = (float)random_int(random, 0, 2);
    random_floats(random, lamp.direction, 3, -1, 1);
    if (random_one_in(random, 2))
        random_floats(random, lamp.attenuation, 3, 0.1f, 0.8f);
    if (random_one_in(random, 2))
        lamp.cutoff = random_float(random, 40, 90);
    lamp.exponent = (float)random_int(random, 0, 3);

    set_enabled(light, lamp.enabled);
    glLightfv(light, GL_AMBIENT, lamp.ambient);
    glLightfv(light, GL_DIFFUSE, lamp.diffuse);
    glLightfv(light, GL_SPECULAR, lamp.specular);
    glLightfv(light, GL_POSITION, lamp.position);
    glLightfv(light, GL_SPOT_DIRECTION, lamp.direction);
    glLightf(light, GL_SPOT_CUTOFF, lamp.cutoff);
    glLightf(light, GL_SPOT_EXPONENT, lamp.exponent);
    for (int i = 0; i < 3; i++)
        glLightf(light, GL_CONSTANT_ATTENUATION + i, lamp.attenuation[i]);
    return lamp;
}

static Surface set_random_surface(Random *random, GLenum face)
{
    static const float shininesses[] = {0, 0.5f, 3, 20, 128};
    Surface surface = {.shininess = RANDOM_PICK(random, shininesses)};
    random_floats(random, surface.ambient, 4, 0, 1);
    random_floats(random, surface.diffuse, 4, 0, 1);
    random_floats(random, surface.specular, 4, 0, random_one_in(random, 4) ? 0 : 1);
    random_floats(random, surface.emission, 4, 0, 0.1f);
    glMaterialfv(face, GL_AMBIENT, surface.ambient);
    glMaterialfv(face, GL_DIFFUSE, surface.diffuse);
    glMaterialfv(face, GL_SPECULAR, surface.specular);
    glMaterialfv(face, GL_EMISSION, surface.emission);
    glMaterialf(face, GL_SHININESS, surface.shininess);
    return surface;
}

static void check_random_triangle(Random *random, const World *world, bool shows_back)
{
    static const Vector corners[CORNERS] = {{-0.9, -0.8, -0.5}, {0.7, -0.6, 0.3}, {0.1, 0.9, -0.9}};
    struct {
        float token, count;
        FedVertex vertex[CORNERS];
    } fed = {0};
    GLenum face = shows_back ? GL_BACK : GL_FRONT;
    bool varies = random_one_in(random, 2);
    Surface surface[CORNERS];
    Vector normal[CORNERS];
    set_random_surface(random, GL_FRONT_AND_BACK);
    surface[0] = set_random_surface(random, face);

    start_feedback(&fed, sizeof fed);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < CORNERS; i++) {
        float n[3];
        random_floats(random, n, 3, -2, 2);
        double side = shows_back ? -1 : 1, w = i + 1;
        normal[i] = unit(side * n[0], side * n[1], side * n[2]);
        surface[i] = varies ? set_random_surface(random, face) : surface[0];
        glNormal3fv(n);
        glVertex4d(corners[i].x * w, corners[i].y * w, corners[i].z * w, w);
    }
    glEnd();
    end_feedback(sizeof fed);

    for (const FedVertex *vertex = fed.vertex; vertex < fed.vertex + CORNERS; vertex++) {
        int i = (int)vertex->window[3] - 1;
        for (int c = 0; c < 4; c++)
            assert_near(vertex->color[c], lit_channel(world, &surface[i], corners[i], normal[i], c), 2e-4);
    }
}

static void check_random_worlds(void)
{
    Random random = {7};
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glEnable(GL_LIGHTING);
    glEnable(GL_NORMALIZE);
    for (int trial = 0; trial < 400; trial++) {
        World world = {.local_viewer = trial & 1};
        bool two_sided = trial & 2, is_back = trial & 4;
        random_floats(&random, world.ambient, 4, 0, 0.2f);
        glLightModelfv(GL_LIGHT_MODEL_AMBIENT, world.ambient);
        glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, world.local_viewer);
        glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, two_sided);
        glFrontFace(is_back ? GL_CW : GL_CCW);
        for (int i = 0; i < LIGHTS; i++)
            world.lamp[i] = set_random_lamp(&random, GL_LIGHT0 + i);
        check_random_triangle(&random, &world, two_sided && is_back);
    }
}

TEST(random_lights_follow_the_equation)
{
    with_each_kernel_set(check_random_worlds);
}

/* A head-on white light, so that a vertex's colour is 0.8 times its normal's z. */
static void light_from_the_viewer(void)
{
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (float[]){0, 0, 0, 1});
}

TEST(normals_take_the_inverse_transpose_and_are_rescaled_on_request)
{
    light_from_the_viewer();
    glScalef(2, 2, 4);
    glNormal3f(0.6f, 0, 0.8f);
    assert_floats(feed_point(1, 1, 0, 1).color, 0.8 * 0.2);
    glEnable(GL_RESCALE_NORMAL);
    assert_floats(feed_point(1, 1, 0, 1).color, 0.8 * 0.8);
    glEnable(GL_NORMALIZE);
    assert_floats(feed_point(1, 1, 0, 1).color, 0.8 * 0.2 / hypot(0.3, 0.2));
}

TEST(a_light_is_placed_by_the_modelview_of_its_time)
{
    float got[4];
    glTranslatef(1, 2, 3);
    glRotatef(90, 0, 0, 1);
    glLightfv(GL_LIGHT3, GL_POSITION, (float[]){1, 0, 0, 1});
    glLightfv(GL_LIGHT3, GL_SPOT_DIRECTION, (float[]){2, 0, 0});
    glLoadIdentity();
    glGetLightfv(GL_LIGHT3, GL_POSITION, got);
    assert_floats(got, 1, 3, 3, 1);
    glGetLightfv(GL_LIGHT3, GL_SPOT_DIRECTION, got);
    assert_floats(got, 0, 2, 0);
}

TEST(a_material_keeps_the_colour_that_it_last_tracked)
{
    float got[4];
    light_from_the_viewer();
    glPushAttrib(GL_ENABLE_BIT);
    glColorMaterial(GL_FRONT, GL_DIFFUSE);
    glEnable(GL_COLOR_MATERIAL);
    glColor4f(0.1f, 0.2f, 0.3f, 0.4f);
    assert_floats(feed_point(1, 1, 0, 1).color, 0.1, 0.2, 0.3, 0.4);
    glPopAttrib();

    glColor3f(1, 1, 1);
    assert_floats(feed_point(1, 1, 0, 1).color, 0.1, 0.2, 0.3, 0.4);
    glGetMaterialfv(GL_BACK, GL_DIFFUSE, got);
    assert_floats(got, 0.8, 0.8, 0.8, 1);
}

TEST(separate_specular_is_added_after_texturing)
{
    light_from_the_viewer();
    glMaterialfv(GL_FRONT, GL_SPECULAR, (float[]){0.2f, 0.4f, 0.6f, 1});
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (uint8_t[]){0, 0, 0, 255});
    glEnable(GL_TEXTURE_2D);
    glRecti(0, 0, 4, 4);
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    glRecti(4, 0, 8, 4);
    assert_pixel(1, 1, RGBA(0, 0, 0, 255));
    assert_pixel(5, 1, RGBA(51, 102, 153, 255));
}

TEST(bad_light_parameters_change_nothing)
{
    float got = 0;
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 91);
    assert_gl_error(GL_INVALID_VALUE);
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, NAN);
    assert_gl_error(GL_INVALID_VALUE);
    glLightf(GL_LIGHT0, GL_POSITION, 1);
    assert_gl_error(GL_INVALID_ENUM);
    glLightf(GL_LIGHT0 + LIGHTS, GL_SPOT_CUTOFF, 10);
    assert_gl_error(GL_INVALID_ENUM);
    glGetLightfv(GL_LIGHT0, GL_SPOT_CUTOFF, &got);
    assert_true(got == 180);
}

TEST_GROUP(lighting, cmocka_unit_test(random_lights_follow_the_equation),
           CANVAS_TEST(normals_take_the_inverse_transpose_and_are_rescaled_on_request),
           CANVAS_TEST(a_light_is_placed_by_the_modelview_of_its_time),
           CANVAS_TEST(a_material_keeps_the_colour_that_it_last_tracked),
           CANVAS_TEST(separate_specular_is_added_after_texturing), CANVAS_TEST(bad_light_parameters_change_nothing))
