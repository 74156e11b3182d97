/* A program may have some of its libraries from glvnd and the rest from us. If it makes its context through ours, glvnd
 * knows of no context, and its gl* functions would do nothing. */
#pragma once

/* Sends this thread's calls of glvnd's gl* functions to ours, unless glvnd has a context of its own current here. */
void glvnd_follow_thread(void);
