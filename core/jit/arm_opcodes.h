/* The AArch64 instructions that arm.c uses besides those of its table, with every register field zero. */
#pragma once

// clang-format off
#define MOVE             0x4EA01C00U /* orr */
#define NOT              0x6E205800U
#define NEGATE           0x6EA0B800U
#define NEGATE_FLOAT     0x6EA0F800U
#define GREATER          0x6EA0E400U /* fcmgt */
#define GREATER_IN_SIZE  0x6EA0EC00U /* facgt */
#define SELECT_BY_RESULT 0x6E601C00U /* bsl */
#define INSERT_IF        0x6EA01C00U /* bit */
#define INSERT_UNLESS    0x6EE01C00U /* bif */
#define SET_TOP_BYTE     0x4F006400U /* movi, lsl 24 */
#define LOAD             0x3DC00000U
#define STORE            0x3D800000U
#define LOAD_WORD        0xBD400000U
#define STORE_WORD       0xBD000000U
#define LOAD_DOUBLE      0xFD400000U
#define STORE_DOUBLE     0xFD000000U
#define LOAD_BYTE_INDEX  0x39400000U /* ldrb */
#define LOAD_WORD_INDEX  0xB9400000U
#define EXTEND_SHORTS    0x2F10A400U /* uxtl */
#define INTO_HIGH_HALF   0x40000000U /* turns sqxtn into sqxtn2 */
#define JOIN_LOW_HALVES  0x4EC03800U /* zip1 of doubles */
#define JOIN_HIGH_HALVES 0x4EC07800U
#define ADD_SHIFTED      0x8B000000U /* add, lsl */
#define LOAD_POINTER     0xF9400000U
#define PREFETCH         0xF9800000U
#define LOAD_LANE        0x0D408000U /* ld1 */
#define BROADCAST        0x4E040400U /* dup */
#define LANE_TO_GENERAL  0x0E043C00U /* umov */
#define LARGEST_LANE     0x6EB0A800U /* umaxv */
#define ADD_CONSTANT     0x91000000U
#define ADD_PAGES        0x91400000U /* add, lsl 12 */
#define ADD_INDEX        0x8B204000U /* add, uxtw */
#define JUMP             0x14000000U
#define JUMP_IF_ZERO     0x34000000U
#define JUMP_UNLESS_ZERO 0x35000000U
#define ADDRESS_OF       0x10000000U /* adr */
#define LANDING_PAD      0xD503245FU /* bti c */
#define RETURN           0xD65F03C0U
#define STORE_PAIR       0x6D000000U /* stp of doubles */
#define LOAD_PAIR        0x6D400000U
#define SUBTRACT_CONSTANT 0xD1000000U
// clang-format on
