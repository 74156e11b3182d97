/* The X visuals that we can draw to. Any thread may call it. */
#pragma once

#include "gl/winsys/x11/library.h"

/* In the order in which configs are sorted. A translucent visual has 32 bits, with alpha for a compositor. */
typedef enum { VISUAL_TRUE_COLOR, VISUAL_TRANSLUCENT, VISUAL_DIRECT_COLOR, VISUAL_KINDS } VisualKind;

/* VISUAL_KINDS if we cannot draw to it. */
VisualKind x11_visual_kind(const XVisualInfo *visual);

/* Stores up to `limit` of a screen's visuals of one kind and one depth, the default visual first if it is of that
 * kind. Returns how many. */
int x11_list_visuals(Display *display, int screen, VisualKind kind, VisualID *ids, int limit);
