/* Recording commands into the display list that is being compiled. */
#pragma once

#include "gl/values.h"

/* Room for a command's arguments. NULL if memory ran out, with the error raised. */
void *list_record(GlContext *gl, int opcode, size_t bytes);
/* Memory that lasts as long as the list. NULL likewise. */
void *list_allocate(GlContext *gl, size_t bytes);
bool list_also_executes(GlContext *gl);
