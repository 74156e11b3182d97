#pragma once

#include "core/pipeline/dashes.h"
