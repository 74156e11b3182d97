/* The built-in variables and structures. Each is declared when a shader first names it. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

enum { SINGLE = 0, BEFORE_FRAGMENT = IN_VERTEX | IN_TESSELLATION | IN_GEOMETRY };

#define DRAW_PARAMETER(name, component)                                            \
    {                                                                              \
        name, "int", SINGLE, STORAGE_INPUT, IN_VERTEX, ARB_SHADER_DRAW_PARAMETERS, \
            4 * ATTRIBUTE_DRAW_PARAMETERS + (component), 0                         \
    }
#define ATTRIBUTE(name, type, dialects, slot)                                 \
    {                                                                         \
        name, type, SINGLE, STORAGE_INPUT, IN_VERTEX, dialects, 4 * (slot), 0 \
    }
#define PER_VERTEX(name, type, length, dialects, slot, flags)                                              \
    {                                                                                                      \
        name, type, length, STORAGE_OUTPUT, BEFORE_FRAGMENT, dialects, 4 * (slot), IS_PER_VERTEX | (flags) \
    }
#define COMPUTE_INPUT(name, type, input)                                      \
    {                                                                         \
        name, type, SINGLE, STORAGE_INPUT, IN_COMPUTE, WITH_COMPUTE, input, 0 \
    }
#define TESS_LEVELS(name, length, slot)                                                                   \
    {name, "float", length, STORAGE_OUTPUT, IN_TESS_CONTROL, WITH_TESSELLATION, 4 * (slot), IS_PATCH},    \
    {                                                                                                     \
        name, "float", length, STORAGE_INPUT, IN_TESS_EVALUATION, WITH_TESSELLATION, 4 * (slot), IS_PATCH \
    }
#define VARYING(name, type, length, dialects, slot, flags)                          \
    {                                                                               \
        name, type, length, STORAGE_INPUT, IN_FRAGMENT, dialects, 4 * (slot), flags \
    }
#define UNIFORM(name, type, length, state)                                         \
    {                                                                              \
        name, type, length, STORAGE_UNIFORM, IN_ANY_STAGE, COMPATIBILITY, state, 0 \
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

static const BuiltInVariable variables[] = {
    PER_VERTEX("Position", "vec4", SINGLE, EVERY_VERSION, OUTPUT_POSITION, 0),
    {"PointSize", "float", SINGLE, STORAGE_OUTPUT, IN_GEOMETRY, DESKTOP | OES_GEOMETRY_POINT_SIZE,
     4 * OUTPUT_POINT_SIZE, IS_PER_VERTEX},
    PER_VERTEX("PointSize", "float", SINGLE, EVERY_VERSION, OUTPUT_POINT_SIZE, 0),
    PER_VERTEX("ClipDistance", "float", -GLSL_MAX_CLIP_PLANES, SINCE_130 | APPLE_CLIP_DISTANCE, VARYING_CLIP_DISTANCE,
               0),
    PER_VERTEX("CullDistance", "float", -GLSL_MAX_CULL_DISTANCES, WITH_CULL_DISTANCE, VARYING_CULL_DISTANCE, 0),
    PER_VERTEX("ClipVertex", "vec4", SINGLE, COMPATIBILITY, OUTPUT_CLIP_VERTEX, 0),
    PER_VERTEX("FrontColor", "vec4", SINGLE, COMPATIBILITY, VARYING_COLOR, IS_COLOR),
    PER_VERTEX("FrontSecondaryColor", "vec4", SINGLE, COMPATIBILITY, VARYING_SECONDARY_COLOR, IS_COLOR),
    PER_VERTEX("BackColor", "vec4", SINGLE, COMPATIBILITY, OUTPUT_BACK_COLOR, IS_COLOR),
    PER_VERTEX("BackSecondaryColor", "vec4", SINGLE, COMPATIBILITY, OUTPUT_BACK_COLOR + 1, IS_COLOR),
    PER_VERTEX("TexCoord", "vec4", -GLSL_MAX_TEXTURE_COORDS, COMPATIBILITY, VARYING_TEXCOORD, 0),
    PER_VERTEX("FogFragCoord", "float", SINGLE, COMPATIBILITY, VARYING_FOG_COORD, 0),

    {"PatchVerticesIn", "int", SINGLE, STORAGE_INPUT, IN_TESSELLATION, WITH_TESSELLATION, INPUT_PATCH_VERTICES, 0},
    {"PrimitiveID", "int", SINGLE, STORAGE_INPUT, IN_TESSELLATION, WITH_TESSELLATION, INPUT_PRIMITIVE_ID, 0},
    {"InvocationID", "int", SINGLE, STORAGE_INPUT, IN_TESS_CONTROL, WITH_TESSELLATION, INPUT_INVOCATION_ID, 0},
    {"TessCoord", "vec3", SINGLE, STORAGE_INPUT, IN_TESS_EVALUATION, WITH_TESSELLATION, INPUT_TESSELLATION_COORD, 0},
    TESS_LEVELS("TessLevelOuter", 4, PATCH_OUTER_LEVELS),
    TESS_LEVELS("TessLevelInner", 2, PATCH_INNER_LEVELS),

    {"InvocationID", "int", SINGLE, STORAGE_INPUT, IN_GEOMETRY, WITH_INVOCATIONS, INPUT_INVOCATION_ID, 0},
    {"PrimitiveIDIn", "int", SINGLE, STORAGE_INPUT, IN_GEOMETRY, WITH_GEOMETRY, INPUT_PRIMITIVE_ID, 0},
    {"PrimitiveID", "int", SINGLE, STORAGE_OUTPUT, IN_GEOMETRY, WITH_GEOMETRY, 4 * VARYING_PRIMITIVE_ID, 0},
    {"Layer", "int", SINGLE, STORAGE_OUTPUT, IN_GEOMETRY, WITH_GEOMETRY, 4 * VARYING_LAYER, 0},
    {"ViewportIndex", "int", SINGLE, STORAGE_OUTPUT, IN_GEOMETRY, WITH_VIEWPORT_ARRAYS, 4 * VARYING_VIEWPORT_INDEX, 0},

    {"FragCoord", "vec4", SINGLE, STORAGE_INPUT, IN_FRAGMENT, EVERY_VERSION, IR_INPUT_FRAG_COORD, 0},
    {"FrontFacing", "bool", SINGLE, STORAGE_INPUT, IN_FRAGMENT, EVERY_VERSION, IR_INPUT_FRONT_FACING, 0},
    {"SampleID", "int", SINGLE, STORAGE_INPUT, IN_FRAGMENT, WITH_SAMPLE_SHADING, IR_INPUT_SAMPLE_ID, 0},
    {"SamplePosition", "vec2", SINGLE, STORAGE_INPUT, IN_FRAGMENT, WITH_SAMPLE_SHADING, IR_INPUT_SAMPLE_POSITION, 0},
    {"SampleMaskIn", "int", 1, STORAGE_INPUT, IN_FRAGMENT, WITH_GPU_SHADER5, IR_INPUT_SAMPLE_MASK, 0},
    {"HelperInvocation", "bool", SINGLE, STORAGE_INPUT, IN_FRAGMENT, WITH_ES310_FEATURES, IR_INPUT_SAMPLE_MASK, 0},
    {"NumSamples", "int", SINGLE, STORAGE_UNIFORM, IN_FRAGMENT, WITH_SAMPLE_SHADING, GLSL_STATE_TARGET_SAMPLES, 0},
    VARYING("PointCoord", "vec2", SINGLE, EVERY_VERSION, VARYING_POINT_COORD, 0),
    VARYING("PrimitiveID", "int", SINGLE, WITH_GEOMETRY, VARYING_PRIMITIVE_ID, 0),
    VARYING("ClipDistance", "float", -GLSL_MAX_CLIP_PLANES, SINCE_130, VARYING_CLIP_DISTANCE, 0),
    VARYING("CullDistance", "float", -GLSL_MAX_CULL_DISTANCES, WITH_CULL_DISTANCE, VARYING_CULL_DISTANCE, 0),
    VARYING("Layer", "int", SINGLE, WITH_FRAGMENT_LAYER | OES_GEOMETRY_SHADER, VARYING_LAYER, 0),
    VARYING("ViewportIndex", "int", SINGLE, WITH_FRAGMENT_LAYER, VARYING_VIEWPORT_INDEX, 0),
    VARYING("Color", "vec4", SINGLE, COMPATIBILITY, VARYING_COLOR, IS_COLOR),
    VARYING("SecondaryColor", "vec4", SINGLE, COMPATIBILITY, VARYING_SECONDARY_COLOR, IS_COLOR),
    VARYING("TexCoord", "vec4", -GLSL_MAX_TEXTURE_COORDS, COMPATIBILITY, VARYING_TEXCOORD, 0),
    VARYING("FogFragCoord", "float", SINGLE, COMPATIBILITY, VARYING_FOG_COORD, 0),

    {"FragColor", "vec4", SINGLE, STORAGE_OUTPUT, IN_FRAGMENT, DESKTOP | ES100, IR_OUTPUT_COLOR, 0},
    {"FragData", "vec4", GLSL_MAX_DRAW_BUFFERS, STORAGE_OUTPUT, IN_FRAGMENT, DESKTOP | ES100, IR_OUTPUT_DATA, 0},
    {"FragDepth", "float", SINGLE, STORAGE_OUTPUT, IN_FRAGMENT, DESKTOP | SINCE_ES300, IR_OUTPUT_DEPTH, 0},
    {"SampleMask", "int", 1, STORAGE_OUTPUT, IN_FRAGMENT, WITH_SAMPLE_SHADING, IR_OUTPUT_KEPT_SAMPLES, 0},
    {"FragDepthEXT", "float", SINGLE, STORAGE_OUTPUT, IN_FRAGMENT, EXT_FRAG_DEPTH, IR_OUTPUT_DEPTH, 0},

    COMPUTE_INPUT("NumWorkGroups", "uvec3", IR_INPUT_GROUP_COUNT),
    COMPUTE_INPUT("WorkGroupID", "uvec3", IR_INPUT_GROUP_ID),
    COMPUTE_INPUT("LocalInvocationID", "uvec3", IR_INPUT_LOCAL_ID),
    COMPUTE_INPUT("LocalInvocationIndex", "uint", IR_INPUT_LOCAL_INDEX),
    COMPUTE_INPUT("GlobalInvocationID", "uvec3", IR_COMPUTE_INPUTS), /* lowering works it out */

    ATTRIBUTE("VertexID", "int", MODERN, ATTRIBUTE_VERTEX_ID),
    ATTRIBUTE("InstanceID", "int", SINCE_140 | SINCE_ES300 | ARB_DRAW_INSTANCED, ATTRIBUTE_INSTANCE_ID),
    ATTRIBUTE("InstanceIDARB", "int", ARB_DRAW_INSTANCED, ATTRIBUTE_INSTANCE_ID),
    ATTRIBUTE("InstanceIDEXT", "int", EXT_DRAW_INSTANCED, ATTRIBUTE_INSTANCE_ID),
    DRAW_PARAMETER("BaseVertexARB", 0),
    DRAW_PARAMETER("BaseInstanceARB", 1),
    DRAW_PARAMETER("DrawIDARB", 2),
    ATTRIBUTE("Vertex", "vec4", COMPATIBILITY, ATTRIBUTE_POSITION),
    ATTRIBUTE("Normal", "vec3", COMPATIBILITY, ATTRIBUTE_NORMAL),
    ATTRIBUTE("Color", "vec4", COMPATIBILITY, ATTRIBUTE_COLOR),
    ATTRIBUTE("SecondaryColor", "vec4", COMPATIBILITY, ATTRIBUTE_SECONDARY_COLOR),
    ATTRIBUTE("FogCoord", "float", COMPATIBILITY, ATTRIBUTE_FOG_COORD),
    ATTRIBUTE("MultiTexCoord0", "vec4", COMPATIBILITY, ATTRIBUTE_TEXCOORD),
    ATTRIBUTE("MultiTexCoord1", "vec4", COMPATIBILITY, ATTRIBUTE_TEXCOORD + 1),
    ATTRIBUTE("MultiTexCoord2", "vec4", COMPATIBILITY, ATTRIBUTE_TEXCOORD + 2),
    ATTRIBUTE("MultiTexCoord3", "vec4", COMPATIBILITY, ATTRIBUTE_TEXCOORD + 3),
    ATTRIBUTE("MultiTexCoord4", "vec4", COMPATIBILITY, ATTRIBUTE_TEXCOORD + 4),
    ATTRIBUTE("MultiTexCoord5", "vec4", COMPATIBILITY, ATTRIBUTE_TEXCOORD + 5),
    ATTRIBUTE("MultiTexCoord6", "vec4", COMPATIBILITY, ATTRIBUTE_TEXCOORD + 6),
    ATTRIBUTE("MultiTexCoord7", "vec4", COMPATIBILITY, ATTRIBUTE_TEXCOORD + 7),

    {"DepthRange", "gl_DepthRangeParameters", SINGLE, STORAGE_UNIFORM, IN_ANY_STAGE, EVERY_VERSION,
     GLSL_STATE_DEPTH_RANGE, 0},
    MATRIX("ModelViewMatrix", SINGLE, GLSL_STATE_MODELVIEW),
    MATRIX("ProjectionMatrix", SINGLE, GLSL_STATE_PROJECTION),
    MATRIX("ModelViewProjectionMatrix", SINGLE, GLSL_STATE_MODELVIEW_PROJECTION),
    MATRIX("TextureMatrix", GLSL_MAX_TEXTURE_COORDS, GLSL_STATE_TEXTURE_MATRIX),
    UNIFORM("NormalMatrix", "mat3", SINGLE, GLSL_STATE_NORMAL_MATRIX),
    UNIFORM("NormalScale", "float", SINGLE, GLSL_STATE_NORMAL_SCALE),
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
};

