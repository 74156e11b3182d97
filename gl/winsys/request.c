#include "gl/winsys/request.h"

#include "core/basics.h"
#include "gl/winsys/report.h"

static bool version_exists(const ContextRequest *request)
{
    static const int last_desktop_minor[] = {5, 1, 3, 6}, last_es_minor[] = {1, 0, 2};
    bool is_es = request->options.api == API_ES;
    const int *last_minor = is_es ? last_es_minor : last_desktop_minor;
    int last_major = is_es ? COUNT_OF(last_es_minor) : COUNT_OF(last_desktop_minor);
    return request->major >= 1 && request->minor >= 0 &&
           (request->major > last_major || request->minor <= last_minor[request->major - 1]);
}

static bool is_at_least(const ContextRequest *request, int version)
{
    return request->major != version / 10 ? request->major > version / 10 : request->minor >= version % 10;
}

bool request_has_profiles(const ContextRequest *request)
{
    return is_at_least(request, 32);
}

static const char *contradiction(const ContextRequest *request, const ContextRequest *shared)
{
    const ContextOptions *options = &request->options;
    if (options->is_forward_compatible && (options->api == API_ES || request->major < 3))
        return "forward-compatible contexts start at OpenGL 3.0";
    if (options->has_no_errors && (options->is_debug || options->is_robust))
        return "a context with no errors cannot be for debugging, or robust";
    if (shared && shared->options.has_no_errors != options->has_no_errors)
        return "of two contexts that share, only one would have errors";
    if (shared && shared->options.notifies_of_reset != options->notifies_of_reset)
        return "contexts that share must have one reset notification strategy";
    return NULL;
}

RequestVerdict request_settle(const char *call, ContextRequest *request, const ContextRequest *shared)
{
    ContextOptions *options = &request->options;
    bool is_es = options->api == API_ES;
    int highest = is_es ? ES_VERSION : DESKTOP_VERSION;
    if (!version_exists(request) || is_at_least(request, highest + 1)) {
        const char *name = is_es ? "OpenGL ES" : "OpenGL";
        report_refusal(call, "%s %d.%d was asked for, but Tessera has %s 1.0 to %d.%d", name, request->major,
                       request->minor, name, highest / 10, highest % 10);
        return version_exists(request) ? REQUEST_UNSUPPORTED : REQUEST_INVALID;
    }
    const char *cause = contradiction(request, shared);
    if (cause) {
        report_refusal(call, "%s", cause);
        return REQUEST_INVALID;
    }
    if (options->is_forward_compatible)
        options->api = API_CORE;
    else if (!is_es && !request_has_profiles(request))
        options->api = API_COMPAT;
    else if (is_es && request->major == 1)
        options->api = API_ES1;
    int version = options->api == API_ES1 ? ES1_VERSION : highest;
    request->major = version / 10;
    request->minor = version % 10;
    return REQUEST_GRANTED;
}
