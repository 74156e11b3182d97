/* A program may have some of its libraries from glvnd and the rest from us. If it makes its context through ours, glvnd
 * knows of no context, and its gl* functions would do nothing. */
#pragma once

/* Sends this thread's calls of glvnd's gl* functions to ours, unless glvnd has a context of its own current here. */
void glvnd_follow_thread(void);
/* A program may load glvnd's functions only after it has made its context current, and nobody would tell us. This loads
 * first the library that they will use, if there is one. Under `tessera run` that is done in any case. */
void glvnd_expect(void);
