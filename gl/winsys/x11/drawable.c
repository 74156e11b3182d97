#include "gl/winsys/x11/drawable.h"

#include "gl/api/lifetime.h"
#include "gl/pixels/client.h"
#include "gl/winsys/x11/trap.h"

#include <stdlib.h>

bool x11_drawable_measure(X11Drawable *drawable)
{
    Display *display = drawable->connection->display;
    Window root;
    int x, y;
    unsigned width, height, border, depth;
    ErrorTrap trap;
    trap_begin(&trap, drawable->connection, drawable->id, NULL);
    bool exists = xlib.XGetGeometry(display, drawable->id, &root, &x, &y, &width, &height, &border, &depth);
    trap_end(&trap);
    if (!exists)
        return false;
    drawable->width = (int)width;
    drawable->height = (int)height;
    drawable->layout.depth = (int)depth;
    for (int screen = 0; screen < ScreenCount(display); screen++)
        if (RootWindow(display, screen) == root)
            drawable->screen = screen;
    return true;
}

/* Returns 0 if the drawable is no window. */
static VisualID visual_of(const X11Drawable *drawable)
{
    XWindowAttributes attributes;
    ErrorTrap trap;
    trap_begin(&trap, drawable->connection, drawable->id, NULL);
    bool is_window = xlib.XGetWindowAttributes(drawable->connection->display, drawable->id, &attributes);
    trap_end(&trap);
    return is_window ? attributes.visual->visualid : 0;
}

static int bits_per_pixel(Display *display, int depth)
{
    int count = 0, bits = 0;
    XPixmapFormatValues *formats = xlib.XListPixmapFormats(display, &count);
    for (int i = 0; formats && i < count; i++)
        if (formats[i].depth == depth)
            bits = formats[i].bits_per_pixel;
    xlib.XFree(formats);
    return bits;
}

/* A pixmap has no visual, so it takes after the screen's first TrueColor one of its depth. */
static bool find_layout(X11Drawable *drawable)
{
    Display *display = drawable->connection->display;
    XImage *layout = &drawable->layout;
    XVisualInfo wanted = {
        .visualid = drawable->visual, .screen = drawable->screen, .depth = layout->depth, .class = TrueColor};
    long members = VisualScreenMask | (drawable->visual ? VisualIDMask : VisualDepthMask | VisualClassMask);
    int count;
    XVisualInfo *visual = xlib.XGetVisualInfo(display, members, &wanted, &count);
    if (!visual)
        return false;
    *layout = (XImage){.format = ZPixmap,
                       .byte_order = LSBFirst,
                       .bitmap_unit = 32,
                       .bitmap_bit_order = LSBFirst,
                       .bitmap_pad = 32,
                       .depth = layout->depth,
                       .bits_per_pixel = bits_per_pixel(display, layout->depth),
                       .red_mask = visual->red_mask,
                       .green_mask = visual->green_mask,
                       .blue_mask = visual->blue_mask};
    bool has_channels = visual->class == TrueColor || visual->class == DirectColor;
    xlib.XFree(visual);
    return has_channels && layout->bits_per_pixel >= 8;
}

DrawableStatus x11_drawable_open(X11Drawable *drawable, X11Connection *connection, Drawable id, bool is_window)
{
    X11_TURN(connection);
    *drawable = (X11Drawable){.connection = connection, .id = id};
    if (!x11_is_usable(connection) || !x11_drawable_measure(drawable))
        return DRAWABLE_MISSING;
    drawable->visual = visual_of(drawable);
    if ((drawable->visual != 0) != is_window)
        return DRAWABLE_MISSING;
    if (!find_layout(drawable))
        return DRAWABLE_UNUSABLE;
    drawable->gc = xlib.XCreateGC(connection->display, id, GCGraphicsExposures, &(XGCValues){0});
    return drawable->gc ? DRAWABLE_OPENED : DRAWABLE_UNUSABLE;
}

void x11_drawable_close(X11Drawable *drawable)
{
    X11_TURN(drawable->connection);
    if (!x11_is_usable(drawable->connection))
        free(drawable->gc);
    else
        xlib.XFreeGC(drawable->connection->display, drawable->gc);
}

bool x11_drawable_is_bgra(const X11Drawable *drawable)
{
    const XImage *layout = &drawable->layout;
    return layout->bits_per_pixel == 32 && layout->red_mask == 0xFF0000 && layout->green_mask == 0xFF00 &&
           layout->blue_mask == 0xFF;
}

