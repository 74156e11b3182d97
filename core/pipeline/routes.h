/* The routes from a tile's list to its pixels, in the order in which they are tried. All but the last are shortcuts,
 * which give the bytes that it gives. core/tile/routes.c has the table. */
#pragma once

typedef enum {
    ROUTE_STREAM,
    ROUTE_SPECKS,
    ROUTE_STAMPS,
    ROUTE_BOUNDS,
    ROUTE_OCCLUSION,
    ROUTE_VISIBILITY,
    ROUTE_DEPTH,
    ROUTE_PAINT,
    ROUTE_SPANS,
    ROUTE_QUADS,
    ROUTE_COUNT,
} Route;

enum { SHORTCUT_ROUTES = (1 << ROUTE_QUADS) - 1 };

static inline const char *route_name(Route route)
{
    static const char *const names[ROUTE_COUNT] = {"stream",     "specks", "stamps", "bounds", "occlusion",
                                                   "visibility", "depth",  "paint",  "spans",  "quads"};
    return names[route];
}
