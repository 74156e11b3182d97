/* Binding, describing and rearranging the caller's buffer. */
#include "gl/winsys/osmesa/context.h"

#include "core/sizes.h"
#include "gl/winsys/report.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

Format osmesa_pixel_format(GLenum format, GLenum type)
{
    static const struct {
        GLenum format;
        Format bytes, shorts, floats;
    } layouts[] = {
        {OSMESA_RGBA, FORMAT_RGBA8, FORMAT_RGBA16, FORMAT_RGBA32F},
        {OSMESA_BGRA, FORMAT_BGRA8, FORMAT_BGRA16, FORMAT_BGRA32F},
        {OSMESA_ARGB, FORMAT_ARGB8, FORMAT_ARGB16, FORMAT_ARGB32F},
        {OSMESA_RGB, FORMAT_RGB8, FORMAT_RGB16, FORMAT_RGB32F},
        {OSMESA_BGR, FORMAT_BGR8, FORMAT_BGR16, FORMAT_BGR32F},
    };
    if (format == OSMESA_RGB_565 && type == GL_UNSIGNED_SHORT_5_6_5)
        return FORMAT_RGB565;
    for (int i = 0; i < COUNT_OF(layouts); i++)
        if (layouts[i].format == format)
            return type == GL_UNSIGNED_BYTE    ? layouts[i].bytes
                   : type == GL_UNSIGNED_SHORT ? layouts[i].shorts
                   : type == GL_FLOAT          ? layouts[i].floats
                                               : FORMAT_COUNT;
    return FORMAT_COUNT;
}

static int depth_value_bytes(const MemorySurface *memory)
{
    return memory->surface.config.depth_bits == 16 ? 2 : 4;
}

static void copy_depth(MemorySurface *memory)
{
    Image *depth = window_finish_depth(memory->context->context.gl, memory->surface.buffers);
    for (int y = 0; depth && y < depth->height; y++) {
        const uint32_t *from = (const uint32_t *)image_pixel(depth, 0, y, 0);
        size_t first = (size_t)(memory->buffer.y_up ? y : depth->height - 1 - y) * (size_t)depth->width;
        if (depth_value_bytes(memory) == 4)
            memcpy((uint32_t *)memory->depth_copy + first, from, (size_t)depth->width * sizeof *from);
        else
            for (int x = 0; x < depth->width; x++)
                ((uint16_t *)memory->depth_copy)[first + x] = (uint16_t)from[x];
    }
    image_release(depth);
}

static void note_flush(void *user, GlContext *gl, Image *front)
{
    (void)gl;
    (void)front;
    MemorySurface *memory = user;
    memory->was_drawn = true;
    if (memory->depth_copy)
        copy_depth(memory);
}

static void free_depth_copy(MemorySurface *memory)
{
    free(memory->depth_copy);
    memory->depth_copy = NULL;
}

static ptrdiff_t row_bytes(GLenum format, const CallerBuffer *buffer)
{
    int pixel_bytes = format_info(osmesa_pixel_format(format, buffer->type))->bytes;
    return (ptrdiff_t)max_int(buffer->row_length, buffer->width) * pixel_bytes;
}

/* From its first pixel to the end of its last. */
static size_t extent_of(GLenum format, const CallerBuffer *buffer)
{
    CallerBuffer last_row = {.type = buffer->type, .width = buffer->width};
    return (size_t)(row_bytes(format, buffer) * (buffer->height - 1) + row_bytes(format, &last_row));
}

/* Sends the drawing that is still to come into memory of our own. It cannot simply be dropped: it also makes depth,
 * stencil and the results of queries. False if memory runs out. */
static bool divert_drawing(MemorySurface *memory)
{
    Image *image = memory->image;
    if (image->allocation)
        return true;
    image->allocation = calloc(1, extent_of(memory->format, &memory->buffer));
    if (image->allocation)
        image->pixels = (uint8_t *)image->allocation + (image->pixels - (uint8_t *)memory->buffer.pixels);
    return image->allocation != NULL;
}

/* GLFW frees its buffer after a resize, and only then binds a new one. */
static void avoid_unmapped_buffer(Surface *surface)
{
    MemorySurface *memory = (MemorySurface *)surface;
    uintptr_t start = (uintptr_t)memory->buffer.pixels, page = start & ~((uintptr_t)getpagesize() - 1);
    int programs_errno = errno;
    if (msync((void *)page, start - page + extent_of(memory->format, &memory->buffer), MS_ASYNC) != 0 &&
        errno == ENOMEM && !divert_drawing(memory))
        abandon_context();
    errno = programs_errno;
}

