/* A fuzzer's input, taken a piece at a time. Past its end come zeros. */
#pragma once

#include "core/basics.h"

typedef struct {
    const uint8_t *at, *end;
} Input;

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static inline uint32_t take_bytes(Input *input, int count)
{
    uint32_t value = 0;
    for (int i = 0; i < count; i++)
        value |= (uint32_t)(input->at < input->end ? *input->at++ : 0) << 8 * i;
    return value;
}

static inline int take_below(Input *input, int limit)
{
    return (int)(take_bytes(input, limit > 256 ? 2 : 1) % (unsigned)limit);
}

#define TAKE_FROM(input, array) ((array)[take_below(input, COUNT_OF(array))])
