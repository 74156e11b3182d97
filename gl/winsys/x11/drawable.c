#include "gl/winsys/x11/drawable.h"

#include <stdlib.h>

bool x11_drawable_measure(X11Drawable *drawable)
{
    Display *display = drawable->connection->display;
    Window root;
    int x, y;
    unsigned width, height, border, depth;
    ErrorTrap trap;
    trap_begin(&trap, drawable->connection);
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
    trap_begin(&trap, drawable->connection);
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
    *drawable = (X11Drawable){.connection = connection, .id = id};
    if (!x11_drawable_measure(drawable))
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
    if (drawable->connection->is_closed)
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

/* Where red, green, blue and alpha lie in an X pixel. Alpha is whatever the depth has over. */
typedef struct {
    uint32_t largest[4];
    int shift[4];
} Channels;

static Channels channels_of(const XImage *layout)
{
    uint64_t masks[4] = {layout->red_mask, layout->green_mask, layout->blue_mask};
    masks[3] = ((UINT64_C(1) << layout->depth) - 1) & ~(masks[0] | masks[1] | masks[2]);
    Channels channels;
    for (int i = 0; i < 4; i++) {
        channels.shift[i] = masks[i] ? __builtin_ctzll(masks[i]) : 0;
        channels.largest[i] = (uint32_t)(masks[i] >> channels.shift[i]);
    }
    return channels;
}

static void convert_for_x(XImage *to, const Image *from)
{
    const Channel *ours = format_info(from->format)->channel;
    Channels theirs = channels_of(to);
    for (int y = 0; y < from->height; y++) {
        const uint32_t *row = (const uint32_t *)image_pixel(from, 0, from->height - 1 - y, 0);
        for (int x = 0; x < from->width; x++) {
            uint32_t pixel = 0;
            for (int i = 0; i < 4; i++) {
                uint32_t value = ours[i].bits ? row[x] >> ours[i].shift & 255 : 255;
                pixel |= (value * theirs.largest[i] + 127) / 255 << theirs.shift[i];
            }
            XPutPixel(to, x, y, pixel);
        }
    }
}

void x11_drawable_write(const X11Drawable *drawable, const Image *image)
{
    bool is_bgra = image->format == FORMAT_BGRA8 || image->format == FORMAT_BGRX8;
    void *converted = NULL;
    XImage described;
    if (is_bgra && image->row_stride < 0 && x11_drawable_is_bgra(drawable)) {
        described = x11_drawable_describe(drawable, image);
    } else {
        int row_bytes = (int)round_up((size_t)image->width * (size_t)drawable->layout.bits_per_pixel / 8, 4);
        converted = calloc((size_t)image->height, (size_t)row_bytes);
        if (!converted)
            return;
        described = describe(drawable, converted, row_bytes, image->width, image->height);
        convert_for_x(&described, image);
    }
    xlib.XPutImage(drawable->connection->display, drawable->id, drawable->gc, &described, 0, 0, 0, 0,
                   (unsigned)image->width, (unsigned)image->height);
    free(converted);
}

void x11_drawable_read(const X11Drawable *drawable, Image *image)
{
    int width = min_int(image->width, drawable->width), height = min_int(image->height, drawable->height);
    XImage *fetched = xlib.XGetImage(drawable->connection->display, drawable->id, 0, 0, (unsigned)width,
                                     (unsigned)height, AllPlanes, ZPixmap);
    if (!fetched)
        return;
    const Channel *ours = format_info(image->format)->channel;
    Channels theirs = channels_of(&drawable->layout);
    for (int y = 0; y < height; y++) {
        uint32_t *row = (uint32_t *)image_pixel(image, 0, image->height - 1 - y, 0);
        for (int x = 0; x < width; x++) {
            uint32_t pixel = (uint32_t)XGetPixel(fetched, x, y);
            for (int i = 0; i < 4; i++) {
                uint32_t largest = theirs.largest[i];
                if (!largest || !ours[i].bits)
                    continue;
                uint32_t value = ((pixel >> theirs.shift[i] & largest) * 255 + largest / 2) / largest;
                row[x] = (row[x] & ~(255U << ours[i].shift)) | value << ours[i].shift;
            }
        }
    }
    XDestroyImage(fetched);
}
