#pragma once

#include "core/tile/job.h"