/* A field is its number of floats, then its name. The layouts are those of state.h. */
static const struct {
    const char *name;
    Dialect dialects;
    const char *fields;
} structures[] = {
    {"DepthRangeParameters", EVERY_VERSION, "1near 1far 1diff "},
    {"PointParameters", COMPATIBILITY,
     "1size 1sizeMin 1sizeMax 1fadeThresholdSize 1distanceConstantAttenuation "
     "1distanceLinearAttenuation 1distanceQuadraticAttenuation "},
    {"MaterialParameters", COMPATIBILITY, "4emission 4ambient 4diffuse 4specular 1shininess "},
    {"LightSourceParameters", COMPATIBILITY,
     "4ambient 4diffuse 4specular 4position 4halfVector 3spotDirection 1spotExponent "
     "1spotCutoff 1spotCosCutoff 1constantAttenuation 1linearAttenuation "
     "1quadraticAttenuation "},
    {"LightModelParameters", COMPATIBILITY, "4ambient "},
    {"LightModelProducts", COMPATIBILITY, "4sceneColor "},
    {"LightProducts", COMPATIBILITY, "4ambient 4diffuse 4specular "},
    {"FogParameters", COMPATIBILITY, "4color 1density 1start 1end 1scale "},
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

const Type *type_of_built_in(Parser *p, const BuiltInVariable *row)
{
    Name *type_name = intern_text(&p->names, row->type);
    const Type *type = type_name->type ? type_name->type : find_symbol(p, type_name)->type;
    return row->length == SINGLE ? type : array_type(p->job, NOWHERE, type, max_int(row->length, 0));
}

static Variable *make_variable(Parser *p, const Name *name, const BuiltInVariable *row, Storage storage)
{
    Variable *variable = new_variable(p, name->text, type_of_built_in(p, row), storage);
    variable->is_global = true;
    variable->built_in = row;
    variable->qualifiers.is_patch = row->flags & IS_PATCH;
    APPEND(p->job, kept, p->unit->globals, variable);
    return variable;
}

/* The row for this stage, whatever its dialects. */
static const BuiltInVariable *find_row(const Parser *p, const Name *name)
{
    for (int i = 0; i < COUNT_OF(variables) && strncmp(name->text, "gl_", 3) == 0; i++) {
        if (variables[i].stages >> p->stage & 1 && strcmp(variables[i].name, name->text + 3) == 0)
            return &variables[i];
    }
    return NULL;
}

const BuiltInVariable *find_built_in_member(Parser *p, const Name *name)
{
    const BuiltInVariable *row = find_row(p, name);
    if (!row || !speaks(p, row->dialects))
        return NULL;
    bool is_per_fragment = row->storage == STORAGE_INPUT && row->dialects == COMPATIBILITY;
    return (p->stage == GLSL_FRAGMENT ? is_per_fragment : row->flags & IS_PER_VERTEX) ? row : NULL;
}

Variable *add_per_vertex_member(Parser *p, Block *block, const Name *name)
{
    const BuiltInVariable *row = find_built_in_member(p, name);
    if (!row)
        return NULL;
    Variable *member = make_variable(p, name, row, block->storage);
    member->block = block;
    APPEND(p->job, kept, block->members, member);
    return member;
}

static Block *make_vertex_block(Parser *p, const Name *name, Storage storage)
{
    Block *block = new_block(p, "gl_PerVertex", storage);
    block->instance = name->text;
    block->length = declared_vertex_count(p, storage);
    block->is_open = true;
    return block;
}

/* A member of gl_PerVertex has no name of its own in a block that is redeclared without it, or in gl_out. */
static bool is_hidden(const Parser *p, const BuiltInVariable *row)
{
    return row->flags & IS_PER_VERTEX && (p->has_own_per_vertex || p->stage == GLSL_TESS_CONTROL);
}

void declare_built_in(Parser *p, Name *name)
{
    const BuiltInVariable *row = find_row(p, name);
    if (row && speaks(p, row->dialects) && !is_hidden(p, row))
        declare_built_in_symbol(p, name)->variable = make_variable(p, name, row, row->storage);
    for (Storage storage = STORAGE_INPUT; storage <= STORAGE_OUTPUT; storage++) {
        if (is_per_vertex(p->stage, storage, false) &&
            strcmp(name->text, storage == STORAGE_INPUT ? "gl_in" : "gl_out") == 0)
            declare_built_in_symbol(p, name)->block = make_vertex_block(p, name, storage);
    }
    declare_built_in_constant(p, name);
    for (int i = 0; i < COUNT_OF(structures); i++) {
        if (speaks(p, structures[i].dialects) && strcmp(structures[i].name, name->text + 3) == 0)
            declare_built_in_symbol(p, name)->type = make_structure(p, name, structures[i].fields);
    }
}

void explain_if_built_in(Parser *p, const Name *name, Location at)
{
    const BuiltInVariable *row = find_row(p, name);
    if (!row)
        return;
    require_dialect(p, at, row->dialects, quoted(p, name->text));
    if (p->stage == GLSL_TESS_CONTROL)
        FAIL(p, at, "in a tessellation control shader, `%s' is a member of gl_out", name->text);
    FAIL(p, at, "`%s' was left out when gl_PerVertex was redeclared", name->text);
}
