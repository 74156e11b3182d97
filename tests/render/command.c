#include "tests/render/command.h"

#include <stdio.h>

static bool enable_if(GLenum capability, bool on)
{
    (on ? glEnable : glDisable)(capability);
    return on;
}

static GLfloat unit(uint8_t byte)
{
    return (GLfloat)byte / 255;
}

static void set_polygon_stipple(const uint32_t rows[32])
{
    GLubyte bytes[32][4] = {0};
    for (int y = 0; y < 32; y++) {
        for (int x = 0; x < 32; x++)
            bytes[y][x / 8] |= (rows[y] >> x & 1) << (7 - x % 8);
    }
    glPolygonStipple(bytes[0]);
}

static void set_raster_state(const State *state)
{
    Rect viewport = state->viewport;
    glViewport(viewport.x0, viewport.y0, viewport.x1 - viewport.x0, viewport.y1 - viewport.y0);
    glFrontFace(state->front_face);
    if (enable_if(GL_CULL_FACE, state->cull_face))
        glCullFace(state->cull_face);
    glPolygonMode(GL_FRONT, state->polygon_mode[0]);
    glPolygonMode(GL_BACK, state->polygon_mode[1]);
    glShadeModel(state->shade_model);
    enable_if(GL_POLYGON_STIPPLE, state->stipples_polygons);
    set_polygon_stipple(state->polygon_stipple);
    enable_if(GL_LINE_STIPPLE, state->stipples_lines);
    glLineStipple(state->line_stipple_factor, state->line_stipple);
    glLineWidth(state->line_width);
    glPointSize(state->point_size);
    glPolygonOffset(state->offset_factor, state->offset_units);
    bool offsets = state->offset_factor != 0 || state->offset_units != 0;
    enable_if(GL_POLYGON_OFFSET_FILL, offsets);
    enable_if(GL_POLYGON_OFFSET_LINE, offsets);
    enable_if(GL_POLYGON_OFFSET_POINT, offsets);
}

static void set_stencil(GLenum face, const Stencil *stencil)
{
    glStencilFuncSeparate(face, stencil->func, stencil->reference, stencil->mask);
    glStencilOpSeparate(face, stencil->on_fail, stencil->on_depth_fail, stencil->on_pass);
}

static void set_fragment_state(const State *state)
{
    Rect scissor = state->scissor;
    glEnable(GL_SCISSOR_TEST);
    glScissor(scissor.x0, scissor.y0, scissor.x1 - scissor.x0, scissor.y1 - scissor.y0);
    if (enable_if(GL_ALPHA_TEST, state->alpha_func))
        glAlphaFunc(state->alpha_func, unit(state->alpha_reference));
    if (enable_if(GL_STENCIL_TEST, state->stencil[0].func)) {
        set_stencil(GL_FRONT, &state->stencil[0]);
        set_stencil(GL_BACK, &state->stencil[1]);
    }
    if (enable_if(GL_DEPTH_TEST, state->depth_func))
        glDepthFunc(state->depth_func);
    if (enable_if(GL_BLEND, state->blend_equation[0])) {
        const uint8_t *constant = state->blend_constant;
        glBlendEquationSeparate(state->blend_equation[0], state->blend_equation[1]);
        glBlendFuncSeparate(state->blend_source[0], state->blend_dest[0], state->blend_source[1], state->blend_dest[1]);
        glBlendColor(unit(constant[0]), unit(constant[1]), unit(constant[2]), unit(constant[3]));
    }
    if (enable_if(GL_COLOR_LOGIC_OP, state->logic_op))
        glLogicOp(state->logic_op);
    glColorMask(state->color_mask[0], state->color_mask[1], state->color_mask[2], state->color_mask[3]);
    glDepthMask(state->depth_mask);
    glStencilMask(state->stencil_mask);
}

static void clip_position(const Vertex *vertex, Rect viewport, GLfloat position[4])
{
    position[0] = (GLfloat)(2 * (vertex->x - viewport.x0) / (viewport.x1 - viewport.x0) - 1) * vertex->w;
    position[1] = (GLfloat)(2 * (vertex->y - viewport.y0) / (viewport.y1 - viewport.y0) - 1) * vertex->w;
    position[2] = (GLfloat)(2 * vertex->z - 1) * vertex->w;
    position[3] = vertex->w;
}

