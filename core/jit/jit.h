/* The code generator: vector instructions on any number of values go in, and machine code comes out. It knows nothing
 * of shaders. One thread at a time may use a Jit.
 *
 * A function works on one *strip* of lanes: a few vectors, whose instructions are interleaved so that the CPU always
 * has independent work. A *wide* value has a register for each of those vectors. A *narrow* one is the same in every
 * lane, and has one. A function calls nothing, and reaches memory only through its six arguments.
 *
 * No call fails: past a limit or out of memory they do nothing, and jit_install() tells. */
#pragma once

#include "core/basics.h"
#include "simd/maths_primitives.h"
#include "simd/pixel_primitives.h"

typedef enum { JIT_NONE, JIT_AVX2, JIT_AVX512, JIT_NEON } JitTarget;

/* The widest that this CPU runs. */
JitTarget jit_best_target(void);
/* Of one vector. */
int jit_lanes(JitTarget target);

enum { JIT_ARGUMENTS = 6, JIT_POINTER = JIT_ARGUMENTS /* a base that jit_point() sets */ };
enum { JIT_MAX_VECTORS = 4, JIT_SPILL_BYTES = 256 << 10, JIT_MAX_OFFSET = 1 << 24 };

/* `spills` is JIT_SPILL_BYTES of memory for its own use, aligned to 64. */
typedef void JitFunction(void *spills, const void *, const void *, const void *, const void *, const void *);

typedef struct {
    int base;        /* the number of an argument, or JIT_POINTER */
    uint32_t offset; /* a multiple of what is loaded there, or of 16 for vectors */
} JitAddress;

typedef struct {
    uint32_t first; /* of its virtual registers; 0 stands for no value */
    bool is_wide;
} JitValue;

#define JIT_ENUMERATOR(name, ...) JIT_##name,
typedef enum { PRIMITIVES(JIT_ENUMERATOR) PIXEL_PRIMITIVES(JIT_ENUMERATOR) JIT_PRIMITIVE_COUNT } JitPrimitive;

typedef struct Jit Jit;

/* Any target may be generated on any CPU. NULL when out of memory. */
Jit *jit_create(JitTarget target);
void jit_destroy(Jit *jit);

/* Values belong to one function. */
void jit_begin_function(Jit *jit, int vectors);
/* Allocates registers and encodes. Returns where the function starts in the code. */
uint32_t jit_end_function(Jit *jit);

/* ---- Values. None of these takes an instruction, or a register until it is used. ---- */

JitValue jit_constant(Jit *jit, uint32_t bits);
/* A word of memory that does not change, in every lane. */
JitValue jit_word(Jit *jit, JitAddress address);
/* The strip's words at the address, which are its own from now on. It may be assigned to, and then flushed. */
JitValue jit_row(Jit *jit, JitAddress address);
/* It has no value until it is assigned to, which may happen any number of times. */
JitValue jit_variable(Jit *jit, bool is_wide);

/* ---- Instructions. The result must be wide if an operand is. ---- */

void jit_compute(Jit *jit, JitPrimitive primitive, JitValue result, JitValue a, JitValue b, JitValue c);
/* Writes a jit_row() back, if it has changed. */
void jit_flush(Jit *jit, JitValue row);

/* These add a narrow `index` of words to the address, unless it is no value. A wide result takes a strip's words, and
 * a narrow one takes a single word. */
void jit_load(Jit *jit, JitValue result, JitAddress address, JitValue index);
void jit_store_row(Jit *jit, JitAddress address, JitValue index, JitValue value);
void jit_store_word(Jit *jit, JitAddress address, JitValue value);
/* For each lane, the word `index` words from the address. No index is negative. */
void jit_gather(Jit *jit, JitValue result, JitAddress address, JitValue index);
/* For each four lanes, the four words from the first one's index on. */
void jit_load_quads(Jit *jit, JitValue result, JitAddress address, JitValue index);
/* Of the word that the first lane of each vector names. It may be anywhere. */
void jit_prefetch(Jit *jit, JitAddress address, JitValue index);
/* Loads JIT_POINTER from memory. It lasts until the next label or loop. */
void jit_point(Jit *jit, JitAddress address);

/* A strip's words in an image, at the places that a list gives. The list has a byte for each eight lanes, which numbers
 * eight words in a row. Or, with a `stride` in bytes, it has a word for each four lanes, which is the index of the
 * first of 2 x 2 words. Where two places are the same, the later is stored last. */
typedef struct {
    JitAddress list;
    uint32_t stride;
} JitPlaces;

void jit_load_placed(Jit *jit, JitValue result, JitAddress image, JitPlaces places);
void jit_store_placed(Jit *jit, JitAddress image, JitPlaces places, JitValue value);
/* Adds -128 to 127 to an argument, or to JIT_POINTER. No jit_word() or jit_row() may count from it. */
void jit_advance(Jit *jit, int base, int amount);

/* ---- Control, which must nest. A value that skipped code would have set is rubbish. ---- */

typedef uint32_t JitLabel;

JitLabel jit_label(Jit *jit);
/* Goes forward to the label if no bit of the mask is set. */
void jit_skip(Jit *jit, JitLabel label, JitValue mask);
void jit_place_label(Jit *jit, JitLabel label);
void jit_begin_loop(Jit *jit);
/* Goes round again if any lane of the mask is set, and the narrow `condition` too. */
void jit_end_loop(Jit *jit, JitValue mask, JitValue condition);
/* Goes round again unless JIT_POINTER, which the loop has used only as its counter, is zero. */
void jit_end_counted_loop(Jit *jit);

/* ---- The result ---- */

typedef struct {
    const uint8_t *bytes;
    size_t size;
} JitCode;

/* All the functions so far, with their constants. Empty after a failure. */
JitCode jit_code(const Jit *jit);
/* Copies the code to executable memory, which is never writable again. Empty if that is refused, or if the process
 * already has JIT_MAX_INSTALLED_BYTES. With a `name`, the code is added to /tmp/perf-PID.map. Any thread may call it.
 */
JitCode jit_install(JitCode code, const char *name);
void jit_uninstall(JitCode installed);

enum { JIT_MAX_CODE_BYTES = 1 << 20, JIT_MAX_INSTALLED_BYTES = 64 << 20 };
