/* The fixed-function state of a context. */
#pragma once

#include "gl/names.h"

typedef struct {
    char nothing_yet;
} FixedState;