static void draw_by_begin_end(const Command *command)
{
    glBegin(command->mode);
    for (int i = 0; i < command->count; i++) {
        GLfloat position[4];
        clip_position(&command->vertex[i], command->state.viewport, position);
        glEdgeFlag(command->vertex[i].starts_edge);
        glColor4ubv(command->vertex[i].color);
        glVertex4fv(position);
    }
    glEnd();
}

static void draw_by_arrays(const Command *command)
{
    Vertex vertex[MAX_VERTICES];
    GLfloat position[MAX_VERTICES][4];
    GLubyte index[MAX_VERTICES];
    for (int i = 0; i < command->count; i++) {
        index[i] = (GLubyte)(command->submission == BY_ELEMENTS ? command->count - 1 - i : i);
        vertex[index[i]] = command->vertex[i];
        clip_position(&command->vertex[i], command->state.viewport, position[index[i]]);
    }
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glEnableClientState(GL_EDGE_FLAG_ARRAY);
    glVertexPointer(4, GL_FLOAT, 0, position);
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Vertex), vertex[0].color);
    glEdgeFlagPointer(sizeof(Vertex), &vertex[0].starts_edge);
    if (command->submission == BY_ELEMENTS)
        glDrawElements(command->mode, command->count, GL_UNSIGNED_BYTE, index);
    else
        glDrawArrays(command->mode, 0, command->count);
    glPopClientAttrib();
}

static void draw_by_list(const Command *command)
{
    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    draw_by_begin_end(command);
    glEndList();
    glCallList(list);
    glDeleteLists(list, 1);
}

void issue_command(const Command *command)
{
    set_raster_state(&command->state);
    set_fragment_state(&command->state);
    if (command->clears) {
        const uint8_t *color = command->vertex[0].color;
        GLboolean has_integers;
        glGetBooleanv(GL_RGBA_INTEGER_MODE_EXT, &has_integers);
        if (has_integers)
            glClearColorIuiEXT(color[0], color[1], color[2], color[3]);
        else
            glClearColor(unit(color[0]), unit(color[1]), unit(color[2]), unit(color[3]));
        glClearDepth(command->vertex[0].z);
        glClearStencil(command->clear_stencil);
        glClear(command->clears);
    } else if (command->submission == BY_BEGIN_END) {
        draw_by_begin_end(command);
    } else if (command->submission == BY_LIST) {
        draw_by_list(command);
    } else {
        draw_by_arrays(command);
    }
}

static void print_state(const State *s)
{
    printf("  viewport %d %d to %d %d, scissor %d %d to %d %d\n", s->viewport.x0, s->viewport.y0, s->viewport.x1,
           s->viewport.y1, s->scissor.x0, s->scissor.y0, s->scissor.x1, s->scissor.y1);
    printf("  front %#x, cull %#x, modes %#x %#x, shading %#x, offset %g %g\n", s->front_face, s->cull_face,
           s->polygon_mode[0], s->polygon_mode[1], s->shade_model, s->offset_factor, s->offset_units);
    printf("  polygon stipple %d, line stipple %d (%#x times %d), line width %g, point size %g\n", s->stipples_polygons,
           s->stipples_lines, s->line_stipple, s->line_stipple_factor, s->line_width, s->point_size);
    printf("  alpha %#x %d, depth %#x, logic %#x, masks: colour %d%d%d%d, depth %d, stencil %#x\n", s->alpha_func,
           s->alpha_reference, s->depth_func, s->logic_op, s->color_mask[0], s->color_mask[1], s->color_mask[2],
           s->color_mask[3], s->depth_mask, s->stencil_mask);
    for (const Stencil *face = s->stencil; face < s->stencil + 2 && face->func; face++)
        printf("  stencil %#x %d %#x, operations %#x %#x %#x\n", face->func, face->reference, face->mask, face->on_fail,
               face->on_depth_fail, face->on_pass);
    for (int i = 0; i < 2 && s->blend_equation[i]; i++)
        printf("  blend %#x %#x %#x\n", s->blend_equation[i], s->blend_source[i], s->blend_dest[i]);
}

void print_command(const Command *command)
{
    if (command->clears)
        printf("clear %#x, stencil %d\n", command->clears, command->clear_stencil);
    else
        printf("draw mode %u by submission %d\n", command->mode, command->submission);
    print_state(&command->state);
    for (const Vertex *v = command->vertex; v < command->vertex + command->count; v++)
        printf("    %.15g %.15g z %g w %g, colour %d %d %d %d, edge %d\n", v->x, v->y, v->z, v->w, v->color[0],
               v->color[1], v->color[2], v->color[3], v->starts_edge);
}
