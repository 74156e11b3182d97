#include "gl/context.h"

const Module pixels_module = {0};
