/* Creating, describing and destroying EGL surfaces. */
#include "gl/texture/texture.h"
#include "gl/winsys/egl/api.h"
#include "gl/winsys/x11/target.h"

/* Reads a list of the given attributes and those that every surface takes. The colour space goes into the config. */
static bool read_attributes(const char *call, AttributeList list, const AttributeSlot *own, int own_count,
                            Config *config)
{
    int colorspace = EGL_GL_COLORSPACE_LINEAR;
    int vg_colorspace = EGL_VG_COLORSPACE_sRGB, vg_alpha = EGL_VG_ALPHA_FORMAT_NONPRE;
    AttributeSlot slots[9] = {
        {EGL_GL_COLORSPACE, &colorspace}, {EGL_VG_COLORSPACE, &vg_colorspace}, {EGL_VG_ALPHA_FORMAT, &vg_alpha}};
    for (int i = 0; i < own_count; i++)
        slots[3 + i] = own[i];
    if (!egl_read_attributes(call, list, slots, 3 + own_count))
        return false;
    EGL_REQUIRE_IN(call, colorspace == EGL_GL_COLORSPACE_LINEAR || colorspace == EGL_GL_COLORSPACE_SRGB,
                   EGL_BAD_ATTRIBUTE, "unknown colour space");
    EGL_REQUIRE_IN(call, vg_colorspace == EGL_VG_COLORSPACE_sRGB && vg_alpha == EGL_VG_ALPHA_FORMAT_NONPRE,
                   EGL_BAD_MATCH, "Tessera has no OpenVG");
    config->is_srgb = colorspace == EGL_GL_COLORSPACE_SRGB;
    return true;
}

static EGLSurface publish(EGLDisplay display, EglSurface *surface)
{
    surface->render_buffer = surface->surface.config.double_buffered ? EGL_BACK_BUFFER : EGL_SINGLE_BUFFER;
    surface->multisample_resolve = EGL_MULTISAMPLE_RESOLVE_DEFAULT;
    handle_publish(&surface->surface.handle, HANDLE_EGL_SURFACE, display, (uintptr_t)surface);
    return surface;
}

static bool has_same_native(const Handle *handle, const void *argument)
{
    const EglSurface *a = (const EglSurface *)handle, *b = argument;
    return handle->owner == b->surface.handle.owner && a->native == b->native;
}

static bool is_taken(EGLDisplay display, uintptr_t native)
{
    EglSurface wanted = {.surface.handle.owner = display, .native = native};
    SCOPED EglSurface *found = handle_search(HANDLE_EGL_SURFACE, has_same_native, &wanted);
    return found != NULL;
}

/* `native` points to an XID, or is NULL. */
static EGLSurface create_native(const char *call, EGLDisplay dpy, EGLConfig handle, const XID *native, bool is_window,
                                AttributeList list)
{
    EglDisplay *display = egl_find_display(call, dpy);
    SCOPED X11Connection *connection = display ? egl_connection(display) : NULL;
    EGLint no_such = is_window ? EGL_BAD_NATIVE_WINDOW : EGL_BAD_NATIVE_PIXMAP;
    EGL_REQUIRE_IN(call, !display || connection, no_such, "the display is headless: it has only pbuffers");
    const Config *found = display ? egl_find_config(call, dpy, handle) : NULL;
    if (!found)
        return EGL_NO_SURFACE;
    EGL_REQUIRE_IN(call, native && *native, no_such, "there is no such drawable");
    EGL_REQUIRE_IN(call, found->surface_types & (is_window ? EGL_WINDOW_BIT : EGL_PIXMAP_BIT), EGL_BAD_MATCH,
                   "the config is not for this kind of surface");
    int buffer = EGL_BACK_BUFFER;
    Config config = *found;
    if (!read_attributes(call, list, &(AttributeSlot){EGL_RENDER_BUFFER, &buffer}, is_window, &config))
        return EGL_NO_SURFACE;
    EGL_REQUIRE_IN(call, buffer == EGL_BACK_BUFFER || buffer == EGL_SINGLE_BUFFER, EGL_BAD_ATTRIBUTE,
                   "unknown render buffer");
    EGL_REQUIRE_IN(call, !is_taken(dpy, *native), EGL_BAD_ALLOC, "the drawable already has a surface");

    X11Drawable drawable;
    DrawableStatus status = x11_drawable_open(&drawable, connection, *native, is_window);
    EGL_REQUIRE_IN(call, status != DRAWABLE_MISSING, no_such, "there is no such drawable");
    EGL_REQUIRE_IN(call, status == DRAWABLE_OPENED, EGL_BAD_MATCH, "the drawable must be TrueColor or DirectColor");
    config.double_buffered = buffer == EGL_BACK_BUFFER;
    EglSurface *surface = x11_surface_create(sizeof *surface, &config, &drawable);
    EGL_REQUIRE_IN(call, surface, EGL_BAD_ALLOC, "out of memory");
    surface->native = *native;
    return publish(dpy, surface);
}

