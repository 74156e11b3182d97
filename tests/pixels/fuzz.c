/* Fuzzes pixel packing and unpacking. The input is a run of calls; all their memory is a pixel buffer that holds the
 * input too, so no argument may lead outside it. */
#include "core/basics.h"
#include "tests/support/canvas.h"

#include <string.h>

typedef struct {
    const uint8_t *next, *end;
} Input;

static int take_byte(Input *input)
{
    return input->next < input->end ? *input->next++ : 0;
}

/* Mostly small, sometimes anything. */
static int take_int(Input *input)
{
    int first = take_byte(input);
    uint32_t value = 0;
    for (int i = 0; i < 4 && first == UINT8_MAX; i++)
        value = value << 8 | (uint32_t)take_byte(input);
    return first == UINT8_MAX ? (int)value : first % 72 - 4;
}

static float as_float(int value)
{
    float bits;
    memcpy(&bits, &value, sizeof bits);
    return value > -256 && value < 256 ? (float)value / 8 : bits;
}

static GLenum as_format(unsigned choice)
{
    static const GLenum others[] = {GL_BGR, GL_BGRA,       GL_ABGR_EXT,     GL_DEPTH_STENCIL, GL_RGBA,
                                    GL_RG,  GL_RG_INTEGER, GL_RGBA_INTEGER, GL_BGR_INTEGER,   GL_LUMINANCE_INTEGER_EXT};
    return choice < 11 ? GL_COLOR_INDEX + choice : others[choice % COUNT_OF(others)];
}

static GLenum as_type(unsigned choice)
{
    static const GLenum others[] = {GL_BITMAP,
                                    GL_UNSIGNED_INT_24_8,
                                    GL_FLOAT_32_UNSIGNED_INT_24_8_REV,
                                    GL_HALF_FLOAT,
                                    GL_UNSIGNED_INT_10F_11F_11F_REV,
                                    GL_UNSIGNED_INT_5_9_9_9_REV};
    return choice < 7    ? GL_BYTE + choice
           : choice < 12 ? GL_UNSIGNED_BYTE_3_3_2 + choice - 7
           : choice < 19 ? GL_UNSIGNED_BYTE_2_3_3_REV + choice - 12
                         : others[choice % COUNT_OF(others)];
}

/* Each framebuffer has one renderbuffer, of the same number. */
static void bind_format(GLenum target, unsigned choice, int samples)
{
    static const GLenum formats[] = {GL_NONE,   GL_R8,       GL_LUMINANCE8_ALPHA8, GL_SRGB8_ALPHA8,
                                     GL_RGB16F, GL_RGBA32F,  GL_R11F_G11F_B10F,    GL_RG16_SNORM,
                                     GL_RGB8I,  GL_RGBA32UI, GL_RGB10_A2UI};
    GLuint name = choice % COUNT_OF(formats);
    glBindFramebuffer(target, name);
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, formats[name], 1 + (int)choice % 41, 35);
    glFramebufferRenderbuffer(target, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, name);
}

static void set_state(int call, unsigned name, int a, int b)
{
    static const GLenum stores[] = {GL_UNPACK_SWAP_BYTES, GL_PACK_SWAP_BYTES, GL_PACK_SKIP_IMAGES};
    if (call == 0)
        glPixelStorei(stores[name / 6 % COUNT_OF(stores)] + name % 6, a);
    else if (call == 1)
        glPixelTransferf(GL_MAP_COLOR + name % 16, as_float(a));
    else if (call == 2)
        glPixelMapfv(GL_PIXEL_MAP_I_TO_I + name % 10, a, (const float *)((uintptr_t)b * sizeof(float)));
    else if (call == 3)
        glPixelZoom(as_float(a), as_float(b));
    else if (call == 4)
        bind_format(a % 2 ? GL_READ_FRAMEBUFFER : GL_DRAW_FRAMEBUFFER, name, b % 8 ? 0 : 4);
    else
        glWindowPos2f(as_float(a), as_float(b));
}

static void move_pixels(int call, GLenum format, GLenum type, const int n[5])
{
    void *offset = (void *)(intptr_t)n[4];
    if (call == 0)
        glDrawPixels(n[0], n[1], format, type, offset);
    else if (call == 1)
        glReadPixels(n[2], n[3], n[0], n[1], format, type, offset);
    else if (call == 2)
        glBitmap(n[0], n[1], as_float(n[2]), as_float(n[3]), 0, 0, offset);
    else if (call == 3)
        glCopyPixels(n[2], n[3], n[0], n[1], format == GL_DEPTH_STENCIL ? format : GL_COLOR + format % 3);
    else if (call == 4)
        glBlitFramebuffer(n[0], n[1], n[2], n[3], n[4], n[2], n[1], n[0], GL_COLOR_BUFFER_BIT, GL_NEAREST + type % 2);
    else if (call == 5)
        glTexImage3D(GL_TEXTURE_3D, 0, (GLint[]){GL_RGBA, GL_RGB9_E5, GL_RG16F, GL_RGB16I}[n[3] & 3], n[0] % 32,
                     n[1] % 32, n[2] % 8, 0, format, type, offset);
    else if (call == 6)
        glGetTexImage(GL_TEXTURE_3D, 0, format, type, offset);
    else if (call == 7)
        glPolygonStipple(offset);
    else
        glGetPolygonStipple(offset);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { STATE_CALLS = 6, PIXEL_CALLS = 9, MOST_CALLS = 64 };
    Canvas canvas = canvas_open(40, 35);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
    glBufferData(GL_PIXEL_PACK_BUFFER, (GLsizeiptr)size, data, GL_STREAM_COPY);
    Input input = {data, data + size};
    for (int count = 0; count < MOST_CALLS && input.next < input.end; count++) {
        int call = take_byte(&input) % (STATE_CALLS + PIXEL_CALLS), n[5];
        unsigned name = (unsigned)take_byte(&input), type = (unsigned)take_byte(&input);
        for (int i = 0; i < COUNT_OF(n); i++)
            n[i] = take_int(&input);
        if (call < STATE_CALLS)
            set_state(call, name, n[0], n[1]);
        else
            move_pixels(call - STATE_CALLS, as_format(name % 21), as_type(type % 25), n);
    }
    glFinish();
    canvas_close(&canvas);
    return 0;
}
