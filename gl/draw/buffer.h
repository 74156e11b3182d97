#pragma once

#include "gl/objects/buffer.h"