/* A new buffer of another size in the same place shows that the old one was freed. False if memory runs out. */
static bool avoid_replaced_buffer(GLenum format, const CallerBuffer *wanted)
{
    OSMesaContext context = OSMesaGetCurrentContext();
    if (!context || !is_own_context(&context->context))
        return true;
    MemorySurface *memory = context->memory;
    const CallerBuffer *old = &memory->buffer;
    uintptr_t old_start = (uintptr_t)old->pixels, start = (uintptr_t)wanted->pixels;
    bool overlaps = start < old_start + extent_of(memory->format, old) && old_start < start + extent_of(format, wanted);
    /* With a row length, buffers may be parts of one picture that lie side by side. */
    bool is_part = old->row_length > old->width;
    bool is_resized = wanted->width != old->width || wanted->height != old->height;
    return !overlaps || is_part || !is_resized || divert_drawing(memory);
}

static void clean_up(Surface *surface)
{
    MemorySurface *memory = (MemorySurface *)surface;
    free_depth_copy(memory);
    image_release(memory->image);
}

MemorySurface *memory_surface_create(OSMesaContext context, GLenum format, const Config *config)
{
    MemorySurface *memory =
        surface_create(sizeof *memory, SURFACE_MEMORY, config, &(WindowHooks){.show_front = note_flush});
    if (!memory)
        return NULL;
    memory->surface.clean_up = clean_up;
    memory->surface.before_release = avoid_unmapped_buffer;
    memory->context = context;
    memory->format = format;
    memory->buffer.y_up = true;
    return memory;
}

static Image *wrap_buffer(GLenum osmesa_format, const CallerBuffer *buffer)
{
    Format format = osmesa_pixel_format(osmesa_format, buffer->type);
    ptrdiff_t stride = row_bytes(osmesa_format, buffer);
    uint8_t *bottom = (uint8_t *)buffer->pixels + (buffer->y_up ? 0 : (buffer->height - 1) * stride);
    return image_wrap(format, buffer->width, buffer->height, bottom, buffer->y_up ? stride : -stride);
}

/* The context must be flushed. */
static bool use_buffer(MemorySurface *memory, const CallerBuffer *buffer)
{
    Image *image = wrap_buffer(memory->format, buffer);
    bool done = image && window_set_images(memory->surface.buffers, image, NULL);
    image_release(done ? memory->image : image);
    if (!done)
        return false;
    memory->image = image;
    if (buffer->width != memory->buffer.width || buffer->height != memory->buffer.height)
        free_depth_copy(memory);
    memory->buffer = *buffer;
    return true;
}

static const char *binding_fault(const MemorySurface *memory, const CallerBuffer *buffer)
{
    if (!buffer->pixels)
        return "the buffer is NULL";
    if (min_int(buffer->width, buffer->height) < 1 || max_int(buffer->width, buffer->height) > TS_MAX_TARGET_SIZE)
        return "the width and height must be from 1 to 32768";
    if (osmesa_pixel_format(memory->format, buffer->type) == FORMAT_COUNT)
        return "the type must be GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT or GL_FLOAT, or GL_UNSIGNED_SHORT_5_6_5 for "
               "OSMESA_RGB_565";
    return NULL;
}

static GLboolean refuse_binding(const char *cause)
{
    report_refusal("OSMesaMakeCurrent", "%s", cause);
    return GL_FALSE;
}

GLboolean OSMesaMakeCurrent(OSMesaContext context, void *buffer, GLenum type, GLsizei width, GLsizei height)
{
    if (!context && !buffer) {
        unbind_context(HANDLE_OSMESA_CONTEXT);
        return GL_TRUE;
    }
    SCOPED OSMesaContext found = handle_find(HANDLE_OSMESA_CONTEXT, NULL, (uintptr_t)context);
    if (!found)
        return refuse_binding("there is no such context");
    MemorySurface *memory = found->memory;
    CallerBuffer wanted = {buffer, type, width, height, memory->buffer.row_length, memory->buffer.y_up};
    const char *fault = binding_fault(memory, &wanted);
    if (fault)
        return refuse_binding(fault);

    if (!avoid_replaced_buffer(memory->format, &wanted))
        return refuse_binding("out of memory");
    flush_before_release();
    if (!use_buffer(memory, &wanted))
        return refuse_binding("out of memory");
    bind_context(&found->context, &memory->surface, &memory->surface);
    return GL_TRUE;
}

