#pragma once

#include "core/pipeline/color.h"
