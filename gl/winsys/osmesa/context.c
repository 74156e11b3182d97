#include "gl/winsys/osmesa/context.h"

#include "gl/winsys/procedures.h"
#include "gl/winsys/report.h"

static void destroy_osmesa_context(Resource *resource)
{
    handle_release(((OSMesaContext)resource)->memory);
    destroy_context(resource);
}

static OSMesaContext refuse(const char *cause, int value)
{
    report_refusal("OSMesaCreateContext", "%s: 0x%X", cause, value);
    return NULL;
}

static Config config_for(int depth_bits, int stencil_bits, int accum_bits)
{
    int depth = depth_bits > 16 ? 24 : depth_bits > 0 ? 16 : 0;
    return config_with_buffers(8, depth, stencil_bits > 0 ? 8 : 0, accum_bits > 0 ? 16 : 0, 0);
}

static OSMesaContext create(GLenum format, Config config, OSMesaContext share, const ContextRequest *request)
{
    if (format != OSMESA_RGB_565 && osmesa_pixel_format(format, GL_UNSIGNED_BYTE) == FORMAT_COUNT)
        return refuse("the format must be RGBA, BGRA, ARGB, RGB, BGR or RGB_565", (int)format);
    SCOPED Context *sharer = handle_find(HANDLE_OSMESA_CONTEXT, NULL, (uintptr_t)share);
    if (share && !sharer) {
        report_refusal("OSMesaCreateContext", "the context to share with does not exist");
        return NULL;
    }
    OSMesaContext context = create_context(sizeof *context, &config, sharer, request);
    if (!context)
        return NULL;
    context->context.handle.resource.destroy = destroy_osmesa_context;
    context->memory = memory_surface_create(context, format, &config);
    if (!context->memory) {
        handle_release(context);
        return NULL;
    }
    handle_publish(&context->context.handle, HANDLE_OSMESA_CONTEXT, NULL, (uintptr_t)context);
    return context;
}

OSMesaContext OSMesaCreateContextExt(GLenum format, GLint depth_bits, GLint stencil_bits, GLint accum_bits,
                                     OSMesaContext share)
{
    return create(format, config_for(depth_bits, stencil_bits, accum_bits), share, &DEFAULT_CONTEXT_REQUEST);
}

OSMesaContext OSMesaCreateContext(GLenum format, OSMesaContext share)
{
    return OSMesaCreateContextExt(format, 24, 8, 0, share);
}

OSMesaContext OSMesaCreateContextAttribs(const int *attributes, OSMesaContext share)
{
    int format = OSMESA_RGBA, depth_bits = 0, stencil_bits = 0, accum_bits = 0;
    int profile = OSMESA_COMPAT_PROFILE;
    ContextRequest request = DEFAULT_CONTEXT_REQUEST;
    const AttributeSlot slots[] = {
        {OSMESA_FORMAT, &format},
        {OSMESA_DEPTH_BITS, &depth_bits},
        {OSMESA_STENCIL_BITS, &stencil_bits},
        {OSMESA_ACCUM_BITS, &accum_bits},
        {OSMESA_PROFILE, &profile},
        {OSMESA_CONTEXT_MAJOR_VERSION, &request.major},
        {OSMESA_CONTEXT_MINOR_VERSION, &request.minor},
    };
    for (const int *pair = attributes; pair && pair[0]; pair += 2)
        if (!fill_slot(slots, COUNT_OF(slots), pair[0], pair[1]) || pair[1] < 0)
            return refuse("this attribute is unknown, or its value is negative", pair[0]);
    if (profile != OSMESA_COMPAT_PROFILE && profile != OSMESA_CORE_PROFILE)
        return refuse("the profile must be OSMESA_COMPAT_PROFILE or OSMESA_CORE_PROFILE", profile);
    if (request_settle("OSMesaCreateContext", &request, NULL) != REQUEST_GRANTED)
        return NULL;
    /* Unlike GLX's and EGL's, this profile is never a default, so it counts with any version. */
    request.options.api = profile == OSMESA_CORE_PROFILE ? API_CORE : API_COMPAT;
    return create((GLenum)format, config_for(depth_bits, stencil_bits, accum_bits), share, &request);
}

void OSMesaDestroyContext(OSMesaContext context)
{
    SCOPED Handle *found = handle_find(HANDLE_OSMESA_CONTEXT, NULL, (uintptr_t)context);
    if (!found)
        return;
    if (context == OSMesaGetCurrentContext())
        abandon_context();
    handle_withdraw(found);
}

OSMesaContext OSMesaGetCurrentContext(void)
{
    return current_context(HANDLE_OSMESA_CONTEXT);
}

OSMESAproc OSMesaGetProcAddress(const char *name)
{
    return find_procedure(name);
}

void OSMesaColorClamp(GLboolean enable)
{
    OSMesaContext context = OSMesaGetCurrentContext();
    if (context && flush_current_context())
        window_clamp_floats(context->memory->surface.buffers, enable);
}

void OSMesaPostprocess(OSMesaContext context, const char *filter, unsigned enable)
{
    if (context && filter && enable)
        report_refusal(__func__, "Tessera has no filter named %s", filter);
}
