/* What a scene draws: primitives of every size, in the arrangements that shortcuts look for. */
#include "tests/support/scene.h"

/* Vertices are given in pixels. These are powers of two, so a viewport of this size leaves them exact. */
enum { SPAN_X = 256, SPAN_Y = 256 };

typedef struct {
    Scene *scene;
    Random *random;
    GLenum mode;
    int count, index_count;
    bool has_perspective;
} Batch;

static void add_vertex(Batch *batch, float x, float y, float z)
{
    SceneVertex *vertex = &batch->scene->vertex[batch->count++];
    float w = batch->has_perspective ? (float)(1 << random_int(batch->random, 0, 2)) : 1;
    *vertex = (SceneVertex){
        .position = {(x / (SPAN_X / 2.0f) - 1) * w, (y / (SPAN_Y / 2.0f) - 1) * w, z * w, w},
        .texcoord = {x / 64, y / 64, 0, 1},
    };
    uint32_t bits = random_bits(batch->random);
    for (int c = 0; c < 4; c++)
        vertex->color[c] = (GLubyte)(bits >> 8 * c);
    for (int c = 0; c < 3; c++)
        vertex->normal[c] = (float)(vertex->color[c] - 128) / 128;
}

static float random_depth(Random *random)
{
    return random_one_in(random, 2) ? (float)random_int(random, -3, 3) / 4 : random_exact(random, -1, 1);
}

/* Primitives of one size, scattered or piled on one spot. */
static void add_scatter(Batch *batch, int radius, int most)
{
    static const int lengths[] = {1, 2, 5, 5, 3, 5, 5, 4, 6, 5};
    Random *random = batch->random;
    batch->mode = random_one_in(random, 2) ? GL_TRIANGLES : (GLenum)random_int(random, GL_POINTS, GL_POLYGON);
    bool is_connected =
        batch->mode != GL_POINTS && batch->mode != GL_LINES && batch->mode != GL_TRIANGLES && batch->mode != GL_QUADS;
    Rect area = random_one_in(random, 3) ? random_scene_rect(random, 20) : (Rect){0, 0, SCENE_WIDTH, SCENE_HEIGHT};
    float x = 0, y = 0;
    for (int i = 0, count = random_int(random, 1, most); i < count; i++) {
        if (i == 0 || !is_connected) {
            x = random_exact(random, area.x0, area.x1);
            y = random_exact(random, area.y0, area.y1);
        }
        float z = random_depth(random), slope = (float)random_int(random, 0, 2) / 4;
        for (int corner = 0; corner < lengths[batch->mode]; corner++) {
            float offset[2];
            random_exacts(random, offset, 2, -radius, radius);
            add_vertex(batch, x + offset[0], y + offset[1], z + slope * random_exact(random, -1, 1));
        }
    }
}

static void add_tiny(Batch *batch)
{
    add_scatter(batch, random_int(batch->random, 1, 2), SCENE_VERTICES / 6);
}

static void add_small(Batch *batch)
{
    add_scatter(batch, random_int(batch->random, 3, 12), 100);
}

static void add_large(Batch *batch)
{
    add_scatter(batch, random_int(batch->random, 20, 120), 4);
}

static void add_huge(Batch *batch)
{
    add_scatter(batch, 4000, 2);
    float scale = (float)(1 << random_int(batch->random, 0, 10));
    for (int i = 0; i < batch->count; i++) {
        batch->scene->vertex[i].position[0] *= scale;
        batch->scene->vertex[i].position[1] *= scale;
    }
}

static void add_box(Batch *batch, Rect box, float shift, float z, float slope)
{
    float x0 = (float)box.x0 + shift, y0 = (float)box.y0 + shift, x1 = (float)box.x1 + shift;
    float y1 = (float)box.y1 + shift;
    add_vertex(batch, x0, y0, z);
    add_vertex(batch, x1, y0, z + slope);
    add_vertex(batch, x1, y1, z + slope);
    add_vertex(batch, x0, y1, z);
}

static void add_layers(Batch *batch)
{
    batch->mode = GL_QUADS;
    for (int layers = random_int(batch->random, 1, 3); layers > 0; layers--) {
        float z = random_depth(batch->random), slope = (float)random_int(batch->random, -1, 1) / 4;
        int x = random_one_in(batch->random, 2) ? 0 : random_int(batch->random, 0, SCENE_WIDTH / 2);
        add_box(batch, (Rect){x, 0, SPAN_X, SPAN_Y}, 0, z, slope);
    }
}

static void add_boxes(Batch *batch)
{
    static const GLenum modes[] = {GL_QUADS, GL_QUADS, GL_QUADS, GL_LINES, GL_LINE_LOOP};
    batch->mode = RANDOM_PICK(batch->random, modes);
    int largest = random_one_in(batch->random, 2) ? 10 : 70;
    for (int boxes = random_int(batch->random, 1, 1500 / largest); boxes > 0; boxes--) {
        Rect box = random_scene_rect(batch->random, largest);
        float shift = (float)random_int(batch->random, 0, 3) / 4;
        add_box(batch, box, shift, random_depth(batch->random), 0);
    }
}

