/* The routes from a tile's list to its pixels, in the order in which they are tried. All but the last are shortcuts,
 * which give the bytes that it gives. core/tile/routes.c has the table. */
#pragma once

typedef enum {
    /* These take a run of primitives from the list. */
    ROUTE_SPECKS,
    ROUTE_STAMPS,
    ROUTE_BOUNDS,
    ROUTE_OCCLUSION,
    /* This takes one primitive's coverage, and does its tests. */
    ROUTE_VISIBILITY,
    ROUTE_LAYERS,
    /* These colour what several primitives were left owning. */
    ROUTE_GOURAUD,
    ROUTE_PIXELS,
    /* These colour what is left of one primitive. */
    ROUTE_PAINT,
    ROUTE_SPARSE,
    ROUTE_SPANS,
    ROUTE_QUADS,
    ROUTE_COUNT,
} Route;

enum { SHORTCUT_ROUTES = (1 << ROUTE_QUADS) - 1 };

static inline const char *route_name(Route route)
{
    static const char *const names[ROUTE_COUNT] = {"specks",  "stamps", "bounds", "occlusion", "visibility", "layers",
                                                   "gouraud", "pixels", "paint",  "sparse",    "spans",      "quads"};
    return names[route];
}
