/* GLSL's types. A value of any type is a flat run of scalars: columns, elements and fields follow each other. */
#pragma once

#include "gl/glsl/glsl.h"
#include "gl/glsl/job.h"

typedef struct Type Type;

typedef struct {
    const char *name;
    const Type *type;
    int offset;
} Field;

struct Type {
    const char *name;
    GlslShape shape; /* of a structure or an array, only the kind */
    int size;        /* in scalars */
    int depth;       /* of structures */
    bool has_sampler, has_array;

    const Type *element; /* of an array */
    int length;          /* 0 while the size is not known */

    const Field *fields;
    int field_count;
};

enum { BASIC_TYPE_COUNT = 30 };
extern const Type basic_types[BASIC_TYPE_COUNT];

#define VOID_TYPE (&basic_types[0])
#define FLOAT_TYPE vector_type(GLSL_FLOAT, 1)
#define INT_TYPE vector_type(GLSL_INT, 1)
#define BOOL_TYPE vector_type(GLSL_BOOL, 1)

/* One row makes a scalar, and one column a vector. */
const Type *vector_type(GlslKind kind, int rows);
const Type *matrix_type(int columns, int rows);
const Type *array_type(Job *job, Location at, const Type *element, int length);
/* Fills in the fields' offsets. */
const Type *struct_type(Job *job, Location at, const char *name, Field *fields, int count);

/* What an index selects from an array, matrix or vector, and how many of those there are. */
const Type *element_type(const Type *type);
int element_count(const Type *type);

/* The kind of one scalar of a value. */
GlslKind kind_at(const Type *type, int offset);

/* In one shader, each structure is a type of its own. Between shaders, names and fields decide. */
bool same_type(const Type *a, const Type *b);
bool types_link(Job *job, const Type *a, const Type *b);

static inline bool is_array(const Type *type)
{
    return type->shape.kind == GLSL_ARRAY;
}

static inline bool is_unsized(const Type *type)
{
    return is_array(type) && type->length == 0;
}

static inline bool is_numeric(const Type *type)
{
    return type->shape.kind == GLSL_FLOAT || type->shape.kind == GLSL_INT;
}

/* A scalar, vector or matrix. */
static inline bool is_plain(const Type *type)
{
    return is_numeric(type) || type->shape.kind == GLSL_BOOL;
}

static inline bool is_scalar(const Type *type)
{
    return is_plain(type) && type->size == 1;
}

static inline bool is_vector(const Type *type)
{
    return type->shape.columns == 1 && type->shape.rows > 1;
}

static inline bool is_matrix(const Type *type)
{
    return type->shape.columns > 1;
}