/* Indexed, with shared vertices; now and then part of it lies behind the eye. */
static void add_mesh(Batch *batch)
{
    Random *random = batch->random;
    int side = random_int(random, 2, 30), pitch = random_int(random, 1, 200 / side);
    bool has_folds = random_one_in(random, 3);
    Rect place = random_scene_rect(random, 200);
    batch->mode = GL_TRIANGLES;
    for (int j = 0; j < side; j++) {
        for (int i = 0; i < side; i++) {
            float jitter[3];
            random_exacts(random, jitter, 3, -1, 1);
            add_vertex(batch, (float)(place.x0 + i * pitch) + jitter[0], (float)(place.y0 + j * pitch) + jitter[1],
                       jitter[2] / 4 + (float)(i - j) / 32);
            if (has_folds && i == 0 && j < 3)
                batch->scene->vertex[batch->count - 1].position[3] = -1;
            const int corners[] = {0, 1, side, 1, side + 1, side};
            for (int k = 0; k < COUNT_OF(corners) && i + 1 < side && j + 1 < side; k++)
                batch->scene->index[batch->index_count++] = (GLushort)(j * side + i + corners[k]);
        }
    }
}

typedef enum { COLOR_FOR_ALL, COLOR_FOR_TWELVE, COLOR_FOR_EACH } Coloring;

static void send_immediately(const Batch *batch, Coloring coloring)
{
    glBegin(batch->mode);
    for (int i = 0; i < (batch->index_count ? batch->index_count : batch->count); i++) {
        const SceneVertex *vertex = &batch->scene->vertex[batch->index_count ? batch->scene->index[i] : i];
        if (coloring == COLOR_FOR_EACH || (coloring == COLOR_FOR_TWELVE && i % 12 == 0))
            glColor4ubv(vertex->color);
        glEdgeFlag(vertex->color[0] > 30);
        glNormal3fv(vertex->normal);
        glTexCoord4fv(vertex->texcoord);
        glVertex4fv(vertex->position);
    }
    glEnd();
}

static void send_arrays(const Batch *batch, Coloring coloring, bool uses_buffers)
{
    const Scene *scene = batch->scene;
    uintptr_t vertices = uses_buffers ? 0 : (uintptr_t)scene->vertex;
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    if (uses_buffers) {
        glBindBuffer(GL_ARRAY_BUFFER, scene->buffer[0]);
        glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)sizeof(SceneVertex) * batch->count, scene->vertex, GL_STREAM_DRAW);
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, scene->buffer[1]);
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)2 * batch->index_count, scene->index, GL_STREAM_DRAW);
        /* If a buffer could not be made, an offset would be taken for a pointer. */
        GLint bound[2] = {0};
        glGetIntegerv(GL_ARRAY_BUFFER_BINDING, &bound[0]);
        glGetIntegerv(GL_ELEMENT_ARRAY_BUFFER_BINDING, &bound[1]);
        if (!bound[0] || !bound[1]) {
            glPopClientAttrib();
            return;
        }
    }
    glVertexPointer(4, GL_FLOAT, sizeof(SceneVertex), (void *)(vertices + offsetof(SceneVertex, position)));
    glNormalPointer(GL_FLOAT, sizeof(SceneVertex), (void *)(vertices + offsetof(SceneVertex, normal)));
    glTexCoordPointer(4, GL_FLOAT, sizeof(SceneVertex), (void *)(vertices + offsetof(SceneVertex, texcoord)));
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(SceneVertex), (void *)(vertices + offsetof(SceneVertex, color)));
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_NORMAL_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    (coloring == COLOR_FOR_ALL ? glDisableClientState : glEnableClientState)(GL_COLOR_ARRAY);
    if (batch->index_count)
        glDrawElements(batch->mode, batch->index_count, GL_UNSIGNED_SHORT, uses_buffers ? NULL : scene->index);
    else
        glDrawArrays(batch->mode, 0, batch->count);
    glPopClientAttrib();
}

void scene_draw_shapes(Scene *scene, Random *random)
{
    static const struct Shape {
        const char *name;
        void (*add)(Batch *batch);
    } shapes[] = {{"tiny", add_tiny},     {"small", add_small}, {"large", add_large}, {"huge", add_huge},
                  {"layers", add_layers}, {"boxes", add_boxes}, {"mesh", add_mesh}};
    static const char *const routes[] = {"glBegin", "arrays", "buffers"};
    Batch batch = {.scene = scene, .random = random, .has_perspective = random_one_in(random, 3)};
    const struct Shape *shape = &RANDOM_PICK(random, shapes);
    shape->add(&batch);
    Coloring coloring = (Coloring)random_int(random, COLOR_FOR_ALL, COLOR_FOR_EACH);
    int route = random_int(random, 0, 2);
    scene_narrate(scene, "  %s: mode %u, %d vertices by %s, colouring %d, perspective %d\n", shape->name, batch.mode,
                  batch.count, routes[route], coloring, batch.has_perspective);
    glViewport(0, 0, SPAN_X, SPAN_Y);
    glColor4ubv(scene->vertex[0].color);
    if (route == 0)
        send_immediately(&batch, coloring);
    else
        send_arrays(&batch, coloring, route == 2);
}
