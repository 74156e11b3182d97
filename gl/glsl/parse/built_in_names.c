/* The built-in variables, constants and structures. Each is declared when a shader first names it. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

enum { VERTEX = 1 << GLSL_VERTEX, FRAGMENT = 1 << GLSL_FRAGMENT, BOTH = VERTEX | FRAGMENT };
enum { SINGLE = -1, UNSIZED = 0 };

typedef struct {
    const char *name; /* after gl_ */
    const char *type;
    int length;
    Storage storage;
    unsigned where;
    int slot; /* or a constant's value */
} BuiltInVariable;

#define CONSTANT(name, value)                           \
    {                                                   \
        name, "int", SINGLE, STORAGE_CONST, BOTH, value \
    }
#define ATTRIBUTE(name, type, slot)                               \
    {                                                             \
        name, type, SINGLE, STORAGE_ATTRIBUTE, VERTEX, 4 * (slot) \
    }
#define UNIFORM(name, type, length, state)               \
    {                                                    \
        name, type, length, STORAGE_UNIFORM, BOTH, state \
    }
#define MATRIX(name, length, state)                                                                        \
    UNIFORM(name, "mat4", length, state), UNIFORM(name "Inverse", "mat4", length, (state) + GLSL_INVERSE), \
        UNIFORM(name "Transpose", "mat4", length, (state) + GLSL_TRANSPOSE),                               \
        UNIFORM(name "InverseTranspose", "mat4", length, (state) + GLSL_INVERSE + GLSL_TRANSPOSE)
#define PLANES(name, state)                                              \
    UNIFORM(name "S", "vec4", GLSL_MAX_TEXTURE_COORDS, state),           \
        UNIFORM(name "T", "vec4", GLSL_MAX_TEXTURE_COORDS, (state) + 1), \
        UNIFORM(name "R", "vec4", GLSL_MAX_TEXTURE_COORDS, (state) + 2), \
        UNIFORM(name "Q", "vec4", GLSL_MAX_TEXTURE_COORDS, (state) + 3)

