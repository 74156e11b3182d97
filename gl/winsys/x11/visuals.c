#include "gl/winsys/x11/visuals.h"

VisualKind x11_visual_kind(const XVisualInfo *visual)
{
    if (visual->class == TrueColor)
        return visual->depth == 32 ? VISUAL_TRANSLUCENT : VISUAL_TRUE_COLOR;
    return visual->class == DirectColor && visual->depth < 32 ? VISUAL_DIRECT_COLOR : VISUAL_KINDS;
}

static const XVisualInfo *best_of_kind(const XVisualInfo *visuals, int count, VisualKind kind, const Visual *preferred)
{
    const XVisualInfo *best = NULL;
    for (const XVisualInfo *visual = visuals; visual < visuals + count; visual++) {
        if (x11_visual_kind(visual) != kind)
            continue;
        if (visual->visual == preferred)
            return visual;
        if (!best || visual->depth > best->depth)
            best = visual;
    }
    return best;
}

int x11_list_visuals(Display *display, int screen, VisualKind kind, VisualID *ids, int limit)
{
    int total = 0, count = 0;
    XVisualInfo *visuals = xlib.XGetVisualInfo(display, VisualScreenMask, &(XVisualInfo){.screen = screen}, &total);
    if (!visuals)
        return 0;
    const XVisualInfo *best = best_of_kind(visuals, total, kind, DefaultVisual(display, screen));
    if (best) {
        ids[count++] = best->visualid;
        for (const XVisualInfo *visual = visuals; visual < visuals + total && count < limit; visual++)
            if (visual != best && x11_visual_kind(visual) == kind && visual->depth == best->depth)
                ids[count++] = visual->visualid;
    }
    xlib.XFree(visuals);
    return count;
}
