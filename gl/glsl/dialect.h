/* The dialects of GLSL. A shader's dialect is a set of bits: one for its version, and one for each extension that it
 * has enabled. Every keyword, built-in and rule carries a mask, and exists if it shares a bit with that set. */
#pragma once

#include "gl/glsl/glsl.h"
#include "gl/glsl/job.h"

typedef uint32_t Dialect;

enum {
    V110 = 1 << 0,
    V120 = 1 << 1,
    V130 = 1 << 2,
    V140 = 1 << 3,
    V150 = 1 << 4,
    V330 = 1 << 5,
    ES100 = 1 << 6,
    ES300 = 1 << 7,
    COMPATIBILITY_PROFILE = 1 << 8, /* beside a version that has the state of fixed function */
    COMPATIBILITY_CONTEXT = 1 << 9, /* where any desktop version may ask for that state */

    APPLE_CLIP_DISTANCE = 1 << 10,
    ARB_COMPATIBILITY = 1 << 11,
    ARB_DRAW_BUFFERS = 1 << 12,
    ARB_DRAW_INSTANCED = 1 << 13,
    ARB_EXPLICIT_ATTRIB_LOCATION = 1 << 14,
    ARB_FRAGMENT_COORD_CONVENTIONS = 1 << 15,
    ARB_SHADER_BIT_ENCODING = 1 << 16,
    ARB_SHADER_TEXTURE_LOD = 1 << 17,
    ARB_420PACK = 1 << 18,
    ARB_PACKING = 1 << 19,
    ARB_TEXTURE_MULTISAMPLE = 1 << 20,
    ARB_TEXTURE_RECTANGLE = 1 << 21,
    ARB_UNIFORM_BUFFER_OBJECT = 1 << 22,
    EXT_TEXTURE_ARRAY = 1 << 23,
    EXT_DRAW_BUFFERS = 1 << 24,
    EXT_DRAW_INSTANCED = 1 << 25,
    EXT_FRAG_DEPTH = 1 << 26,
    OES_EGL_IMAGE_EXTERNAL = 1 << 27,
    OES_STANDARD_DERIVATIVES = 1 << 28,
    OES_TEXTURE_3D = 1 << 29,

    SINCE_330 = V330,
    SINCE_150 = V150 | SINCE_330,
    SINCE_140 = V140 | SINCE_150,
    SINCE_130 = V130 | SINCE_140,
    SINCE_120 = V120 | SINCE_130,
    DESKTOP = V110 | SINCE_120,
    SINCE_ES300 = ES300,
    ES = ES100 | SINCE_ES300,
    EVERY_VERSION = DESKTOP | ES,
    MODERN = SINCE_130 | SINCE_ES300, /* true integers, `in' and `out', `switch', and texture() */

    COMPATIBILITY = COMPATIBILITY_PROFILE | ARB_COMPATIBILITY,
    WITH_ARRAY_VALUES = SINCE_120 | SINCE_ES300,
    WITH_UNIFORM_BLOCKS = SINCE_140 | SINCE_ES300 | ARB_UNIFORM_BUFFER_OBJECT,
    WITH_LOCATIONS = SINCE_330 | SINCE_ES300 | ARB_EXPLICIT_ATTRIB_LOCATION,
    WITH_COORD_CONVENTIONS = SINCE_150 | ARB_FRAGMENT_COORD_CONVENTIONS,
};

/* Masks of stages, for the same tables. */
enum {
    IN_VERTEX = 1 << GLSL_VERTEX,
    IN_GEOMETRY = 1 << GLSL_GEOMETRY,
    IN_FRAGMENT = 1 << GLSL_FRAGMENT,
    IN_ANY_STAGE = (1 << GLSL_STAGES) - 1,
};

typedef struct {
    Dialect bit;
    int number;
} Version;

typedef struct {
    const char *name;
    Dialect bit;
    Dialect offered_in;
} Extension;

/* Each ends with a row of zeros. */
extern const Version glsl_versions[];
extern const Extension glsl_extensions[];

int version_number(Dialect dialect);
const char *stage_name(GlslStage stage);

/* Fails the job, saying which version or extension would give a shader of this dialect what it asks for. */
_Noreturn void fail_for_dialect(Job *job, Location at, Dialect dialect, Dialect needed, const char *feature);