/* The outputs that are not varyings have plain storage. */
static const BuiltInVariable variables[] = {
    {"Position", "vec4", SINGLE, STORAGE_PLAIN, VERTEX, IR_OUTPUT_POSITION},
    {"PointSize", "float", SINGLE, STORAGE_PLAIN, VERTEX, IR_OUTPUT_POINT_SIZE},
    {"ClipVertex", "vec4", SINGLE, STORAGE_PLAIN, VERTEX, IR_OUTPUT_CLIP_VERTEX},
    {"FragColor", "vec4", SINGLE, STORAGE_PLAIN, FRAGMENT, IR_OUTPUT_COLOR},
    {"FragData", "vec4", GLSL_MAX_DRAW_BUFFERS, STORAGE_PLAIN, FRAGMENT, IR_OUTPUT_DATA},
    {"FragDepth", "float", SINGLE, STORAGE_PLAIN, FRAGMENT, IR_OUTPUT_DEPTH},

    {"FrontColor", "vec4", SINGLE, STORAGE_VARYING, VERTEX, 4 * VARYING_COLOR},
    {"FrontSecondaryColor", "vec4", SINGLE, STORAGE_VARYING, VERTEX, 4 * VARYING_SECONDARY_COLOR},
    {"BackColor", "vec4", SINGLE, STORAGE_VARYING, VERTEX, IR_OUTPUT_BACK_COLOR},
    {"BackSecondaryColor", "vec4", SINGLE, STORAGE_VARYING, VERTEX, IR_OUTPUT_BACK_COLOR + 4},
    {"TexCoord", "vec4", UNSIZED, STORAGE_VARYING, BOTH, 4 * VARYING_TEXCOORD},
    {"FogFragCoord", "float", SINGLE, STORAGE_VARYING, BOTH, 4 * VARYING_FOG_COORD},
    {"Color", "vec4", SINGLE, STORAGE_VARYING, FRAGMENT, 4 * VARYING_COLOR},
    {"SecondaryColor", "vec4", SINGLE, STORAGE_VARYING, FRAGMENT, 4 * VARYING_SECONDARY_COLOR},
    {"PointCoord", "vec2", SINGLE, STORAGE_VARYING, FRAGMENT, 4 * VARYING_POINT_COORD},
    {"FragCoord", "vec4", SINGLE, STORAGE_VARYING, FRAGMENT, IR_INPUT_FRAG_COORD},
    {"FrontFacing", "bool", SINGLE, STORAGE_VARYING, FRAGMENT, IR_INPUT_FRONT_FACING},

    ATTRIBUTE("Vertex", "vec4", ATTRIBUTE_POSITION),
    ATTRIBUTE("Normal", "vec3", ATTRIBUTE_NORMAL),
    ATTRIBUTE("Color", "vec4", ATTRIBUTE_COLOR),
    ATTRIBUTE("SecondaryColor", "vec4", ATTRIBUTE_SECONDARY_COLOR),
    ATTRIBUTE("FogCoord", "float", ATTRIBUTE_FOG_COORD),
    ATTRIBUTE("MultiTexCoord0", "vec4", ATTRIBUTE_TEXCOORD),
    ATTRIBUTE("MultiTexCoord1", "vec4", ATTRIBUTE_TEXCOORD + 1),
    ATTRIBUTE("MultiTexCoord2", "vec4", ATTRIBUTE_TEXCOORD + 2),
    ATTRIBUTE("MultiTexCoord3", "vec4", ATTRIBUTE_TEXCOORD + 3),
    ATTRIBUTE("MultiTexCoord4", "vec4", ATTRIBUTE_TEXCOORD + 4),
    ATTRIBUTE("MultiTexCoord5", "vec4", ATTRIBUTE_TEXCOORD + 5),
    ATTRIBUTE("MultiTexCoord6", "vec4", ATTRIBUTE_TEXCOORD + 6),
    ATTRIBUTE("MultiTexCoord7", "vec4", ATTRIBUTE_TEXCOORD + 7),

    MATRIX("ModelViewMatrix", SINGLE, GLSL_STATE_MODELVIEW),
    MATRIX("ProjectionMatrix", SINGLE, GLSL_STATE_PROJECTION),
    MATRIX("ModelViewProjectionMatrix", SINGLE, GLSL_STATE_MODELVIEW_PROJECTION),
    MATRIX("TextureMatrix", GLSL_MAX_TEXTURE_COORDS, GLSL_STATE_TEXTURE_MATRIX),
    UNIFORM("NormalMatrix", "mat3", SINGLE, GLSL_STATE_NORMAL_MATRIX),
    UNIFORM("NormalScale", "float", SINGLE, GLSL_STATE_NORMAL_SCALE),
    UNIFORM("DepthRange", "gl_DepthRangeParameters", SINGLE, GLSL_STATE_DEPTH_RANGE),
    UNIFORM("ClipPlane", "vec4", GLSL_MAX_CLIP_PLANES, GLSL_STATE_CLIP_PLANE),
    UNIFORM("Point", "gl_PointParameters", SINGLE, GLSL_STATE_POINT),
    UNIFORM("FrontMaterial", "gl_MaterialParameters", SINGLE, GLSL_STATE_FRONT_MATERIAL),
    UNIFORM("BackMaterial", "gl_MaterialParameters", SINGLE, GLSL_STATE_BACK_MATERIAL),
    UNIFORM("LightSource", "gl_LightSourceParameters", GLSL_MAX_LIGHTS, GLSL_STATE_LIGHT_SOURCE),
    UNIFORM("LightModel", "gl_LightModelParameters", SINGLE, GLSL_STATE_LIGHT_MODEL),
    UNIFORM("FrontLightModelProduct", "gl_LightModelProducts", SINGLE, GLSL_STATE_FRONT_LIGHT_MODEL_PRODUCT),
    UNIFORM("BackLightModelProduct", "gl_LightModelProducts", SINGLE, GLSL_STATE_BACK_LIGHT_MODEL_PRODUCT),
    UNIFORM("FrontLightProduct", "gl_LightProducts", GLSL_MAX_LIGHTS, GLSL_STATE_FRONT_LIGHT_PRODUCT),
    UNIFORM("BackLightProduct", "gl_LightProducts", GLSL_MAX_LIGHTS, GLSL_STATE_BACK_LIGHT_PRODUCT),
    UNIFORM("TextureEnvColor", "vec4", GLSL_MAX_TEXTURE_UNITS, GLSL_STATE_TEXTURE_ENV_COLOR),
    PLANES("EyePlane", GLSL_STATE_EYE_PLANE),
    PLANES("ObjectPlane", GLSL_STATE_OBJECT_PLANE),
    UNIFORM("Fog", "gl_FogParameters", SINGLE, GLSL_STATE_FOG),

    CONSTANT("MaxLights", GLSL_MAX_LIGHTS),
    CONSTANT("MaxClipPlanes", GLSL_MAX_CLIP_PLANES),
    CONSTANT("MaxTextureUnits", GLSL_MAX_TEXTURE_UNITS),
    CONSTANT("MaxTextureCoords", GLSL_MAX_TEXTURE_COORDS),
    CONSTANT("MaxVertexAttribs", GLSL_MAX_VERTEX_ATTRIBS),
    CONSTANT("MaxVertexUniformComponents", GLSL_MAX_UNIFORM_COMPONENTS),
    CONSTANT("MaxFragmentUniformComponents", GLSL_MAX_UNIFORM_COMPONENTS),
    CONSTANT("MaxVaryingFloats", GLSL_MAX_VARYING_FLOATS),
    CONSTANT("MaxVertexTextureImageUnits", GLSL_MAX_TEXTURE_IMAGE_UNITS),
    CONSTANT("MaxTextureImageUnits", GLSL_MAX_TEXTURE_IMAGE_UNITS),
    CONSTANT("MaxCombinedTextureImageUnits", GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS),
    CONSTANT("MaxDrawBuffers", GLSL_MAX_DRAW_BUFFERS),
};

