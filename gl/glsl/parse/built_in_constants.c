/* The built-in constants. Each is declared when a shader first names it. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

typedef struct {
    const char *name; /* after gl_ */
    Dialect dialects;
    int value;
} Constant;

static const Constant integers[] = {
    {"MaxLights", COMPATIBILITY, GLSL_MAX_LIGHTS},
    {"MaxClipPlanes", COMPATIBILITY, GLSL_MAX_CLIP_PLANES},
    {"MaxTextureUnits", COMPATIBILITY, GLSL_MAX_TEXTURE_UNITS},
    {"MaxTextureCoords", COMPATIBILITY, GLSL_MAX_TEXTURE_COORDS},
    {"MaxVertexAttribs", EVERY_VERSION, GLSL_MAX_VERTEX_ATTRIBS},
    {"MaxDrawBuffers", EVERY_VERSION, GLSL_MAX_DRAW_BUFFERS},
    {"MaxClipDistances", SINCE_130 | APPLE_CLIP_DISTANCE, GLSL_MAX_CLIP_PLANES},
    {"MaxVertexTextureImageUnits", EVERY_VERSION, GLSL_MAX_TEXTURE_IMAGE_UNITS},
    {"MaxGeometryTextureImageUnits", WITH_GEOMETRY, GLSL_MAX_TEXTURE_IMAGE_UNITS},
    {"MaxTextureImageUnits", EVERY_VERSION, GLSL_MAX_TEXTURE_IMAGE_UNITS},
    {"MaxCombinedTextureImageUnits", EVERY_VERSION, GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS},
    {"MaxVertexUniformComponents", DESKTOP, GLSL_MAX_UNIFORM_COMPONENTS},
    {"MaxGeometryUniformComponents", WITH_GEOMETRY, GLSL_MAX_UNIFORM_COMPONENTS},
    {"MaxFragmentUniformComponents", DESKTOP, GLSL_MAX_UNIFORM_COMPONENTS},
    {"MaxVertexUniformVectors", ES | SINCE_410, GLSL_MAX_UNIFORM_COMPONENTS / 4},
    {"MaxFragmentUniformVectors", ES | SINCE_410, GLSL_MAX_UNIFORM_COMPONENTS / 4},
    {"MaxVaryingFloats", DESKTOP, GLSL_MAX_VARYING_FLOATS},
    {"MaxVaryingComponents", SINCE_130, GLSL_MAX_VARYING_FLOATS},
    {"MaxVaryingVectors", ES100 | SINCE_410, GLSL_MAX_VARYING_FLOATS / 4},
    {"MaxVertexOutputVectors", SINCE_ES300, GLSL_MAX_VARYING_FLOATS / 4},
    {"MaxFragmentInputVectors", SINCE_ES300, GLSL_MAX_VARYING_FLOATS / 4},
    {"MaxVertexOutputComponents", SINCE_150, GLSL_MAX_VARYING_FLOATS},
    {"MaxGeometryInputComponents", WITH_GEOMETRY, GLSL_MAX_VARYING_FLOATS},
    {"MaxGeometryOutputComponents", WITH_GEOMETRY, GLSL_MAX_VARYING_FLOATS},
    {"MaxGeometryVaryingComponents", SINCE_150, GLSL_MAX_VARYING_FLOATS},
    {"MaxFragmentInputComponents", SINCE_150, GLSL_MAX_VARYING_FLOATS},
    {"MaxGeometryOutputVertices", WITH_GEOMETRY, GLSL_MAX_GEOMETRY_OUTPUT_VERTICES},
    {"MaxGeometryTotalOutputComponents", WITH_GEOMETRY, GLSL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS},
    {"MinProgramTexelOffset", SINCE_ES300 | WITH_420PACK, GLSL_MIN_TEXEL_OFFSET},
    {"MaxProgramTexelOffset", SINCE_ES300 | WITH_420PACK, GLSL_MAX_TEXEL_OFFSET},
    {"MaxViewports", WITH_VIEWPORT_ARRAYS, GLSL_MAX_VIEWPORTS},
    {"MaxSamples", WITH_ES310_FEATURES & ~ES, GLSL_MAX_SAMPLES},
    {"MaxCullDistances", WITH_CULL_DISTANCE, GLSL_MAX_CULL_DISTANCES},
    {"MaxCombinedClipAndCullDistances", WITH_CULL_DISTANCE, GLSL_MAX_CULL_DISTANCES},
    {"MaxTransformFeedbackBuffers", WITH_ENHANCED_LAYOUTS, GLSL_MAX_FEEDBACK_BUFFERS},
    {"MaxTransformFeedbackInterleavedComponents", WITH_ENHANCED_LAYOUTS, GLSL_MAX_FEEDBACK_INTERLEAVED_COMPONENTS},

    {"MaxTessControlInputComponents", WITH_TESSELLATION, GLSL_MAX_VARYING_FLOATS},
    {"MaxTessControlOutputComponents", WITH_TESSELLATION, GLSL_MAX_VARYING_FLOATS},
    {"MaxTessControlTextureImageUnits", WITH_TESSELLATION, GLSL_MAX_TEXTURE_IMAGE_UNITS},
    {"MaxTessControlUniformComponents", WITH_TESSELLATION, GLSL_MAX_UNIFORM_COMPONENTS},
    {"MaxTessEvaluationInputComponents", WITH_TESSELLATION, GLSL_MAX_VARYING_FLOATS},
    {"MaxTessEvaluationOutputComponents", WITH_TESSELLATION, GLSL_MAX_VARYING_FLOATS},
    {"MaxTessEvaluationTextureImageUnits", WITH_TESSELLATION, GLSL_MAX_TEXTURE_IMAGE_UNITS},
    {"MaxTessEvaluationUniformComponents", WITH_TESSELLATION, GLSL_MAX_UNIFORM_COMPONENTS},
    {"MaxTessControlTotalOutputComponents", WITH_TESSELLATION, GLSL_MAX_TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS},
    {"MaxTessPatchComponents", WITH_TESSELLATION, GLSL_MAX_TESS_PATCH_COMPONENTS},
    {"MaxPatchVertices", WITH_TESSELLATION, GLSL_MAX_PATCH_VERTICES},
    {"MaxTessGenLevel", WITH_TESSELLATION, GLSL_MAX_TESS_GEN_LEVEL},

    {"MaxComputeUniformComponents", WITH_COMPUTE, GLSL_MAX_UNIFORM_COMPONENTS},
    {"MaxComputeTextureImageUnits", WITH_COMPUTE, GLSL_MAX_TEXTURE_IMAGE_UNITS},
    {"MaxComputeImageUniforms", WITH_COMPUTE, GLSL_MAX_IMAGE_UNIFORMS},
    {"MaxComputeAtomicCounters", WITH_COMPUTE, GLSL_MAX_ATOMIC_COUNTERS},
    {"MaxComputeAtomicCounterBuffers", WITH_COMPUTE, GLSL_MAX_ATOMIC_COUNTER_BINDINGS},

    {"MaxImageUnits", WITH_IMAGES, GLSL_MAX_IMAGE_UNITS},
    {"MaxImageSamples", WITH_IMAGES & ~ES, GLSL_MAX_IMAGE_SAMPLES},
    {"MaxVertexImageUniforms", WITH_IMAGES, GLSL_MAX_IMAGE_UNIFORMS},
    {"MaxTessControlImageUniforms", WITH_IMAGES & ~ES, GLSL_MAX_IMAGE_UNIFORMS},
    {"MaxTessEvaluationImageUniforms", WITH_IMAGES & ~ES, GLSL_MAX_IMAGE_UNIFORMS},
    {"MaxGeometryImageUniforms", (WITH_IMAGES & ~ES) | OES_GEOMETRY_SHADER, GLSL_MAX_IMAGE_UNIFORMS},
    {"MaxFragmentImageUniforms", WITH_IMAGES, GLSL_MAX_IMAGE_UNIFORMS},
    {"MaxCombinedImageUniforms", WITH_IMAGES, GLSL_MAX_COMBINED_IMAGE_UNIFORMS},
    {"MaxCombinedImageUnitsAndFragmentOutputs", WITH_IMAGES & ~ES, GLSL_MAX_COMBINED_OUTPUT_RESOURCES},
    {"MaxCombinedShaderOutputResources", SINCE_430 | WITH_ES310_FEATURES, GLSL_MAX_COMBINED_OUTPUT_RESOURCES},

    {"MaxVertexAtomicCounters", WITH_ATOMIC_COUNTERS, GLSL_MAX_ATOMIC_COUNTERS},
    {"MaxTessControlAtomicCounters", WITH_ATOMIC_COUNTERS & ~ES, GLSL_MAX_ATOMIC_COUNTERS},
    {"MaxTessEvaluationAtomicCounters", WITH_ATOMIC_COUNTERS & ~ES, GLSL_MAX_ATOMIC_COUNTERS},
    {"MaxGeometryAtomicCounters", (WITH_ATOMIC_COUNTERS & ~ES) | OES_GEOMETRY_SHADER, GLSL_MAX_ATOMIC_COUNTERS},
    {"MaxFragmentAtomicCounters", WITH_ATOMIC_COUNTERS, GLSL_MAX_ATOMIC_COUNTERS},
    {"MaxCombinedAtomicCounters", WITH_ATOMIC_COUNTERS, GLSL_MAX_ATOMIC_COUNTERS},
    {"MaxVertexAtomicCounterBuffers", WITH_ATOMIC_COUNTERS, GLSL_MAX_ATOMIC_COUNTER_BINDINGS},
    {"MaxTessControlAtomicCounterBuffers", WITH_ATOMIC_COUNTERS & ~ES, GLSL_MAX_ATOMIC_COUNTER_BINDINGS},
    {"MaxTessEvaluationAtomicCounterBuffers", WITH_ATOMIC_COUNTERS & ~ES, GLSL_MAX_ATOMIC_COUNTER_BINDINGS},
    {"MaxGeometryAtomicCounterBuffers", (WITH_ATOMIC_COUNTERS & ~ES) | OES_GEOMETRY_SHADER,
     GLSL_MAX_ATOMIC_COUNTER_BINDINGS},
    {"MaxFragmentAtomicCounterBuffers", WITH_ATOMIC_COUNTERS, GLSL_MAX_ATOMIC_COUNTER_BINDINGS},
    {"MaxCombinedAtomicCounterBuffers", WITH_ATOMIC_COUNTERS, GLSL_MAX_ATOMIC_COUNTER_BINDINGS},
    {"MaxAtomicCounterBindings", WITH_ATOMIC_COUNTERS, GLSL_MAX_ATOMIC_COUNTER_BINDINGS},
    {"MaxAtomicCounterBufferSize", WITH_ATOMIC_COUNTERS, GLSL_MAX_ATOMIC_COUNTER_BUFFER_BYTES},
};

