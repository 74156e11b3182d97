/* Display lists from an X font. The server draws each glyph into a bitmap, and we read that back. */
#include "gl/api/functions.h"
#include "gl/winsys/glx/api.h"
#include "gl/winsys/unpacking.h"

/* Lists are recorded by the public functions, which the core library has only by name. */
#define PUBLIC(name) ((__typeof__(&(name)))function_find(#name))

/* All zeros if the font has no such character. */
static XCharStruct metrics_of(const XFontStruct *font, unsigned code)
{
    unsigned row = code >> 8, column = code & 255;
    if (row < font->min_byte1 || row > font->max_byte1 || column < font->min_char_or_byte2 ||
        column > font->max_char_or_byte2)
        return (XCharStruct){0};
    unsigned columns = font->max_char_or_byte2 - font->min_char_or_byte2 + 1;
    unsigned index = (row - font->min_byte1) * columns + column - font->min_char_or_byte2;
    return font->per_char ? font->per_char[index] : font->max_bounds;
}

/* Returns rows of whole bytes from the bottom up, for the caller to free; or NULL. */
static GLubyte *fetch_glyph(Display *display, Font font, unsigned code, const XCharStruct *metrics)
{
    int width = metrics->rbearing - metrics->lbearing, height = metrics->ascent + metrics->descent;
    if (width <= 0 || height <= 0)
        return NULL;
    Pixmap pixmap = xlib.XCreatePixmap(display, DefaultRootWindow(display), (unsigned)width, (unsigned)height, 1);
    GC gc = xlib.XCreateGC(display, pixmap, GCFont, &(XGCValues){.font = font});
    if (!gc) {
        xlib.XFreePixmap(display, pixmap);
        return NULL;
    }
    xlib.XFillRectangle(display, pixmap, gc, 0, 0, (unsigned)width, (unsigned)height);
    xlib.XSetForeground(display, gc, 1);
    xlib.XDrawString16(display, pixmap, gc, -metrics->lbearing, metrics->ascent, &(XChar2b){code >> 8, code & 255}, 1);
    XImage *image = xlib.XGetImage(display, pixmap, 0, 0, (unsigned)width, (unsigned)height, 1, XYPixmap);
    xlib.XFreeGC(display, gc);
    xlib.XFreePixmap(display, pixmap);
    if (!image)
        return NULL;

    int row_bytes = (width + 7) / 8;
    GLubyte *bits = calloc((size_t)height, (size_t)row_bytes);
    for (int y = 0; bits && y < height; y++)
        for (int x = 0; x < width; x++)
            if (XGetPixel(image, x, height - 1 - y))
                bits[y * row_bytes + x / 8] |= 0x80 >> x % 8;
    XDestroyImage(image);
    return bits;
}

static void compile_glyph(Display *display, const XFontStruct *font, unsigned code, GLuint list)
{
    XCharStruct metrics = metrics_of(font, code);
    GLubyte *bits = fetch_glyph(display, font->fid, code, &metrics);
    int width = bits ? metrics.rbearing - metrics.lbearing : 0, height = bits ? metrics.ascent + metrics.descent : 0;
    PUBLIC(glNewList)(list, GL_COMPILE);
    PUBLIC(glBitmap)(width, height, (GLfloat)-metrics.lbearing, metrics.descent, metrics.width, 0, bits);
    PUBLIC(glEndList)();
    free(bits);
}

void glXUseXFont(Font font, int first, int count, int list)
{
    GlxContext *context = current_context(HANDLE_GLX_CONTEXT);
    if (!context)
        return;
    GLX_CALL(call, context->display, X_GLXUseXFont);
    GLint open_list = 0;
    PUBLIC(glGetIntegerv)(GL_LIST_INDEX, &open_list);
    GLX_REQUIRE(call, !open_list, , GLX_OWN + GLXBadContextState, 0, "a display list is being compiled");
    XFontStruct *description = call.connection ? xlib.XQueryFont(context->display, font) : NULL;
    GLX_REQUIRE(call, description, , BadFont, font, "there is no such font");

    Unpacking programs = exchange_unpacking(context->context.gl, PLAIN_UNPACKING);
    for (int i = 0; i < count; i++)
        compile_glyph(context->display, description, (unsigned)first + (unsigned)i, (GLuint)list + (GLuint)i);
    exchange_unpacking(context->context.gl, programs);
    xlib.XFreeFontInfo(NULL, description, 1);
}
