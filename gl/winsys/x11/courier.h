/* Showing a frame that is still being drawn, so that a swap need not wait.
 *
 * The worker that finishes the frame tells the server to copy it, over a second connection: on the program's own, it
 * could wait for XLockDisplay, or read events that the program is waiting for in poll(). The program cannot tell,
 * because its connection sends no later request until the server has the frame. Any thread may call it. */
#pragma once

#include "core/renderer.h"
#include "gl/winsys/x11/picture.h"

/* One frame on its way. Reference-counted. */
typedef struct Delivery Delivery;

/* Has the picture shown once the renderer has drawn it. Returns a reference, or NULL if that cannot be done here. Until
 * delivery_await() returns, the caller keeps the picture and the drawable. */
Delivery *courier_send(Renderer *renderer, X11Picture *picture, const X11Drawable *drawable);
/* Waits until the server has done with the picture. */
void delivery_await(Delivery *delivery);

/* Like x11_drawable_measure(), but it waits for no frame unless the program has requests to send too. */
bool courier_measure(X11Drawable *drawable);
