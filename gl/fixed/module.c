#include "gl/context.h"

const Module fixed_module = {0};
