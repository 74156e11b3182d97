/* GLSL's types. A value of any type is a flat run of scalars: columns, elements and fields follow each other.
 * A scalar is one word, so a double is two of them, the low one first. */
#pragma once

#include "gl/glsl/glsl.h"
#include "gl/glsl/job.h"

typedef struct Type Type;

/* Only GLSL ES has any but the first, and only the linker cares: all are computed in 32 bits. */
typedef enum { PRECISION_NONE, PRECISION_LOW, PRECISION_MEDIUM, PRECISION_HIGH } Precision;

/* In a buffer, the same type has a layout for each combination of these bits. Without the second, it is std140. */
typedef enum { COLUMN_MAJOR = 0, ROW_MAJOR = 1, STD430 = 2, BUFFER_LAYOUTS = 4 } BufferLayout;

typedef struct {
    const char *name;
    const Type *type;
    Precision precision;
    int offset;
    int buffer_offset[BUFFER_LAYOUTS]; /* in words */
} Field;

struct Type {
    const char *name;
    GlslShape shape; /* of a structure or an array, only the kind */
    int size;        /* in scalars */
    int depth;       /* of structures */
    int dimensions;  /* the most arrays along any way into it */
    unsigned kinds;  /* a bit for each GlslKind in it, its own included */

    const Type *element;   /* of an array */
    int length;            /* 0 while the size is not known */
    bool is_runtime_sized; /* it ends a storage block, whose buffer gives its length. Its length and size here are 0. */

    const Field *fields;
    int field_count, field_locations;
    /* Of an array or a structure, so that no question about a buffer has to walk the type. */
    int buffer_words[BUFFER_LAYOUTS];   /* where its last part ends */
    int part_alignment[BUFFER_LAYOUTS]; /* the greatest */

    const struct Function *prototype; /* of a subroutine type */
};

enum { BASIC_TYPE_COUNT = 114 };
extern const Type basic_types[BASIC_TYPE_COUNT];

#define VOID_TYPE (&basic_types[0])
#define FLOAT_TYPE vector_type(GLSL_FLOAT, 1)
#define INT_TYPE vector_type(GLSL_INT, 1)
#define UINT_TYPE vector_type(GLSL_UINT, 1)
#define DOUBLE_TYPE vector_type(GLSL_DOUBLE, 1)
#define BOOL_TYPE vector_type(GLSL_BOOL, 1)

/* One row makes a scalar, and one column a vector. */
const Type *vector_type(GlslKind kind, int rows);
const Type *plain_type(GlslKind kind, int columns, int rows);
const Type *array_type(Job *job, Location at, const Type *element, int length);
const Type *runtime_array_type(Job *job, Location at, const Type *element);
const Type *subroutine_type(Job *job, const char *name, const struct Function *prototype);
/* Fills in the fields' offsets. */
const Type *struct_type(Job *job, Location at, const char *name, Field *fields, int count);

/* What an index selects from an array, matrix or vector, and how many of those there are. */
const Type *element_type(const Type *type);
int element_count(const Type *type);
/* The elements of an array of arrays, all told; 1 for what is no array. */
int flat_length(const Type *type);
/* The locations that an input or output of this type takes between stages. */
int location_count(const Type *type);

/* The kind of one scalar of a value. */
GlslKind kind_at(const Type *type, int offset);

/* In one shader, each structure is a type of its own. Between shaders, names and fields decide. */
bool same_type(const Type *a, const Type *b);
bool types_link(Job *job, const Type *a, const Type *b);

/* buffer_layout.c. All are in words. */
int buffer_size(const Type *type, BufferLayout layout);
int buffer_alignment(const Type *type, BufferLayout layout);
int buffer_array_stride(const Type *element, BufferLayout layout);
/* The distance between a matrix's columns, or its rows. */
int buffer_matrix_stride(const Type *matrix, BufferLayout layout);
/* Where a member goes, if those before it end at `end`. */
int buffer_place(const Type *type, BufferLayout layout, int end);

static inline bool contains(const Type *type, GlslKind kind)
{
    return type->kinds >> kind & 1;
}

static inline bool contains_opaque(const Type *type)
{
    return type->kinds & (1 << GLSL_SAMPLER | 1 << GLSL_IMAGE | 1 << GLSL_ATOMIC_COUNTER | 1 << GLSL_SUBROUTINE);
}

static inline int words_of_kind(GlslKind kind)
{
    return kind == GLSL_DOUBLE ? 2 : 1;
}

/* Of a scalar, vector or matrix. It is the size, unless they are doubles. */
static inline int component_count(const Type *type)
{
    return type->shape.columns * type->shape.rows;
}

static inline bool is_array(const Type *type)
{
    return type->shape.kind == GLSL_ARRAY;
}

static inline bool is_unsized(const Type *type)
{
    return is_array(type) && type->length == 0 && !type->is_runtime_sized;
}

/* The type of an array's innermost elements; any other type itself. */
static inline const Type *without_array(const Type *type)
{
    while (is_array(type))
        type = type->element;
    return type;
}

static inline bool is_integral(const Type *type)
{
    return type->shape.kind == GLSL_INT || type->shape.kind == GLSL_UINT;
}

static inline bool is_floating(const Type *type)
{
    return type->shape.kind == GLSL_FLOAT || type->shape.kind == GLSL_DOUBLE;
}

static inline bool is_numeric(const Type *type)
{
    return is_floating(type) || is_integral(type);
}

/* A scalar, vector or matrix. */
static inline bool is_plain(const Type *type)
{
    return is_numeric(type) || type->shape.kind == GLSL_BOOL;
}

static inline bool is_scalar(const Type *type)
{
    return is_plain(type) && component_count(type) == 1;
}

static inline bool is_vector(const Type *type)
{
    return type->shape.columns == 1 && type->shape.rows > 1;
}

static inline bool is_matrix(const Type *type)
{
    return type->shape.columns > 1;
}

/* Whether `*' between these is the product of linear algebra. */
static inline bool is_matrix_product(const Type *left, const Type *right)
{
    return !is_scalar(left) && !is_scalar(right) && (is_matrix(left) || is_matrix(right));
}