static XImage describe(const X11Drawable *drawable, void *top_row, int row_bytes, int width, int height)
{
    XImage image = drawable->layout;
    image.data = top_row;
    image.bytes_per_line = row_bytes;
    image.width = width;
    image.height = height;
    xlib.XInitImage(&image);
    return image;
}

XImage x11_drawable_describe(const X11Drawable *drawable, const Image *image)
{
    /* MIT-SHM works the distance between rows out from the width. */
    int row_bytes = (int)-image->row_stride;
    return describe(drawable, image_pixel(image, 0, image->height - 1, 0), row_bytes, row_bytes / 4, image->height);
}

static PixelLayout layout_of(const XImage *image, const XImage *masks)
{
    uint64_t colors = masks->red_mask | masks->green_mask | masks->blue_mask;
    /* Alpha is whatever the depth has over. */
    const uint64_t channels[4] = {masks->red_mask, masks->green_mask, masks->blue_mask,
                                  ((UINT64_C(1) << masks->depth) - 1) & ~colors};
    int bytes = image->bits_per_pixel / 8;
    bool is_swapped = image->byte_order == MSBFirst && bytes > 1;
    PixelLayout layout = {.pixel.bytes = (uint8_t)bytes, .swapped_unit = is_swapped && bytes != 3 ? (uint8_t)bytes : 0};
    for (int i = 0; i < 4; i++) {
        int shift = channels[i] ? __builtin_ctzll(channels[i]) : 0;
        layout.pixel.channel[i] = (Channel){.shift = (uint8_t)(is_swapped && bytes == 3 ? 16 - shift : shift),
                                            .bits = (uint8_t)__builtin_popcountll(channels[i]),
                                            .source = (uint8_t)i};
    }
    return layout;
}

/* The picture's rows from the top, as bytes that no colour space applies to. */
static PixelRows rows_from_top(const Image *image)
{
    return format_rows(format_linear(image->format), image_pixel(image, 0, image->height - 1, 0), -image->row_stride);
}

static Converter current_converter(void)
{
    GlContext *gl = context_current();
    return gl ? pixels_converter(gl) : (Converter){.kernels = settings_from_environment().kernels};
}

size_t x11_drawable_row_bytes(const X11Drawable *drawable, int width)
{
    return round_up((size_t)width * (size_t)drawable->layout.bits_per_pixel / 8, 4);
}

XImage x11_drawable_convert(const X11Drawable *drawable, const Image *image, void *converted)
{
    int row_bytes = (int)x11_drawable_row_bytes(drawable, image->width);
    XImage described = describe(drawable, converted, row_bytes, image->width, image->height);
    PixelRows to = {layout_of(&described, &described), converted, row_bytes}, from = rows_from_top(image);
    Converter converter = current_converter();
    convert_pixels(&converter, &to, &from, image->width, image->height, NULL);
    return described;
}

void x11_drawable_write(const X11Drawable *drawable, const Image *image)
{
    bool has_red_high = format_info(image->format)->channel[0].shift == 16;
    void *converted = NULL;
    XImage described;
    if (has_red_high && image->row_stride < 0 && x11_drawable_is_bgra(drawable)) {
        described = x11_drawable_describe(drawable, image);
    } else {
        converted = calloc((size_t)image->height, x11_drawable_row_bytes(drawable, image->width));
        if (!converted)
            return;
        described = x11_drawable_convert(drawable, image, converted);
    }
    xlib.XPutImage(drawable->connection->display, drawable->id, drawable->gc, &described, 0, 0, 0, 0,
                   (unsigned)image->width, (unsigned)image->height);
    free(converted);
}

void x11_drawable_read(const X11Drawable *drawable, Image *image)
{
    int width = min_int(image->width, drawable->width), height = min_int(image->height, drawable->height);
    X11_TURN(drawable->connection);
    ErrorTrap trap;
    trap_begin(&trap, drawable->connection, drawable->id, NULL);
    XImage *fetched = xlib.XGetImage(drawable->connection->display, drawable->id, 0, 0, (unsigned)width,
                                     (unsigned)height, AllPlanes, ZPixmap);
    trap_end(&trap);
    if (!fetched)
        return;
    PixelRows to = rows_from_top(image);
    PixelRows from = {layout_of(fetched, &drawable->layout), (uint8_t *)fetched->data, fetched->bytes_per_line};
    if (!from.layout.pixel.channel[3].bits) {
        to.layout.pixel.channel[3].bits = 0;
        to.layout.keeps_rest = true;
    }
    Converter converter = current_converter();
    convert_pixels(&converter, &to, &from, width, height, NULL);
    XDestroyImage(fetched);
}
