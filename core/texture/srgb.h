/* The sRGB transfer function, for bytes. Any thread may use it. */
#pragma once

#include <stdint.h>

extern const float srgb_to_linear[256];

/* The byte whose linear value is nearest. */
uint8_t srgb_from_linear(float value);
