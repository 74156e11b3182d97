/* What each API has, as tools/generate reads it from the registry and gl/extensions.txt. */
#pragma once

#include "gl/api.h"

#include <stdint.h>

typedef struct {
    uint16_t value, apis;
} EnumRow;

/* The name is no pointer, which would be relocated at every start. */
typedef struct {
    char name[47];
    uint8_t apis;
} ExtensionRow;

/* Both are sorted. */
extern const EnumRow enum_rows[];
extern const ExtensionRow extension_rows[];
extern const int enum_row_count, extension_row_count;