EGLSurface eglCreateWindowSurface(EGLDisplay dpy, EGLConfig config, EGLNativeWindowType win, const EGLint *attrib_list)
{
    return create_native(__func__, dpy, config, &(XID){win}, true, (AttributeList){.narrow = attrib_list});
}

EGLSurface eglCreatePlatformWindowSurface(EGLDisplay dpy, EGLConfig config, void *native_window,
                                          const EGLAttrib *attrib_list)
{
    return create_native(__func__, dpy, config, native_window, true, (AttributeList){.wide = attrib_list});
}

EGLSurface eglCreatePlatformWindowSurfaceEXT(EGLDisplay dpy, EGLConfig config, void *native_window,
                                             const EGLint *attrib_list)
{
    return create_native(__func__, dpy, config, native_window, true, (AttributeList){.narrow = attrib_list});
}

EGLSurface eglCreatePixmapSurface(EGLDisplay dpy, EGLConfig config, EGLNativePixmapType pixmap,
                                  const EGLint *attrib_list)
{
    return create_native(__func__, dpy, config, &(XID){pixmap}, false, (AttributeList){.narrow = attrib_list});
}

EGLSurface eglCreatePlatformPixmapSurface(EGLDisplay dpy, EGLConfig config, void *native_pixmap,
                                          const EGLAttrib *attrib_list)
{
    return create_native(__func__, dpy, config, native_pixmap, false, (AttributeList){.wide = attrib_list});
}

EGLSurface eglCreatePlatformPixmapSurfaceEXT(EGLDisplay dpy, EGLConfig config, void *native_pixmap,
                                             const EGLint *attrib_list)
{
    return create_native(__func__, dpy, config, native_pixmap, false, (AttributeList){.narrow = attrib_list});
}

EGLSurface eglCreatePbufferSurface(EGLDisplay dpy, EGLConfig config, const EGLint *attrib_list)
{
    const Config *found = egl_find_config(__func__, dpy, config);
    int width = 0, height = 0, largest = 0, format = EGL_NO_TEXTURE, target = EGL_NO_TEXTURE, mipmaps = 0;
    const AttributeSlot slots[] = {
        {EGL_WIDTH, &width},           {EGL_HEIGHT, &height},         {EGL_LARGEST_PBUFFER, &largest},
        {EGL_TEXTURE_FORMAT, &format}, {EGL_TEXTURE_TARGET, &target}, {EGL_MIPMAP_TEXTURE, &mipmaps},
    };
    if (!found)
        return EGL_NO_SURFACE;
    Config actual = *found;
    if (!read_attributes(__func__, (AttributeList){.narrow = attrib_list}, slots, COUNT_OF(slots), &actual))
        return EGL_NO_SURFACE;
    EGL_REQUIRE(width >= 0 && height >= 0, EGL_BAD_PARAMETER, "the size is negative");
    EGL_REQUIRE((format == EGL_NO_TEXTURE || format == EGL_TEXTURE_RGB || format == EGL_TEXTURE_RGBA) &&
                    (target == EGL_NO_TEXTURE || target == EGL_TEXTURE_2D),
                EGL_BAD_ATTRIBUTE, "unknown texture format or target");
    EGL_REQUIRE((format == EGL_NO_TEXTURE) == (target == EGL_NO_TEXTURE), EGL_BAD_MATCH,
                "a texture needs both a format and a target");

    if (largest && target == EGL_TEXTURE_2D) {
        width = min_int(width, MAX_TEXTURE_SIZE);
        height = min_int(height, MAX_TEXTURE_SIZE);
    }
    PbufferRequest request = {width, height, .may_shrink = largest, .has_one_image = true};
    EglSurface *surface = surface_create_pbuffer(sizeof *surface, &actual, request);
    EGL_REQUIRE(surface, EGL_BAD_ALLOC, "the pbuffer is too large, or memory ran out");
    surface->is_largest = largest != 0;
    surface->texture_format = format;
    surface->texture_target = target;
    surface->has_mipmaps = mipmaps != 0;
    return publish(dpy, surface);
}

