/* Seeded random numbers (SplitMix64): the same on every machine. Start with `Random random = {seed}`.
 * C leaves the order of a call's arguments open, so draw at most one number in each statement. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

static inline uint32_t random_bits(Random *random)
{
    uint64_t mixed = random->state += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return (uint32_t)((mixed ^ mixed >> 31) >> 32);
}

/* From `low` to `high`, both included. */
static inline int random_int(Random *random, int low, int high)
{
    return (int)(low + (int64_t)(random_bits(random) * (uint64_t)((int64_t)high - low + 1) >> 32));
}

static inline float random_float(Random *random, float low, float high)
{
    return low + (high - low) * ((float)(random_bits(random) >> 8) * 0x1p-24f);
}

static inline bool random_one_in(Random *random, int count)
{
    return random_int(random, 1, count) == 1;
}

static inline void random_bytes(Random *random, void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ((uint8_t *)bytes)[i] = (uint8_t)random_bits(random);
}

static inline void random_floats(Random *random, float *values, int count, float low, float high)
{
    for (int i = 0; i < count; i++)
        values[i] = random_float(random, low, high);
}

#define RANDOM_PICK(random, array) ((array)[random_int(random, 0, (int)(sizeof(array) / sizeof((array)[0])) - 1)])
