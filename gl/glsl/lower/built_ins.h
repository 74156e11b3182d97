/* The built-in functions: rows that give their overloads, their dialects and their meaning. */
#pragma once

#include "gl/glsl/lower/emit.h"

/* One call. A scalar argument is repeated, so that it can stand beside a vector. */
typedef struct {
    const Expression *expression;
    int size; /* of the first argument */
    Scalar arguments[MAX_BUILT_IN_ARGUMENTS][MAX_PLAIN_SIZE];
    Scalar *result, *outputs[2];
} Call;

/* The flags of a row. */
enum {
    NEVER_CONSTANT = 1 << 0,
    KEEPS_WHOLE = 1 << 1, /* whole numbers in, a whole number out */
    WRITES_LAST = 1 << 2, /* its last argument is an output */
    WRITES_LAST_TWO = 1 << 3,
    ALSO_DOUBLES = 1 << 4, /* each overload has a twin, with doubles for its floats */
    BY_WORDS = 1 << 5,     /* its meaning knows that a double is two words */

    /* These need more than their arguments' values, so lowering gives them their meaning. */
    EMITS_VERTEX = 1 << 6,
    ENDS_PRIMITIVE = 1 << 7,
    INTERPOLATES = 1 << 8, /* its first argument is an input, and its code an InterpolationPoint */
    ON_MEMORY = 1 << 9,    /* see memory.c */
    IS_ATOMIC = 1 << 10,   /* with ON_MEMORY: it changes its first argument in place */

    /* A function of a sampler or of an image. Either may ask a question instead of reaching a texel. */
    LOOKUP = 1 << 11,
    IMAGE = 1 << 12,
    SIZE = 1 << 13,
    COUNT = 1 << 14, /* of levels or samples */

    /* The kinds of lookup. A fragment shader may add a bias to one that has no other source for its level. */
    PROJECTIVE = 1 << 15,
    LOD = 1 << 16,
    GRADIENTS = 1 << 17,
    OFFSET = 1 << 18,
    FETCH = 1 << 19,
    GATHER = 1 << 20,
    COMPONENT = 1 << 21, /* these two go with GATHER */
    FOUR_OFFSETS = 1 << 22,
    QUERIES_LOD = 1 << 23,
    NAMES_ITS_SAMPLER = 1 << 24, /* the functions of GLSL 1.10: only for floats, and a comparison gives a vec4 */
};

typedef struct BuiltIn {
    const char *name;
    /* Overloads, with spaces between them. Each is a letter for the result, then one for each parameter:
     *
     *     f n o B    float, int, uint, bool          2 3 4   vec2 to vec4          V   void
     *     v i u b    vecN, ivecN, uvecN, bvecN       g I U L the same, or their scalar     (one N in a call)
     *     m q        any matrix, a square one        w       vecM
     *     T          the transpose of m              O       the outer product of v and w
     *     d          double                          P       uvec2
     *     A          atomic_uint
     *
     * A lookup or an image function has none: its parameters follow from its flags and its first argument. */
    const char *signatures;
    Dialect dialects;
    unsigned stages;
    unsigned flags;
    /* The meaning is one of these two functions; or else `code`, an IrOperation on each component. */
    Scalar (*each)(Emitter *e, const Scalar *x);
    void (*whole)(Emitter *e, const Call *call);
    int code; /* for `whole`, a parameter */
} BuiltIn;

static inline int count_outputs(const BuiltIn *row)
{
    return row->flags & WRITES_LAST_TWO ? 2 : (row->flags & WRITES_LAST) != 0;
}

/* The first row of that name; the others follow it. */
const BuiltIn *find_built_in(const char *name);
const BuiltIn *next_overload(const BuiltIn *row);
void apply_built_in(Emitter *e, const Expression *expression, const Scalar *const *operands, Scalar *result);

typedef struct {
    const Type *result;
    const Type *parameters[MAX_BUILT_IN_ARGUMENTS];
    int count;
    int offset; /* the parameter that is a lookup's offset; 0 if there is none */
} Signature;

static inline void add_parameter(Signature *signature, GlslKind kind, int size)
{
    signature->parameters[signature->count++] = vector_type(kind, size);
}

/* lookups.c and images.c. Each table ends with a row of zeros. */
extern const BuiltIn lookup_functions[], image_functions[];
/* The overload that is nearest to one or more given arguments. False if there is none for the first. */
bool lookup_signature(const BuiltIn *function, const Type *const *given, int count, GlslStage stage,
                      Signature *signature);
