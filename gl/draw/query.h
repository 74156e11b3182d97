#pragma once

#include "gl/objects/query.h"
