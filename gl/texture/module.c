#include "gl/context.h"

const Module texture_module = {0};
