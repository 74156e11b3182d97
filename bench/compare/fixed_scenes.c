/* The scenes that use fixed function. */
#include "bench/compare/scene.h"
#include "tests/support/random.h"

enum { LAYERS = 16, BOXES_IN_LAYER = 3000 };

/* Diagonal hatching that keeps a quarter or a half of the pixels. */
static void use_hatching(int layer)
{
    GLubyte pattern[32][4] = {{0}};
    for (int y = 0; y < 32; y++) {
        for (int x = 0; x < 32; x++) {
            if (((layer % 2 ? x + y : 32 + x - y) + 3 * layer) % 8 < (layer % 3 ? 2 : 4))
                pattern[y][x / 8] |= (GLubyte)(1 << x % 8);
        }
    }
    gl.PolygonStipple(pattern[0]);
}

static void use_random_color(Random *random)
{
    float color[3];
    random_floats(random, color, 3, 0.2f, 1);
    gl.Color4f(color[0], color[1], color[2], 0.6f);
}

/* Each layer covers the frame, and is tilted so that it cuts through some of the others. */
static void draw_layers(float phase)
{
    Random random = {1};
    for (int layer = 0; layer < LAYERS; layer++) {
        float plane[3];
        random_floats(&random, plane, 3, -1, 1);
        use_hatching(layer);
        gl.Begin(GL_TRIANGLE_FAN); /* a library may cut a quad along either diagonal */
        for (int corner = 0; corner < 4; corner++) {
            float x = (corner == 1 || corner == 2 ? 1 : -1) * (1 + 0.1f * phase), y = corner < 2 ? -1 : 1;
            use_random_color(&random);
            gl.TexCoord2f(1.5f * x + 0.4f * plane[0] * y + plane[2], 0.9f * y - 0.6f * plane[0] * x);
            gl.Vertex3f(x, y, 0.1f * (plane[0] * x + plane[1] * y) + 0.7f * plane[2]);
        }
        gl.End();
    }
}

static void set_up_boxes(void)
{
    static GLfloat boxes[LAYERS * BOXES_IN_LAYER][4][2];
    Random random = {2};
    for (int i = 0; i < LAYERS * BOXES_IN_LAYER; i++) {
        int x = random_int(&random, 0, WIDTH - 40), y = random_int(&random, 0, HEIGHT - 40);
        int width = random_int(&random, 4, 32), height = random_int(&random, 4, 32);
        for (int corner = 0; corner < 4; corner++) {
            boxes[i][corner][0] = (float)(x + (corner == 1 || corner == 2 ? width : 0)) + 0.4f;
            boxes[i][corner][1] = (float)(y + (corner < 2 ? 0 : height)) + 0.4f;
        }
    }
    GLuint buffer;
    gl.GenBuffers(1, &buffer);
    gl.BindBuffer(GL_ARRAY_BUFFER, buffer);
    gl.BufferData(GL_ARRAY_BUFFER, sizeof boxes, boxes, GL_STATIC_DRAW);
    gl.VertexPointer(2, GL_FLOAT, 0, NULL);
    gl.EnableClientState(GL_VERTEX_ARRAY);
}

static void draw_boxes(float phase)
{
    Random random = {3};
    gl.LoadIdentity();
    gl.Ortho(-8 * phase, WIDTH - 8 * phase, 0, HEIGHT, -1, 1);
    for (int layer = 0; layer < LAYERS; layer++) {
        use_hatching(layer);
        use_random_color(&random);
        for (int pass = 0; pass < 2; pass++) {
            gl.PolygonMode(GL_FRONT_AND_BACK, pass ? GL_LINE : GL_FILL);
            gl.DrawArrays(GL_QUADS, 4 * BOXES_IN_LAYER * layer, 4 * BOXES_IN_LAYER);
        }
    }
}

static void draw_hidden_lines(float phase)
{
    look_at_torus(phase);
    gl.PolygonOffset(1, 2);
    gl.LineStipple(1, 0x3F3F);
    for (int pass = 0; pass < 2; pass++) {
        gl.Color3f(0.2f, pass ? 0.9f : 0.2f, 0.4f);
        gl.PolygonMode(GL_FRONT_AND_BACK, pass ? GL_LINE : GL_FILL);
        gl.DrawElements(GL_QUADS, indices, GL_UNSIGNED_INT, NULL);
    }
}

/* From inside the torus. */
static void draw_tunnel(float phase)
{
    gl.Disable(GL_CULL_FACE);
    gl.LoadIdentity();
    gl.Rotatef(-90, 1, 0, 0);
    gl.Translatef(-1, 0, 0);
    gl.Rotatef(20 * phase, 0, 0, 1);
    gl.DrawElements(GL_TRIANGLES, indices, GL_UNSIGNED_INT, NULL);
}

const Scene fixed_scenes[] = {
    {"stipple_flat", "16 stippled, flat-shaded layers", draw_layers, {GL_POLYGON_STIPPLE}, .is_flat = true},
    {"stipple_blend", "the same, blended", draw_layers, {GL_POLYGON_STIPPLE, GL_BLEND}, .is_flat = true},
    {"stipple_depth", "the same, smooth and depth-tested", draw_layers, .enables = {GL_POLYGON_STIPPLE, GL_DEPTH_TEST}},
    {"stipple_boxes", "48,000 boxes, stippled and outlined", draw_boxes, {GL_POLYGON_STIPPLE}, .set_up = set_up_boxes},
    {"hidden_lines", "15,000 quads, filled and then dashed", draw_hidden_lines,
     .enables = {GL_POLYGON_OFFSET_FILL, GL_LINE_STIPPLE}, .torus = {200, 75, GL_QUADS}},
    {"lit_mesh", "a million lit triangles", draw_torus, {GL_LIGHTING, GL_LIGHT0}, .torus = {1000, 500, GL_TRIANGLES}},
    {"texture_layers", "16 bilinear, blended layers", draw_layers, {GL_TEXTURE_2D, GL_BLEND}, .filter = GL_LINEAR},
    {"mipmaps", "a tunnel of 30,000 trilinear triangles", draw_tunnel, {GL_TEXTURE_2D}, TEXTURED_TORUS},
    {"first_frame", "4,096 lit triangles at 256 × 256", draw_torus, .enables = {GL_LIGHTING, GL_LIGHT0},
     .torus = {64, 32, GL_TRIANGLES}, .side = 256},
    {0},
};
