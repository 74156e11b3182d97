/* Sync objects. A GLsync is a name of the share group in a pointer's clothing, so a stale or wild one is only an error.
 */
#pragma once

#include "gl/names.h"

/* The object, with no new reference, or NULL with the error raised. */
GlObject *sync_find(GlContext *gl, const void *handle);
