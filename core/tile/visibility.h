/* Deferred shading within a tile. An opaque primitive only marks the samples that it wins, and is coloured where it
 * still owns any once visibility is settled. For this folder's kernel files. */
#pragma once

#include "core/tile/tile.h"

/* A row's owners as 16-bit numbers, in an order that u16x16_equal_bits() puts right. */
typedef struct {
    u16x16 half[2];
} OwnerRow;

_Static_assert(MAX_OWNERS <= INT16_MAX, "owners are narrowed to 16 bits");

/* A pass through the visibility buffer, by groups of owners that are shaded alike. */
typedef struct {
    int first, end;   /* the group in hand */
    int bottom, top;  /* the rows in which any owner may have a sample */
    bool is_narrowed; /* `rows` is filled, when it is first needed */
    OwnerRow rows[TS_MAX_SAMPLES][TS_TILE_SIZE];
} Owners;

#define mark_owner KERNEL(mark_owner)
#define begin_owners KERNEL(begin_owners)
#define next_owners KERNEL(next_owners)
#define forget_owners KERNEL(forget_owners)
#define for_each_owner KERNEL(for_each_owner)
#define add_layer KERNEL(add_layer)
#define drop_hidden_samples KERNEL(drop_hidden_samples)
#define shade_gouraud KERNEL(shade_gouraud)
#define shade_owned_pixels KERNEL(shade_owned_pixels)

/* Does the primitive's tests, and makes it the owner of what passes. */
void mark_owner(TileDrawing *tile, const Primitive *primitive, Coverage *coverage);

void begin_owners(const TileDrawing *tile, Owners *owners);
/* Moves to the next group. False if there is none. */
bool next_owners(const TileDrawing *tile, Owners *owners);
void forget_owners(TileDrawing *tile, const Owners *owners);

/* Three ways to colour a group. The first gives `draw` each owner with what it owns. The others take them together,
 * and return false, with nothing done, if they are too few for that to pay. */
void for_each_owner(TileDrawing *tile, Owners *owners, DrawCovered *draw);
bool shade_gouraud(TileDrawing *tile, const Owners *owners);
bool shade_owned_pixels(TileDrawing *tile, const Owners *owners);

/* Keeps what is left of a primitive after its tests, until the owners have been coloured. There must be room. */
void add_layer(TileDrawing *tile, const Primitive *primitive, Coverage *coverage);
/* Takes out what later owners have won. False if nothing is left. */
bool drop_hidden_samples(const TileDrawing *tile, Layer *layer);

/* Whether a run that starts with this primitive has room. A bare record has nothing to be shaded from, and specks
 * leave no owner that would hide a layer. */
SIMD_INLINE bool can_add_owners(const TileDrawing *tile, const Primitive *primitive)
{
    unsigned unfit = PRIMITIVE_BARE | (tile->visibility.layer_count > 0 ? PRIMITIVE_SPECKS : 0);
    return tile->visibility.count <= MAX_OWNERS - STALE_LIMIT && !(primitive->flags & unfit);
}

/* Zero for the owners outside the group. */
SIMD_INLINE i32x8 owners_in_group(const Owners *owners, i32x8 numbers)
{
    return numbers & ~i32x8_less(numbers, i32x8_splat(owners->first)) & i32x8_less(numbers, i32x8_splat(owners->end));
}
