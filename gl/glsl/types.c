#include "gl/glsl/types.h"

#include <string.h>

#define PLAIN(spelling, kind, columns, rows, gl_type)                                            \
    {                                                                                            \
        .name = (spelling), .shape = {kind, columns, rows, gl_type, SHAPE_1D, false, GLSL_VOID}, \
        .size = (columns) * (rows) * ((kind) == GLSL_DOUBLE ? 2 : 1), .kinds = 1 << (kind)       \
    }
#define OPAQUE(spelling, kind, target, shadow, texel, gl_type)                                        \
    {                                                                                                 \
        .name = (spelling), .shape = {kind, 1, 1, gl_type, SHAPE_##target, shadow, texel}, .size = 1, \
        .kinds = 1 << (kind)                                                                          \
    }
#define SAMPLER(spelling, ...) OPAQUE(spelling, GLSL_SAMPLER, __VA_ARGS__)
#define SAMPLERS(spelling, target, of_floats, of_ints, of_uints)                                                      \
    SAMPLER(spelling, target, false, GLSL_FLOAT, of_floats), SAMPLER("i" spelling, target, false, GLSL_INT, of_ints), \
        SAMPLER("u" spelling, target, false, GLSL_UINT, of_uints)
#define SHADOW(spelling, target, gl_type) SAMPLER(spelling, target, true, GLSL_FLOAT, gl_type)
#define IMAGES(spelling, target, of_floats)                                                     \
    OPAQUE(spelling, GLSL_IMAGE, target, false, GLSL_FLOAT, of_floats),                         \
        OPAQUE("i" spelling, GLSL_IMAGE, target, false, GLSL_INT, (of_floats) + IMAGE_TARGETS), \
        OPAQUE("u" spelling, GLSL_IMAGE, target, false, GLSL_UINT, (of_floats) + 2 * IMAGE_TARGETS)

enum { FIRST_MATRIX = 21, MATRIX_SHAPES = 9, IMAGE_TARGETS = 11 };

/* The numbers are OpenGL's enumerants for the types. */
const Type basic_types[BASIC_TYPE_COUNT] = {
    PLAIN("void", GLSL_VOID, 0, 0, 0),
    PLAIN("float", GLSL_FLOAT, 1, 1, 0x1406),
    PLAIN("vec2", GLSL_FLOAT, 1, 2, 0x8B50),
    PLAIN("vec3", GLSL_FLOAT, 1, 3, 0x8B51),
    PLAIN("vec4", GLSL_FLOAT, 1, 4, 0x8B52),
    PLAIN("int", GLSL_INT, 1, 1, 0x1404),
    PLAIN("ivec2", GLSL_INT, 1, 2, 0x8B53),
    PLAIN("ivec3", GLSL_INT, 1, 3, 0x8B54),
    PLAIN("ivec4", GLSL_INT, 1, 4, 0x8B55),
    PLAIN("uint", GLSL_UINT, 1, 1, 0x1405),
    PLAIN("uvec2", GLSL_UINT, 1, 2, 0x8DC6),
    PLAIN("uvec3", GLSL_UINT, 1, 3, 0x8DC7),
    PLAIN("uvec4", GLSL_UINT, 1, 4, 0x8DC8),
    PLAIN("bool", GLSL_BOOL, 1, 1, 0x8B56),
    PLAIN("bvec2", GLSL_BOOL, 1, 2, 0x8B57),
    PLAIN("bvec3", GLSL_BOOL, 1, 3, 0x8B58),
    PLAIN("bvec4", GLSL_BOOL, 1, 4, 0x8B59),
    PLAIN("double", GLSL_DOUBLE, 1, 1, 0x140A),
    PLAIN("dvec2", GLSL_DOUBLE, 1, 2, 0x8FFC),
    PLAIN("dvec3", GLSL_DOUBLE, 1, 3, 0x8FFD),
    PLAIN("dvec4", GLSL_DOUBLE, 1, 4, 0x8FFE),
    [FIRST_MATRIX] = PLAIN("mat2", GLSL_FLOAT, 2, 2, 0x8B5A),
    PLAIN("mat2x3", GLSL_FLOAT, 2, 3, 0x8B65),
    PLAIN("mat2x4", GLSL_FLOAT, 2, 4, 0x8B66),
    PLAIN("mat3x2", GLSL_FLOAT, 3, 2, 0x8B67),
    PLAIN("mat3", GLSL_FLOAT, 3, 3, 0x8B5B),
    PLAIN("mat3x4", GLSL_FLOAT, 3, 4, 0x8B68),
    PLAIN("mat4x2", GLSL_FLOAT, 4, 2, 0x8B69),
    PLAIN("mat4x3", GLSL_FLOAT, 4, 3, 0x8B6A),
    PLAIN("mat4", GLSL_FLOAT, 4, 4, 0x8B5C),
    PLAIN("dmat2", GLSL_DOUBLE, 2, 2, 0x8F46),
    PLAIN("dmat2x3", GLSL_DOUBLE, 2, 3, 0x8F49),
    PLAIN("dmat2x4", GLSL_DOUBLE, 2, 4, 0x8F4A),
    PLAIN("dmat3x2", GLSL_DOUBLE, 3, 2, 0x8F4B),
    PLAIN("dmat3", GLSL_DOUBLE, 3, 3, 0x8F47),
    PLAIN("dmat3x4", GLSL_DOUBLE, 3, 4, 0x8F4C),
    PLAIN("dmat4x2", GLSL_DOUBLE, 4, 2, 0x8F4D),
    PLAIN("dmat4x3", GLSL_DOUBLE, 4, 3, 0x8F4E),
    PLAIN("dmat4", GLSL_DOUBLE, 4, 4, 0x8F48),
    SAMPLERS("sampler1D", 1D, 0x8B5D, 0x8DC9, 0x8DD1),
    SAMPLERS("sampler2D", 2D, 0x8B5E, 0x8DCA, 0x8DD2),
    SAMPLERS("sampler3D", 3D, 0x8B5F, 0x8DCB, 0x8DD3),
    SAMPLERS("samplerCube", CUBE, 0x8B60, 0x8DCC, 0x8DD4),
    SAMPLERS("sampler2DRect", RECTANGLE, 0x8B63, 0x8DCD, 0x8DD5),
    SAMPLERS("sampler1DArray", 1D_ARRAY, 0x8DC0, 0x8DCE, 0x8DD6),
    SAMPLERS("sampler2DArray", 2D_ARRAY, 0x8DC1, 0x8DCF, 0x8DD7),
    SAMPLERS("samplerCubeArray", CUBE_ARRAY, 0x900C, 0x900E, 0x900F),
    SAMPLERS("samplerBuffer", BUFFER, 0x8DC2, 0x8DD0, 0x8DD8),
    SAMPLERS("sampler2DMS", MULTISAMPLE, 0x9108, 0x9109, 0x910A),
    SAMPLERS("sampler2DMSArray", MULTISAMPLE_ARRAY, 0x910B, 0x910C, 0x910D),
    SHADOW("sampler1DShadow", 1D, 0x8B61),
    SHADOW("sampler2DShadow", 2D, 0x8B62),
    SHADOW("samplerCubeShadow", CUBE, 0x8DC5),
    SHADOW("sampler2DRectShadow", RECTANGLE, 0x8B64),
    SHADOW("sampler1DArrayShadow", 1D_ARRAY, 0x8DC3),
    SHADOW("sampler2DArrayShadow", 2D_ARRAY, 0x8DC4),
    SHADOW("samplerCubeArrayShadow", CUBE_ARRAY, 0x900D),
    SAMPLER("samplerExternalOES", EXTERNAL, false, GLSL_FLOAT, 0x8D66),
    IMAGES("image1D", 1D, 0x904C),
    IMAGES("image2D", 2D, 0x904D),
    IMAGES("image3D", 3D, 0x904E),
    IMAGES("image2DRect", RECTANGLE, 0x904F),
    IMAGES("imageCube", CUBE, 0x9050),
    IMAGES("imageBuffer", BUFFER, 0x9051),
    IMAGES("image1DArray", 1D_ARRAY, 0x9052),
    IMAGES("image2DArray", 2D_ARRAY, 0x9053),
    IMAGES("imageCubeArray", CUBE_ARRAY, 0x9054),
    IMAGES("image2DMS", MULTISAMPLE, 0x9055),
    IMAGES("image2DMSArray", MULTISAMPLE_ARRAY, 0x9056),
    OPAQUE("atomic_uint", GLSL_ATOMIC_COUNTER, 1D, false, GLSL_VOID, 0x92DB),
};

const Type *vector_type(GlslKind kind, int rows)
{
    return &basic_types[4 * (kind - GLSL_FLOAT) + rows];
}

const Type *plain_type(GlslKind kind, int columns, int rows)
{
    if (columns == 1)
        return vector_type(kind, rows);
    return &basic_types[FIRST_MATRIX + (kind == GLSL_DOUBLE ? MATRIX_SHAPES : 0) + 3 * (columns - 2) + rows - 2];
}

static int checked_size(Job *job, Location at, int64_t size)
{
    if (size > GLSL_MAX_TYPE_SIZE)
        job_fail(job, at, "the type has more than %d components", GLSL_MAX_TYPE_SIZE);
    return (int)size;
}

static Type *new_array(Job *job, Location at, const Type *element, int length)
{
    if (element == VOID_TYPE)
        job_fail(job, at, "there are no arrays of `%s'", element->name);
    if (element->dimensions == GLSL_MAX_ARRAY_DIMENSIONS)
        job_fail(job, at, "arrays are nested more than %d deep", GLSL_MAX_ARRAY_DIMENSIONS);
    const char *inner_sizes = element->name + strcspn(element->name, "[");
    int name_length = min_int((int)(inner_sizes - element->name), 100);
    Type *type = KEEP(job, Type, 1);
    *type = (Type){
        .name = job_format(job, &job->kept, "%.*s[%.0d]%s", name_length, element->name, length, inner_sizes),
        .shape.kind = GLSL_ARRAY,
        .size = checked_size(job, at, (int64_t)element->size * length),
        .depth = element->depth,
        .dimensions = element->dimensions + 1,
        .kinds = element->kinds | 1 << GLSL_ARRAY,
        .element = element,
        .length = length,
    };
    for (BufferLayout layout = 0; layout < BUFFER_LAYOUTS; layout++) {
        type->buffer_words[layout] = length * buffer_array_stride(element, layout);
        type->part_alignment[layout] = buffer_alignment(element, layout);
    }
    return type;
}

const Type *array_type(Job *job, Location at, const Type *element, int length)
{
    return new_array(job, at, element, length);
}

const Type *runtime_array_type(Job *job, Location at, const Type *element)
{
    Type *type = new_array(job, at, element, 0);
    type->is_runtime_sized = true;
    return type;
}

const Type *subroutine_type(Job *job, const char *name, const struct Function *prototype)
{
    Type *type = KEEP(job, Type, 1);
    *type = (Type){.name = name,
                   .shape = {.kind = GLSL_SUBROUTINE, .columns = 1, .rows = 1},
                   .size = 1,
                   .kinds = 1 << GLSL_SUBROUTINE,
                   .prototype = prototype};
    return type;
}

const Type *struct_type(Job *job, Location at, const char *name, Field *fields, int count)
{
    Type *type = KEEP(job, Type, 1);
    *type = (Type){
        .name = name, .shape.kind = GLSL_STRUCT, .kinds = 1 << GLSL_STRUCT, .fields = fields, .field_count = count};
    for (int i = 0; i < count; i++) {
        fields[i].offset = type->size;
        type->size = checked_size(job, at, type->size + fields[i].type->size);
        type->depth = max_int(type->depth, fields[i].type->depth + 1);
        type->dimensions = max_int(type->dimensions, fields[i].type->dimensions);
        type->field_locations += location_count(fields[i].type);
        type->kinds |= fields[i].type->kinds;
        for (BufferLayout layout = 0; layout < BUFFER_LAYOUTS; layout++) {
            const Type *field = fields[i].type;
            fields[i].buffer_offset[layout] = buffer_place(field, layout, type->buffer_words[layout]);
            type->buffer_words[layout] = fields[i].buffer_offset[layout] + buffer_size(field, layout);
            type->part_alignment[layout] = max_int(type->part_alignment[layout], buffer_alignment(field, layout));
        }
    }
    if (type->depth > GLSL_MAX_STRUCT_NESTING)
        job_fail(job, at, "structures are nested more than %d deep", GLSL_MAX_STRUCT_NESTING);
    return type;
}

const Type *element_type(const Type *type)
{
    if (is_array(type))
        return type->element;
    return vector_type(type->shape.kind, is_matrix(type) ? type->shape.rows : 1);
}

int element_count(const Type *type)
{
    return is_array(type) ? type->length : is_matrix(type) ? type->shape.columns : type->shape.rows;
}

int flat_length(const Type *type)
{
    int length = 1;
    for (; is_array(type); type = type->element)
        length *= type->length;
    return length;
}

int location_count(const Type *type)
{
    const Type *element = without_array(type);
    int count = element->fields
                    ? element->field_locations
                    : element->shape.columns * (words_of_kind(element->shape.kind) * element->shape.rows > 4 ? 2 : 1);
    return flat_length(type) * count;
}

static const Field *field_at(const Type *type, int offset)
{
    const Field *field = type->fields;
    for (int count = type->field_count; count > 1; count -= count / 2) {
        if (field[count / 2].offset <= offset)
            field += count / 2;
    }
    return field;
}

GlslKind kind_at(const Type *type, int offset)
{
    while (type->element || type->fields) {
        if (type->element) {
            type = type->element;
            offset %= type->size;
        } else {
            const Field *field = field_at(type, offset);
            type = field->type;
            offset -= field->offset;
        }
    }
    return type->shape.kind;
}

bool same_type(const Type *a, const Type *b)
{
    return a == b || (is_array(a) && is_array(b) && a->length == b->length && same_type(a->element, b->element));
}

bool types_link(Job *job, const Type *a, const Type *b)
{
    job_spend(job, 1 + (int)strlen(a->name) / 64);
    if (is_array(a) && is_array(b))
        return a->length == b->length && types_link(job, a->element, b->element);
    if (a->prototype && b->prototype)
        return strcmp(a->name, b->name) == 0;
    if (!a->fields || a->field_count != b->field_count)
        return a == b;
    for (int i = 0; i < a->field_count; i++) {
        if (strcmp(a->fields[i].name, b->fields[i].name) != 0 || !types_link(job, a->fields[i].type, b->fields[i].type))
            return false;
    }
    return strcmp(a->name, b->name) == 0;
}
