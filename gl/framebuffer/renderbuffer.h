/* Renderbuffers as EGL images. The share group is locked. */
#pragma once

#include "gl/shared_image.h"

/* Describes a renderbuffer's storage, with a reference to its image. False if `name` is no renderbuffer's, or it has no
 * image of one sample. It raises no error. */
bool renderbuffer_share_image(GlContext *gl, GLuint name, SharedImage *shared);
/* glEGLImageTargetRenderbufferStorageOES, once the image is found. It retains the image. */
void renderbuffer_take_image(GlContext *gl, GLenum target, const SharedImage *shared);
