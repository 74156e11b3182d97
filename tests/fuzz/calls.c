/* Any sequence of calls, in any API. With TRACE_CALLS=1 in the environment, it prints their names. */
#include "tests/fuzz/arguments.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 70, HEIGHT = 40 };

/* Chance alone would seldom make a complete texture, framebuffer or program. Their names are all below NAMES. */
static void make_objects(void)
{
    static const GLfloat corners[][4] = {{-1, -1, 0, 1}, {1, -1, 0.5f, 1}, {1, 1, 0, 2}, {-0.5f, 1, -2, 1}};
    const void *texels = take_data(&(Input){0});
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 16, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glBindTexture(GL_TEXTURE_3D, 2);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB, 5, 4, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glBindTexture(GL_TEXTURE_CUBE_MAP, 3);
    for (GLenum face = GL_TEXTURE_CUBE_MAP_POSITIVE_X; face <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z; face++)
        glTexImage2D(face, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glGenerateMipmap(GL_TEXTURE_CUBE_MAP);

    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    glBindFramebufferEXT(GL_FRAMEBUFFER, 2);
    glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 33, 20);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);

    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, 1000, texels, GL_STATIC_DRAW);
    glBindBuffer(GL_ARRAY_BUFFER, VERTEX_BUFFER);
    glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
    glVertexPointer(4, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
}

void draw_primitive(Input *input)
{
    glBegin((GLenum)take_below(input, GL_POLYGON + 1));
    for (int count = take_below(input, 7); count > 0; count--) {
        GLfloat value[4];
        for (int c = 0; c < 4; c++)
            value[c] = take_float(input);
        glColor4fv(value);
        glNormal3fv(value);
        glTexCoord4f(value[1], value[2], value[0], 1);
        glVertex4f(value[0], value[1], value[2], count % 3 ? 1 : value[3]);
    }
    glEnd();
}

/* What only OpenGL ES 1 has. Chance would seldom give a paletted image its exact size. */
static void draw_in_es1(Input *input)
{
    enum { POINT_SIZE_ARRAY = 0x8B9C };
    static const int entry_bytes[] = {3, 4, 2, 2, 2};
    int kind = take_below(input, 10), bits = kind < 5 ? 4 : 8, side = 1 + take_below(input, 20);
    int last = take_below(input, 5), bytes = entry_bytes[kind % 5] << bits;
    for (int level = 0; level <= last; level++)
        bytes += ((side >> level ? side >> level : 1) * bits + 7) / 8;
    glCompressedTexImage2D(GL_TEXTURE_2D, -last, GL_PALETTE4_RGB8_OES + (GLenum)kind, side, 1, 0, bytes,
                           take_data(input));
    glEnable(GL_TEXTURE_2D);

    glBindBuffer(GL_ARRAY_BUFFER, VERTEX_BUFFER);
    glVertexPointer(2, take_below(input, 2) ? GL_FIXED : GL_BYTE, 0, NULL);
    glPointSizePointerOES(take_below(input, 2) ? GL_FIXED : GL_FLOAT, take_size(input), NULL);
    glEnableClientState(POINT_SIZE_ARRAY);
    glDrawArrays((GLenum)take_below(input, GL_TRIANGLE_FAN + 1), 0, take_size(input));
}

static const Call *find_call(const char *name)
{
    const Call *call = all_calls;
    while (strcmp(call->name, name) != 0)
        call++;
    return call;
}

/* Drawing, and the calls that let other calls matter, come more often than their share. */
static const Call *take_call(Input *input, bool has_old_calls, bool is_es1)
{
    static const char *const favourites[] = {
        "glEnable",       "glEnable",        "glEnable",      "glEnable",      "glDrawArrays",
        "glDrawElements", "glRectf",         "glDrawPixels",  "glReadPixels",  "glBindFramebuffer",
        "glUseProgram",   "glTexParameteri", "glBindTexture", "glPolygonMode", "glClear",
        "glEnd",          "glEndList",       "glCallList",
    };
    static const Call primitive = {"a primitive", draw_primitive}, es1 = NAMED(draw_in_es1);
    int kind = take_below(input, 8);
    if (is_es1 && (kind == 0 || kind >= 6))
        return kind == 0 ? &es1 : &all_calls[take_below(input, call_count)];
    if (kind == 6 || (!has_old_calls && (kind == 0 || kind == 7)))
        return &modern_situations[take_below(input, modern_situation_count)];
    if (kind == 0)
        return &primitive;
    if (kind == 7)
        return &situations[take_below(input, situation_count)];
    return kind < 3 ? find_call(TAKE_FROM(input, favourites)) : &all_calls[take_below(input, call_count)];
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Input input = {bytes, bytes + size};
    bool traces = getenv("TRACE_CALLS") != NULL;
    Canvas (*const apis[])(int, int) = {canvas_open, canvas_open, canvas_open_core, canvas_open_es, canvas_open_es1};
    Canvas (*open)(int, int) = TAKE_FROM(&input, apis);
    Canvas canvas = open(WIDTH, HEIGHT);
    reset_arguments();
    if (open == canvas_open || open == canvas_open_es1) {
        glMatrixMode(GL_PROJECTION);
        glLoadIdentity();
        make_objects();
    }
    if (open == canvas_open) {
        build_program(sample_vertex_shader, sample_fragment_shader);
        glPushAttrib(GL_ALL_ATTRIB_BITS);
    }
    make_modern_objects(open == canvas_open_es);
    while (input.at < input.end) {
        const Call *call = take_call(&input, open == canvas_open, open == canvas_open_es1);
        if (traces)
            (void)fprintf(stderr, "%s\n", call->name);
        call->call(&input);
    }
    glFinish();
    canvas_close(&canvas);
    return 0;
}
