#pragma once

#include "core/pipeline/planes.h"
