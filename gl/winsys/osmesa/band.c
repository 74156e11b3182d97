#include "gl/winsys/osmesa/band.h"

#include "gl/context.h"
#include "gl/winsys/osmesa/context.h"

static const char *finish_band(OSMesaContext context)
{
    if (context != OSMesaGetCurrentContext())
        return "the drawing function changed the current context";
    GLenum error = finish_current_context()->error;
    if (error == GL_OUT_OF_MEMORY)
        return "out of memory";
    return error ? "the drawing function left an OpenGL error, which TESSERA_DEBUG=errors prints" : NULL;
}

const char *tessera_draw_band(const Band *band, const char *(*draw)(void *user), void *user)
{
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 16, NULL);
    if (!context)
        return "out of memory";
    /* Before the first binding, which sets the viewport and the scissor box. */
    WindowBuffers *window = window_retain(context->memory->surface.buffers);
    window_set_band(window, band->first_row, band->window_height);

    const char *fault = "out of memory";
    if (OSMesaMakeCurrent(context, band->pixels, GL_UNSIGNED_BYTE, band->width, band->row_count))
        fault = draw(user);
    if (window_was_read_outside_band(window))
        fault = "the drawing function read or copied pixels of the window outside these rows";
    if (!fault)
        fault = finish_band(context);
    window_release(window);
    OSMesaDestroyContext(context);
    return fault;
}