/* A field is its number of floats, then its name. The layouts are those of state.h. */
static const struct {
    const char *name, *fields;
} structures[] = {
    {"DepthRangeParameters", "1near 1far 1diff "},
    {"PointParameters", "1size 1sizeMin 1sizeMax 1fadeThresholdSize 1distanceConstantAttenuation "
                        "1distanceLinearAttenuation 1distanceQuadraticAttenuation "},
    {"MaterialParameters", "4emission 4ambient 4diffuse 4specular 1shininess "},
    {"LightSourceParameters", "4ambient 4diffuse 4specular 4position 4halfVector 3spotDirection 1spotExponent "
                              "1spotCutoff 1spotCosCutoff 1constantAttenuation 1linearAttenuation "
                              "1quadraticAttenuation "},
    {"LightModelParameters", "4ambient "},
    {"LightModelProducts", "4sceneColor "},
    {"LightProducts", "4ambient 4diffuse 4specular "},
    {"FogParameters", "4color 1density 1start 1end 1scale "},
};

static const Type *make_structure(Parser *p, const Name *name, const char *text)
{
    LIST(Field) fields = {0};
    for (const char *space; (space = strchr(text, ' ')); text = space + 1) {
        Field field = {.name = intern(&p->names, text + 1, (int)(space - text - 1))->text,
                       .type = vector_type(GLSL_FLOAT, text[0] - '0')};
        APPEND(p->job, kept, fields, field);
    }
    return struct_type(p->job, NOWHERE, name->text, fields.items, fields.count);
}

static Variable *make_variable(Parser *p, const Name *name, const BuiltInVariable *row)
{
    Name *type_name = intern_text(&p->names, row->type);
    const Type *type = type_name->type ? type_name->type : find_symbol(p, type_name)->type;
    if (row->length != SINGLE)
        type = array_type(p->job, NOWHERE, type, row->length);

    Variable *variable = new_variable(p, name->text, type, row->storage);
    variable->is_global = variable->is_built_in = true;
    variable->slot = row->slot;
    if (row->storage == STORAGE_CONST)
        variable->initializer = make_scalar(p, NOWHERE, type, (Scalar)row->slot);
    APPEND(p->job, kept, p->unit->globals, variable);
    return variable;
}

void declare_built_in(Parser *p, Name *name)
{
    Symbol symbol = {.name = name};
    for (int i = 0; i < COUNT_OF(variables) && !symbol.variable; i++) {
        if (variables[i].where & 1U << p->stage && strcmp(variables[i].name, name->text + 3) == 0)
            symbol.variable = make_variable(p, name, &variables[i]);
    }
    for (int i = 0; i < COUNT_OF(structures) && !symbol.variable; i++) {
        if (strcmp(structures[i].name, name->text + 3) == 0)
            symbol.type = make_structure(p, name, structures[i].fields);
    }
    if (symbol.variable || symbol.type) {
        name->symbol = SCRATCH(p->job, Symbol, 1);
        *name->symbol = symbol;
    }
}
