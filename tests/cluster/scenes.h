/* The drawing functions of the cluster tests. */
#pragma once

#include <tessera_cluster.h>

/* NULL for an unknown name. Its `user` points to an int, a seed, to which the frame is added. */
TesseraDraw scene_named(const char *name);