EGLSurface eglCreatePbufferFromClientBuffer(EGLDisplay dpy, EGLenum buftype, EGLClientBuffer buffer, EGLConfig config,
                                            const EGLint *attrib_list)
{
    (void)buftype;
    (void)buffer;
    (void)attrib_list;
    if (egl_find_config(__func__, dpy, config))
        egl_set_error(__func__, EGL_BAD_PARAMETER, "client buffers are OpenVG's, which Tessera lacks");
    return EGL_NO_SURFACE;
}

EGLBoolean eglDestroySurface(EGLDisplay dpy, EGLSurface surface)
{
    SCOPED EglSurface *found = egl_find_surface(__func__, dpy, surface);
    if (found)
        handle_withdraw(&found->surface.handle);
    return found != NULL;
}

EGLBoolean eglQuerySurface(EGLDisplay dpy, EGLSurface surface, EGLint attribute, EGLint *value)
{
    SCOPED EglSurface *found = egl_find_surface(__func__, dpy, surface);
    if (!found)
        return EGL_FALSE;
    EGL_REQUIRE(value, EGL_BAD_PARAMETER, "there is no room for the answer");
    int width = 0, height = 0;
    if (attribute == EGL_WIDTH || attribute == EGL_HEIGHT)
        surface_get_size(&found->surface, &width, &height);
    /* Asking another kind of surface for a pbuffer's attribute is no error, and gives no answer. */
    bool is_pbuffer = found->surface.kind == SURFACE_PBUFFER;
    const int pbuffer_answers[][2] = {
        {EGL_LARGEST_PBUFFER, found->is_largest},    {EGL_TEXTURE_FORMAT, found->texture_format},
        {EGL_TEXTURE_TARGET, found->texture_target}, {EGL_MIPMAP_TEXTURE, found->has_mipmaps},
        {EGL_MIPMAP_LEVEL, found->mipmap_level},
    };
    const int answers[][2] = {
        {EGL_WIDTH, width},
        {EGL_HEIGHT, height},
        {EGL_CONFIG_ID, found->surface.config.id},
        {EGL_RENDER_BUFFER, found->render_buffer},
        {EGL_SWAP_BEHAVIOR, found->surface.may_lose_back ? EGL_BUFFER_DESTROYED : EGL_BUFFER_PRESERVED},
        {EGL_MULTISAMPLE_RESOLVE, found->multisample_resolve},
        {EGL_GL_COLORSPACE, found->surface.config.is_srgb ? EGL_GL_COLORSPACE_SRGB : EGL_GL_COLORSPACE_LINEAR},
        {EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_sRGB},
        {EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE},
        {EGL_HORIZONTAL_RESOLUTION, EGL_UNKNOWN},
        {EGL_VERTICAL_RESOLUTION, EGL_UNKNOWN},
        {EGL_PIXEL_ASPECT_RATIO, EGL_UNKNOWN},
    };
    EGL_REQUIRE(find_answer(answers, COUNT_OF(answers), attribute, value) ||
                    find_answer(pbuffer_answers, COUNT_OF(pbuffer_answers), attribute, is_pbuffer ? value : &width),
                EGL_BAD_ATTRIBUTE, "unknown attribute");
    return EGL_TRUE;
}

/* Samples are always resolved with a box filter, which meets any choice. */
EGLBoolean eglSurfaceAttrib(EGLDisplay dpy, EGLSurface surface, EGLint attribute, EGLint value)
{
    SCOPED EglSurface *found = egl_find_surface(__func__, dpy, surface);
    if (!found)
        return EGL_FALSE;
    EGL_REQUIRE(attribute != EGL_SWAP_BEHAVIOR || value == EGL_BUFFER_PRESERVED || value == EGL_BUFFER_DESTROYED,
                EGL_BAD_PARAMETER, "unknown swap behaviour");
    EGL_REQUIRE(attribute != EGL_MULTISAMPLE_RESOLVE || value == EGL_MULTISAMPLE_RESOLVE_DEFAULT ||
                    value == EGL_MULTISAMPLE_RESOLVE_BOX,
                EGL_BAD_PARAMETER, "unknown resolve filter");
    if (attribute == EGL_SWAP_BEHAVIOR) {
        found->surface.may_lose_back = value == EGL_BUFFER_DESTROYED;
        return EGL_TRUE;
    }
    const AttributeSlot slots[] = {{EGL_MULTISAMPLE_RESOLVE, &found->multisample_resolve},
                                   {EGL_MIPMAP_LEVEL, &found->mipmap_level}};
    EGL_REQUIRE(fill_slot(slots, COUNT_OF(slots), attribute, value), EGL_BAD_ATTRIBUTE, "unknown attribute");
    return EGL_TRUE;
}
