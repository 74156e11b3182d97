/* From bits to a list of their numbers, with no branch for each bit. */
#pragma once

#include "simd/narrow.h"

/* The low bytes of entry b are the numbers of the set bits of b, lowest first. The others are zero. */
extern const uint64_t set_bits_of_byte[256];

SIMD_INLINE i32x8 i32x8_set_bits(uint8_t byte)
{
    return i32x8_load_bytes(&set_bits_of_byte[byte]);
}

/* Appends `first` plus the number of each set bit, and returns the new end. It writes a whole vector. */
SIMD_INLINE int32_t *list_set_bits(int32_t *end, uint8_t byte, int32_t first)
{
    i32x8_store(end, i32x8_set_bits(byte) + first);
    return end + __builtin_popcount(byte);
}

/* The same, as bytes, of which it writes eight. */
SIMD_INLINE uint8_t *list_set_bits_as_bytes(uint8_t *end, uint8_t byte, uint8_t first)
{
    uint64_t numbers = set_bits_of_byte[byte] + first * UINT64_C(0x0101010101010101);
    memcpy(end, &numbers, sizeof numbers);
    return end + __builtin_popcount(byte);
}
