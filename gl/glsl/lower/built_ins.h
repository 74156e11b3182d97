/* The built-in functions: a row for each name, with all its overloads and its meaning. */
#pragma once

#include "gl/glsl/lower/emit.h"

/* One call. A scalar argument is repeated, so that it can stand beside a vector. */
typedef struct {
    const Expression *expression;
    int size; /* of the first argument */
    Scalar arguments[MAX_BUILT_IN_ARGUMENTS][MAX_PLAIN_SIZE];
    Scalar *result;
} Call;

enum {
    ONLY_VERTEX = 1 << GLSL_VERTEX,
    ONLY_FRAGMENT = 1 << GLSL_FRAGMENT,
    SINCE_120 = 4,
    NEVER_CONSTANT = 8,
    LOOKUP = 16, /* never constant; unless it has LOD or a rectangle sampler, a fragment shader may add a bias */
    PROJECTIVE = 32,
    LOD = 64,
    KEEPS_WHOLE = 128, /* whole numbers in, a whole number out */
};

typedef struct BuiltIn {
    const char *name;
    /* Overloads, with spaces between them. Each is a letter for the result, then one for each parameter:
     *
     *     f float      2 3 4 vec2 to vec4     B bool         s, S a sampler or shadow sampler for the target `code`
     *     g float or vecN      v vecN         i ivecN        b bvecN        m any matrix      (one N in a call)
     *     w vecM       T the transpose of m   O the outer product of v and w */
    const char *signatures;
    unsigned flags;
    /* The meaning is one of these two functions; or else `code`, an IrOperation on each component. */
    Scalar (*each)(Emitter *e, const Scalar *x);
    void (*whole)(Emitter *e, const Call *call);
    int code; /* for `whole`, a parameter */
} BuiltIn;

const BuiltIn *find_built_in(const char *name);
void apply_built_in(Emitter *e, const Expression *expression, const Scalar *const *operands, Scalar *result);

/* formulas.c */
Scalar emit_radians(Emitter *e, const Scalar *x);
Scalar emit_degrees(Emitter *e, const Scalar *x);
Scalar emit_tan(Emitter *e, const Scalar *x);
Scalar emit_asin(Emitter *e, const Scalar *x);
Scalar emit_acos(Emitter *e, const Scalar *x);
Scalar emit_exp(Emitter *e, const Scalar *x);
Scalar emit_log(Emitter *e, const Scalar *x);
Scalar emit_sign(Emitter *e, const Scalar *x);
Scalar emit_ceil(Emitter *e, const Scalar *x);
Scalar emit_mod(Emitter *e, const Scalar *x);
Scalar emit_clamp(Emitter *e, const Scalar *x);
Scalar emit_mix(Emitter *e, const Scalar *x);
Scalar emit_step(Emitter *e, const Scalar *x);
Scalar emit_smoothstep(Emitter *e, const Scalar *x);
Scalar emit_fwidth(Emitter *e, const Scalar *x);
void emit_atan(Emitter *e, const Call *call);
void emit_noise(Emitter *e, const Call *call);
