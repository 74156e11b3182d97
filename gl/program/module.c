#include "gl/context.h"

const Module program_module = {0};