/* Each is an ivec3, with the same value for each axis. */
static const Constant vectors[] = {
    {"MaxComputeWorkGroupCount", WITH_COMPUTE, GLSL_MAX_WORK_GROUP_COUNT},
    {"MaxComputeWorkGroupSize", WITH_COMPUTE, GLSL_MAX_WORK_GROUP_SIZE},
};

static const Constant *find_constant(const Constant *rows, int count, const Name *name)
{
    for (int i = 0; i < count && strncmp(name->text, "gl_", 3) == 0; i++) {
        if (strcmp(rows[i].name, name->text + 3) == 0)
            return &rows[i];
    }
    return NULL;
}

static void declare_constant(Parser *p, Name *name, const Type *type, const int *values)
{
    Scalar *kept = KEEP(p->job, Scalar, type->size);
    memcpy(kept, values, sizeof *kept * (size_t)type->size);
    Variable *variable = new_variable(p, name->text, type, STORAGE_CONST);
    variable->initializer = make_constant(p, NOWHERE, type, kept);
    declare_built_in_symbol(p, name)->variable = variable;
}

static bool is_work_group_size(const Parser *p, const Name *name)
{
    return p->stage == GLSL_COMPUTE && strcmp(name->text, "gl_WorkGroupSize") == 0;
}

void declare_built_in_constant(Parser *p, Name *name)
{
    const Constant *row = find_constant(integers, COUNT_OF(integers), name);
    if (row && speaks(p, row->dialects))
        declare_constant(p, name, INT_TYPE, &row->value);
    row = find_constant(vectors, COUNT_OF(vectors), name);
    if (row && speaks(p, row->dialects))
        declare_constant(p, name, vector_type(GLSL_INT, 3), (int[]){row->value, row->value, row->value});
    const Layout *layout = &p->unit->input_layout;
    if (is_work_group_size(p, name) && has_layout(layout, LAYOUT_LOCAL_SIZE_X))
        declare_constant(p, name, vector_type(GLSL_UINT, 3), &layout->value[LAYOUT_LOCAL_SIZE_X]);
}

void explain_if_constant(Parser *p, const Name *name, Location at)
{
    const Constant *row = find_constant(integers, COUNT_OF(integers), name);
    if (row || (row = find_constant(vectors, COUNT_OF(vectors), name)))
        require_dialect(p, at, row->dialects, quoted(p, name->text));
    if (is_work_group_size(p, name))
        FAIL(p, at, "gl_WorkGroupSize is used before a layout gives the local size");
}
