#pragma once

#include "core/bin/dashes.h"
