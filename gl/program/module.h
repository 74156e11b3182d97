/* The shader and program state of a context. */
#pragma once

#include "gl/names.h"

typedef struct {
    char nothing_yet;
} ProgramState;