static void copy_rows(Image *to, const Image *from)
{
    size_t bytes = (size_t)from->width * format_info(from->format)->bytes;
    for (int y = 0; y < from->height; y++)
        memcpy(image_pixel(to, 0, y, 0), image_pixel(from, 0, y, 0), bytes);
}

static void move_picture(GLenum format, const CallerBuffer *old_layout, const CallerBuffer *new_layout)
{
    Image *from = wrap_buffer(format, old_layout), *to = wrap_buffer(format, new_layout);
    Image *between = from ? image_create(from->format, from->width, from->height, 1) : NULL;
    if (between && to) {
        copy_rows(between, from);
        copy_rows(to, between);
    }
    image_release(from);
    image_release(to);
    image_release(between);
}

/* The layout at the time of the flush is the one that counts, so what is drawn but not flushed moves with it. */
static void change_layout(MemorySurface *memory, const CallerBuffer *wanted)
{
    CallerBuffer old = memory->buffer;
    if (wanted->row_length == old.row_length && wanted->y_up == old.y_up)
        return;
    memory->was_drawn = false;
    finish_current_context();
    if (!use_buffer(memory, wanted))
        raise_current_error(GL_OUT_OF_MEMORY, "OSMesaPixelStore: out of memory");
    else if (memory->was_drawn)
        move_picture(memory->format, &old, wanted);
}

void OSMesaPixelStore(GLint name, GLint value)
{
    OSMesaContext context = OSMesaGetCurrentContext();
    if (!context)
        return;
    CallerBuffer wanted = context->memory->buffer;
    if (name == OSMESA_Y_UP)
        wanted.y_up = value != 0;
    else if (name != OSMESA_ROW_LENGTH)
        raise_current_error(GL_INVALID_ENUM, "OSMesaPixelStore: the name must be OSMESA_ROW_LENGTH or OSMESA_Y_UP");
    else if (value < 0)
        raise_current_error(GL_INVALID_VALUE, "OSMesaPixelStore: the row length is negative");
    else
        wanted.row_length = value;
    change_layout(context->memory, &wanted);
}

void OSMesaGetIntegerv(GLint name, GLint *value)
{
    static const MemorySurface no_surface;
    OSMesaContext context = OSMesaGetCurrentContext();
    const MemorySurface *memory = context ? context->memory : &no_surface;
    const GLint answers[][2] = {
        {OSMESA_WIDTH, memory->buffer.width},           {OSMESA_HEIGHT, memory->buffer.height},
        {OSMESA_FORMAT, (GLint)memory->format},         {OSMESA_TYPE, (GLint)memory->buffer.type},
        {OSMESA_ROW_LENGTH, memory->buffer.row_length}, {OSMESA_Y_UP, memory->buffer.y_up},
        {OSMESA_MAX_WIDTH, TS_MAX_TARGET_SIZE},         {OSMESA_MAX_HEIGHT, TS_MAX_TARGET_SIZE},
    };
    if (!find_answer(answers, COUNT_OF(answers), name, value))
        raise_current_error(GL_INVALID_ENUM, "OSMesaGetIntegerv: unknown name");
}

GLboolean OSMesaGetColorBuffer(OSMesaContext context, GLint *width, GLint *height, GLint *format, void **buffer)
{
    SCOPED Context *found = handle_find(HANDLE_OSMESA_CONTEXT, NULL, (uintptr_t)context);
    CallerBuffer bound = found ? context->memory->buffer : (CallerBuffer){0};
    *width = bound.width;
    *height = bound.height;
    *format = bound.pixels ? (GLint)context->memory->format : 0;
    *buffer = bound.pixels;
    return bound.pixels != NULL;
}

GLboolean OSMesaGetDepthBuffer(OSMesaContext context, GLint *width, GLint *height, GLint *bytes_per_value,
                               void **buffer)
{
    *width = *height = *bytes_per_value = 0;
    *buffer = NULL;
    SCOPED Context *found = handle_find(HANDLE_OSMESA_CONTEXT, NULL, (uintptr_t)context);
    if (!found || !found->config.depth_bits || !context->memory->buffer.pixels)
        return GL_FALSE;
    MemorySurface *memory = context->memory;
    if (!memory->depth_copy)
        memory->depth_copy =
            calloc((size_t)memory->buffer.width * (size_t)memory->buffer.height, (size_t)depth_value_bytes(memory));
    if (!memory->depth_copy)
        return GL_FALSE;
    copy_depth(memory);
    *width = memory->buffer.width;
    *height = memory->buffer.height;
    *bytes_per_value = depth_value_bytes(memory);
    *buffer = memory->depth_copy;
    return GL_TRUE;
}
