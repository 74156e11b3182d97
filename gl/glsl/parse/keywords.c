/* Which words are keywords, and which are reserved, in each dialect. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

/* In the order of TokenKind, from TOKEN_INVARIANT. */
static const char *const spellings[] = {
    "invariant",  "precise",  "smooth",    "flat",     "noperspective", "layout",    "centroid", "sample",  "patch",
    "subroutine", "const",    "attribute", "varying",  "uniform",       "buffer",    "shared",   "in",      "out",
    "inout",      "coherent", "volatile",  "restrict", "readonly",      "writeonly", "lowp",     "mediump", "highp",
    "precision",  "struct",   "if",        "else",     "switch",        "case",      "default",  "for",     "while",
    "do",         "break",    "continue",  "return",   "discard",       "true",      "false"};
_Static_assert(COUNT_OF(spellings) == TOKEN_FALSE - TOKEN_INVARIANT + 1, "each keyword has a spelling");

#define WITH_LAYOUTS                                                                                          \
    (WITH_UNIFORM_BLOCKS | WITH_LOCATIONS | WITH_COORD_CONVENTIONS | ARB_420PACK | ARB_CONSERVATIVE_DEPTH |   \
     ARB_SEPARATE_SHADER_OBJECTS | WITH_ATOMIC_COUNTERS | WITH_IMAGES | WITH_COMPUTE | WITH_STORAGE_BUFFERS | \
     WITH_UNIFORM_LOCATIONS | WITH_TESSELLATION | ARB_GPU_SHADER5 | ARB_ENHANCED_LAYOUTS)
#define WITH_MEMORY_QUALIFIERS (WITH_IMAGES | ARB_SHADER_STORAGE_BUFFER_OBJECT)

