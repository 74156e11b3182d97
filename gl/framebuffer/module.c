#include "gl/context.h"

const Module framebuffer_module = {0};