bool image_signature(const BuiltIn *function, const Type *image, Signature *signature);
/* What is wrong with a call whose types are right, or NULL. */
const char *lookup_fault(const Expression *call, const Signature *signature, Dialect dialect);
const char *image_fault(const Expression *call);

/* memory.c, likewise. */
extern const BuiltIn memory_functions[];

/* vectors.c */
void emit_dot_product(Emitter *e, const Call *call);
void emit_length(Emitter *e, const Call *call);
void emit_cross(Emitter *e, const Call *call);
void emit_normalize(Emitter *e, const Call *call);
void emit_faceforward(Emitter *e, const Call *call);
void emit_reflect(Emitter *e, const Call *call);
void emit_refract(Emitter *e, const Call *call);
void emit_outer_product(Emitter *e, const Call *call);
void emit_transpose(Emitter *e, const Call *call);
void emit_determinant(Emitter *e, const Call *call);
void emit_inverse(Emitter *e, const Call *call);
void emit_compare(Emitter *e, const Call *call);
void emit_reduce(Emitter *e, const Call *call);

/* packing.c. The code is a Packed. */
typedef enum { PACKED_UNORM, PACKED_SNORM, PACKED_HALF } Packed;
void emit_pack(Emitter *e, const Call *call);
void emit_unpack(Emitter *e, const Call *call);
void emit_same_words(Emitter *e, const Call *call);

/* bit_functions.c */
Scalar emit_insert_field(Emitter *e, const Scalar *x);
Scalar emit_reverse_bits(Emitter *e, const Scalar *x);
Scalar emit_count_bits(Emitter *e, const Scalar *x);
Scalar emit_highest_bit(Emitter *e, const Scalar *x);
Scalar emit_highest_signed_bit(Emitter *e, const Scalar *x);
Scalar emit_lowest_bit(Emitter *e, const Scalar *x);
void emit_extract_field(Emitter *e, const Call *call);
void emit_carry(Emitter *e, const Call *call);
void emit_extended_product(Emitter *e, const Call *call);
void emit_frexp(Emitter *e, const Call *call);
void emit_ldexp(Emitter *e, const Call *call);

/* formulas.c */
Scalar emit_radians(Emitter *e, const Scalar *x);
Scalar emit_degrees(Emitter *e, const Scalar *x);
Scalar emit_tan(Emitter *e, const Scalar *x);
Scalar emit_asin(Emitter *e, const Scalar *x);
Scalar emit_acos(Emitter *e, const Scalar *x);
Scalar emit_exp(Emitter *e, const Scalar *x);
Scalar emit_log(Emitter *e, const Scalar *x);
Scalar emit_sign(Emitter *e, const Scalar *x);
Scalar emit_sinh(Emitter *e, const Scalar *x);
Scalar emit_cosh(Emitter *e, const Scalar *x);
Scalar emit_tanh(Emitter *e, const Scalar *x);
Scalar emit_asinh(Emitter *e, const Scalar *x);
Scalar emit_acosh(Emitter *e, const Scalar *x);
Scalar emit_atanh(Emitter *e, const Scalar *x);
Scalar emit_int_abs(Emitter *e, const Scalar *x);
Scalar emit_int_sign(Emitter *e, const Scalar *x);
Scalar emit_int_clamp(Emitter *e, const Scalar *x);
Scalar emit_uint_clamp(Emitter *e, const Scalar *x);
Scalar emit_choose(Emitter *e, const Scalar *x);
Scalar emit_fma(Emitter *e, const Scalar *x);
Scalar emit_is_nan(Emitter *e, const Scalar *x);
Scalar emit_is_infinite(Emitter *e, const Scalar *x);
Scalar emit_same_bits(Emitter *e, const Scalar *x);
Scalar emit_mod(Emitter *e, const Scalar *x);
Scalar emit_clamp(Emitter *e, const Scalar *x);
Scalar emit_mix(Emitter *e, const Scalar *x);
Scalar emit_step(Emitter *e, const Scalar *x);
Scalar emit_smoothstep(Emitter *e, const Scalar *x);
Scalar emit_fwidth(Emitter *e, const Scalar *x);
void emit_modf(Emitter *e, const Call *call);
void emit_atan(Emitter *e, const Call *call);
void emit_noise(Emitter *e, const Call *call);
