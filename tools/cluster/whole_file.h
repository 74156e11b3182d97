/* A file that appears whole or not at all. It has no name while it is written, so a process that is killed, as mpirun
 * kills every rank when one dies, leaves nothing behind. Failures set errno. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

/* In the folder of `path`. The caller closes or publishes it. NULL on failure. */
FILE *whole_file_open(const char *path);
/* Closes it and, if all went well, gives it that name in place of any file that has it. */
bool whole_file_publish(FILE *file, const char *path);
