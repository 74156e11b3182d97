/* Switches between drawing, selection and feedback, and sends primitives to the last two. */
#include "gl/draw/stages.h"
#include "gl/fixed/topics.h"

GLint gl_render_mode(GlContext *gl, GLenum mode)
{
    REQUIRE_OR(gl, mode == GL_RENDER || mode == GL_SELECT || mode == GL_FEEDBACK, 0, GL_INVALID_ENUM,
               "mode must be GL_RENDER, GL_SELECT or GL_FEEDBACK");
    REQUIRE_OR(gl, mode != GL_SELECT || gl->fixed.selection.has_buffer, 0, GL_INVALID_OPERATION,
               "glSelectBuffer must come first");
    REQUIRE_OR(gl, mode != GL_FEEDBACK || gl->fixed.feedback.has_buffer, 0, GL_INVALID_OPERATION,
               "glFeedbackBuffer must come first");

    int result = 0;
    if (gl->render_mode == GL_SELECT)
        result = finish_selection(gl);
    else if (gl->render_mode == GL_FEEDBACK)
        result = finish_feedback(gl);
    gl->render_mode = mode;
    gl->dirty |= DIRTY_ALL;
    return result;
}

void fixed_capture(GlContext *gl, const Draw *draw)
{
    (gl->render_mode == GL_SELECT ? select_draw : feed_back_draw)(gl, draw);
}

bool render_mode_takes_pixels(GlContext *gl, GLenum token)
{
    if (gl->render_mode == GL_FEEDBACK && gl->fixed.raster.valid)
        feed_back_raster_position(gl, token);
    return gl->render_mode != GL_RENDER;
}
