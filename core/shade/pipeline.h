#pragma once

#include "core/pipeline/pipeline.h"
