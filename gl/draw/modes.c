#include "gl/draw/modes.h"

#include "gl/context.h"
#include "gl/draw/feedback.h"
#include "gl/draw/stages.h"

_Static_assert(TOPOLOGY_LINE_LOOP == GL_LINE_LOOP && TOPOLOGY_POLYGON == GL_POLYGON && TOPOLOGY_PATCHES == GL_PATCHES,
               "a GL mode is a Topology");

bool is_topology(const GlContext *gl, GLenum mode)
{
    if (mode <= GL_TRIANGLE_FAN)
        return true;
    return mode <= GL_PATCHES && gl->api & (mode <= GL_POLYGON   ? API_COMPAT
                                            : mode == GL_PATCHES ? API_DESKTOP
                                                                 : API_MODERN);
}

/* How many vertices a geometry shader gets for each primitive, or 0 if none takes them. */
static int geometry_input_of(Topology topology)
{
    return topology >= TOPOLOGY_QUADS && topology <= TOPOLOGY_POLYGON ? 0 : topology_shape(topology).size;
}

/* Patches become the points, lines or triangles that the tessellator makes. */
static bool check_patches(GlContext *gl, const ProgramLayout *layout, Topology *topology)
{
    static const Topology made[] = {TOPOLOGY_POINTS, TOPOLOGY_LINES, TOPOLOGY_TRIANGLES};
    if (*topology != TOPOLOGY_PATCHES) {
        REQUIRE_OR(gl, !layout || !layout->takes_patches, false, GL_INVALID_OPERATION,
                   "with a tessellation shader, the mode must be GL_PATCHES");
        return true;
    }
    REQUIRE_OR(gl, layout && layout->tessellation_output, false, GL_INVALID_OPERATION,
               "GL_PATCHES needs a tessellation evaluation shader");
    *topology = made[layout->tessellation_output - 1];
    return true;
}

bool check_topology(GlContext *gl, Topology topology)
{
    const ProgramLayout *layout = program_layout(gl);
    if (!check_patches(gl, layout, &topology))
        return false;
    if (!layout)
        return true;
    REQUIRE_OR(gl, !layout->geometry_input || layout->geometry_input == geometry_input_of(topology), false,
               GL_INVALID_OPERATION, "the geometry shader takes another kind of primitive");

    int wanted = feedback_corners(gl);
    if (!wanted)
        return true;
    TopologyShape shape = topology_shape(topology);
    REQUIRE_OR(gl, wanted == (layout->geometry_input ? layout->geometry_output : shape.corners), false,
               GL_INVALID_OPERATION, "transform feedback was begun for another kind of primitive");
    return true;
}
