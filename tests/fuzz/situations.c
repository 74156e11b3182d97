/* Short, mostly valid sequences that lead where single random calls seldom get. Each leaves its state behind. */
#include "tests/fuzz/arguments.h"
#include "tests/support/scene.h"

static void change_drawing_state(Input *input)
{
    static Scene scene = {.texture = {1, 1, 0}, .program = {1, 1, 1, 1}};
    /* A scene's stipple pattern has no room for a fuzzed pixel store. */
    scene.changes = ~(uint64_t)SCENE_STIPPLE_CHANGES;
    scene_change_state(&scene, &(Random){take_bytes(input, 2)}, 8);
}

static void combine_textures(Input *input)
{
    static const GLint functions[] = {GL_REPLACE, GL_ADD_SIGNED, GL_INTERPOLATE, GL_SUBTRACT, GL_DOT3_RGBA};
    static const GLint sources[] = {GL_TEXTURE, GL_TEXTURE7, GL_CONSTANT, GL_PRIMARY_COLOR, GL_PREVIOUS};
    static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP};
    int kind = take_below(input, COUNT_OF(targets));
    glActiveTexture(GL_TEXTURE0 + (GLenum)take_below(input, 8));
    glBindTexture(targets[kind], (GLuint)kind + 1);
    glEnable(targets[kind]);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, TAKE_FROM(input, functions));
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC1_RGB, TAKE_FROM(input, sources));
    glMultiTexCoord4fv(GL_TEXTURE0 + (GLenum)take_below(input, 8), take_floats(input));
}

static void capture(Input *input)
{
    glFeedbackBuffer(take_size(input), GL_2D + (GLenum)take_below(input, 5), room_for_results());
    glSelectBuffer(take_size(input), room_for_results());
    glRenderMode(GL_RENDER + (GLenum)take_below(input, 3));
    glPushName(1);
    draw_primitive(input);
    if (take_below(input, 4))
        glRenderMode(GL_RENDER);
}

static void record_list(Input *input)
{
    GLuint list = take_name(input);
    glNewList(list, take_below(input, 2) ? GL_COMPILE : GL_COMPILE_AND_EXECUTE);
    for (int calls = take_below(input, 8); calls > 0; calls--)
        all_calls[take_below(input, call_count)].call(input);
    draw_primitive(input);
    glEndList();
    glCallList(list);
}

static void call_inside_a_primitive(Input *input)
{
    glBegin((GLenum)take_below(input, GL_POLYGON + 1));
    for (int vertices = take_below(input, 6); vertices > 0; vertices--) {
        all_calls[take_below(input, call_count)].call(input);
        glMaterialfv(GL_FRONT, GL_DIFFUSE, take_floats(input));
        glArrayElement(take_size(input));
    }
    glEnd();
}

static void push_and_pop(Input *input)
{
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    for (int calls = take_below(input, 8); calls > 0; calls--)
        all_calls[take_below(input, call_count)].call(input);
    glPopClientAttrib();
    glPopAttrib();
}

static void evaluate(Input *input)
{
    GLenum target = GL_MAP2_COLOR_4 + (GLenum)take_below(input, 9);
    int order = 1 + take_below(input, 4);
    glMap2f(target, 0, 1, 4, order, 0, 1, 4, 2, take_floats(input));
    glEnable(target);
    glEnable(GL_AUTO_NORMAL);
    glMapGrid2f(3, 0, 1, 2, 0, take_float(input));
    glEvalMesh2(GL_POINT + (GLenum)take_below(input, 3), 0, 3, 0, 2);
}

static void blit(Input *input)
{
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)take_below(input, 3));
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)take_below(input, 3));
    GLint box[8];
    bool is_in_place = take_below(input, 2);
    for (int i = 0; i < COUNT_OF(box); i++)
        box[i] = is_in_place && i >= 4 ? box[i - 4] : take_integer(input);
    glBlitFramebuffer(box[0], box[1], box[2], box[3], box[4], box[5], box[6], box[7], GL_COLOR_BUFFER_BIT,
                      take_below(input, 2) ? GL_LINEAR : GL_NEAREST);
}

/* The texture may be in flight, and may be the target. */
static void change_texture_in_use(Input *input)
{
    glBindTexture(GL_TEXTURE_2D, 1);
    glEnable(GL_TEXTURE_2D);
    draw_primitive(input);
    int level = take_below(input, 2), width = take_below(input, 9), height = take_below(input, 5);
    if (take_below(input, 2))
        glCopyTexSubImage2D(GL_TEXTURE_2D, level, 0, 0, take_integer(input), 0, width, height);
    else
        glTexSubImage2D(GL_TEXTURE_2D, level, 0, 0, width, height, GL_BGRA, GL_FLOAT, take_floats(input));
}

static void attach_slice(Input *input)
{
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    GLenum attachment = GL_COLOR_ATTACHMENT0 + (GLenum)take_below(input, 2);
    glFramebufferTexture3D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_3D, 2, 0, take_size(input));
    glDrawBuffers(take_below(input, 3), (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
}

static void place_pixels(Input *input)
{
    glWindowPos3fv(take_floats(input));
    const GLfloat *zoom = take_floats(input);
    glPixelZoom(zoom[0], zoom[1]);
    glDrawPixels(9, 5, take_below(input, 2) ? GL_RGBA : GL_DEPTH_COMPONENT, GL_FLOAT, take_floats(input));
    glCopyPixels(take_integer(input), 0, 20, 20, GL_COLOR + (GLenum)take_below(input, 3));
}

/* Random state soon lets nothing be drawn. */
static void return_to_safety(Input *input)
{
    (void)input;
    glEnd();
    glEndList();
    glRenderMode(GL_RENDER);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glPopAttrib();
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    for (GLenum matrix = GL_TEXTURE; matrix >= GL_MODELVIEW; matrix--) {
        glMatrixMode(matrix);
        glLoadIdentity();
    }
}

const Call situations[] = {
    NAMED(change_drawing_state),
    NAMED(change_drawing_state),
    NAMED(combine_textures),
    NAMED(capture),
    NAMED(record_list),
    NAMED(call_inside_a_primitive),
    NAMED(push_and_pop),
    NAMED(evaluate),
    NAMED(blit),
    NAMED(change_texture_in_use),
    NAMED(attach_slice),
    NAMED(place_pixels),
    NAMED(return_to_safety),
};
const int situation_count = COUNT_OF(situations);