/* A keyword or type that is not here is in every version. Where a word is neither, it is an ordinary name. */
static const struct {
    Dialect keyword_in, reserved_in;
    const char *words;
} rows[] = {
    {DESKTOP | ES100, SINCE_ES300, "attribute varying "},
    {SINCE_120 | ES, 0, "invariant "},
    {SINCE_120 | SINCE_ES300, 0, "centroid mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 mat4x2 mat4x3 mat4x4 "},
    {SINCE_130 | ES, V120, "lowp mediump highp precision "},
    {MODERN, EVERY_VERSION, "switch default "},
    {MODERN, ES100, "flat "},
    {SINCE_130, SINCE_ES300, "noperspective isampler1D usampler1D isampler1DArray usampler1DArray "},
    {MODERN, 0,
     "case smooth uint uvec2 uvec3 uvec4 samplerCubeShadow isampler2D isampler3D isamplerCube isampler2DArray "
     "usampler2D usampler3D usamplerCube usampler2DArray "},
    {WITH_LAYOUTS, 0, "layout "},
    {WITH_GPU_SHADER5 | ARB_TESSELLATION_SHADER, SINCE_ES310, "precise "},
    {WITH_GPU_SHADER5, SINCE_ES300, "sample "},
    {WITH_TESSELLATION, SINCE_ES300, "patch "},
    {WITH_SUBROUTINES, SINCE_ES300, "subroutine "},
    {WITH_STORAGE_BUFFERS, 0, "buffer "},
    {WITH_COMPUTE, 0, "shared "},
    {WITH_MEMORY_QUALIFIERS, SINCE_ES300, "coherent restrict readonly writeonly "},
    {WITH_MEMORY_QUALIFIERS, EVERY_VERSION, "volatile "},

    {DESKTOP, ES, "sampler1D sampler1DShadow "},
    {DESKTOP | SINCE_ES300, ES100, "sampler2DShadow "},
    {DESKTOP | SINCE_ES300 | OES_TEXTURE_3D, ES100, "sampler3D "},
    {SINCE_140 | ARB_TEXTURE_RECTANGLE, EVERY_VERSION, "sampler2DRect sampler2DRectShadow "},
    {SINCE_130 | EXT_TEXTURE_ARRAY, SINCE_ES300, "sampler1DArray sampler1DArrayShadow "},
    {MODERN | EXT_TEXTURE_ARRAY, 0, "sampler2DArray sampler2DArrayShadow "},
    {SINCE_140, MODERN, "samplerBuffer "},
    {SINCE_140, SINCE_ES300, "isampler2DRect usampler2DRect isamplerBuffer usamplerBuffer "},
    {WITH_MULTISAMPLE, SINCE_ES300, "sampler2DMS isampler2DMS usampler2DMS "},
    {WITH_MULTISAMPLE & ~ES, SINCE_ES300, "sampler2DMSArray isampler2DMSArray usampler2DMSArray "},
    {OES_EGL_IMAGE_EXTERNAL, 0, "samplerExternalOES "},
    {WITH_CUBE_ARRAYS, SINCE_ES310, "samplerCubeArray isamplerCubeArray usamplerCubeArray samplerCubeArrayShadow "},
    {WITH_DOUBLES, EVERY_VERSION, "double dvec2 dvec3 dvec4 "},
    {WITH_DOUBLES, SINCE_ES310,
     "dmat2 dmat3 dmat4 dmat2x2 dmat2x3 dmat2x4 dmat3x2 dmat3x3 dmat3x4 dmat4x2 dmat4x3 dmat4x4 "},
    {WITH_ATOMIC_COUNTERS, SINCE_ES300, "atomic_uint "},
    {WITH_IMAGES, MODERN,
     "image2D iimage2D uimage2D image3D iimage3D uimage3D imageCube iimageCube uimageCube image2DArray iimage2DArray "
     "uimage2DArray "},
    {WITH_IMAGES & ~ES, MODERN,
     "image1D iimage1D uimage1D image1DArray iimage1DArray uimage1DArray imageBuffer iimageBuffer uimageBuffer "},
    {WITH_IMAGES & ~ES, SINCE_ES310,
     "image2DRect iimage2DRect uimage2DRect imageCubeArray iimageCubeArray uimageCubeArray image2DMS iimage2DMS "
     "uimage2DMS image2DMSArray iimage2DMSArray uimage2DMSArray "},

    {0, EVERY_VERSION,
     "asm class union enum typedef template this goto inline noinline public static extern external "
     "interface long short half fixed unsigned input output hvec2 hvec3 hvec4 fvec2 fvec3 "
     "fvec4 sampler3DRect sizeof cast namespace using "},
    {0, (DESKTOP & ~SINCE_420) | ES100, "packed "},
    {0, SINCE_130 | ES, "superp "},
    {0, SINCE_130 & ~SINCE_420, "row_major "},
    {0, MODERN, "common partition active filter "},
    {0, (SINCE_130 & ~SINCE_420) | ES300, "image1DShadow image2DShadow image1DArrayShadow image2DArrayShadow "},
    {0, SINCE_420 | SINCE_ES300, "resource "},
};

static Name *add_keyword(Parser *p, const char *text, int kind)
{
    Name *name = intern_text(&p->names, text);
    name->keyword = kind;
    name->keyword_in = EVERY_VERSION;
    return name;
}

void add_keywords(Parser *p)
{
    for (int i = 0; i < COUNT_OF(spellings); i++)
        add_keyword(p, spellings[i], TOKEN_INVARIANT + i);
    for (const Type *type = basic_types; type < basic_types + BASIC_TYPE_COUNT; type++)
        add_keyword(p, type->name, TOKEN_TYPE)->type = type;
    for (int n = 2; n <= 4; n++) {
        const char square[] = {'d', 'm', 'a', 't', (char)('0' + n), 'x', (char)('0' + n), '\0'};
        add_keyword(p, square + 1, TOKEN_TYPE)->type = plain_type(GLSL_FLOAT, n, n);
        add_keyword(p, square, TOKEN_TYPE)->type = plain_type(GLSL_DOUBLE, n, n);
    }

    for (int i = 0; i < COUNT_OF(rows); i++) {
        for (const char *word = rows[i].words, *space; (space = strchr(word, ' ')); word = space + 1) {
            Name *name = intern(&p->names, word, (int)(space - word));
            name->keyword_in = rows[i].keyword_in;
            name->reserved_in = rows[i].reserved_in;
        }
    }
}

const char *keyword_spelling(int kind)
{
    return spellings[kind - TOKEN_INVARIANT];
}

void explain_if_keyword(Parser *p, const Name *name, Location at)
{
    if (name->keyword_in)
        require_dialect(p, at, name->keyword_in, quoted(p, name->text));
}
