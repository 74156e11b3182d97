/* Objects and their names. Commands run with the share group locked, so nothing here locks. */
#pragma once

#include "core/resource.h"
#include "gl/values.h"

/* The first member of every named object. Its name holds one reference, and so does each binding. */
typedef struct {
    Resource resource;
    GLuint name;
    char *label; /* KHR_debug's */
    void (*destroy)(void *object);
} GlObject;

/* Starts with one reference. `destroy` frees the object. It may run on any thread, with no context. */
void object_init(GlObject *object, GLuint name, void (*destroy)(void *object));

/* Each takes any object, or NULL. */
static inline void *object_retain(void *object)
{
    if (object)
        resource_retain(object);
    return object;
}

static inline void object_release(void *object)
{
    resource_release(object);
}

static inline GLuint object_name(const void *object)
{
    return object ? ((const GlObject *)object)->name : 0;
}

/* Makes `binding`, a pointer to an object or NULL, point to another. */
#define OBJECT_BIND(binding, object)          \
    do {                                      \
        void *bound_ = object_retain(object); \
        object_release(binding);              \
        (binding) = bound_;                   \
    } while (0)

typedef enum {
    NAMES_BUFFER,
    NAMES_LIST,
    NAMES_TEXTURE,
    NAMES_PROGRAM, /* shaders too */
    NAMES_RENDERBUFFER,
    NAMES_FRAMEBUFFER,
    NAMES_SYNC,
    NAMES_SAMPLER,
    SHARED_NAME_KINDS,
    NAMES_VERTEX_ARRAY = SHARED_NAME_KINDS,
    NAMES_QUERY,
    NAMES_FEEDBACK,
    NAMES_PIPELINE,
    NAME_KINDS,
} NameKind;

typedef struct {
    GLuint name;      /* 0 for an empty slot */
    GlObject *object; /* NULL if the name is only reserved */
} NameSlot;

/* A hash table. All zeros is an empty one. */
typedef struct {
    NameSlot *slots;
    uint32_t capacity, count;
    GLuint next_name;
} NameTable;

/* All of a glGen function: reserves `count` names, or raises the error and returns false. */
bool names_generate(GlContext *gl, NameKind kind, GLsizei count, GLuint *names);
/* Returns a new object with one reference, or NULL if memory runs out. Textures and queries have a target. */
typedef void *MakeObject(GLuint name, GLenum target);
/* All of a glCreate function: the same, and each name gets an object. */
void names_create(GlContext *gl, NameKind kind, GLsizei count, GLuint *names, MakeObject *make, GLenum target);
/* The object of a name that is not 0, which is made if there is none. NULL, with the error raised, if that fails. */
void *names_find_or_make(GlContext *gl, NameKind kind, GLuint name, MakeObject *make, GLenum target);
/* Reserves `count` consecutive names and returns the first, or raises the error and returns 0. */
GLuint names_reserve_range(GlContext *gl, NameKind kind, GLuint count);
/* The object, with no new reference, or NULL. */
void *names_find(GlContext *gl, NameKind kind, GLuint name);
/* Whether the name is reserved or has an object. */
bool names_is_used(GlContext *gl, NameKind kind, GLuint name);
/* Gives the object's name, which is not 0, the caller's reference, and releases any object that had the name. If
 * memory runs out, it raises the error, releases the object and returns false. */
bool names_insert(GlContext *gl, NameKind kind, GlObject *object);
/* Frees the name, if it is used, and releases its object. */
void names_remove(GlContext *gl, NameKind kind, GLuint name);
void names_remove_range(GlContext *gl, NameKind kind, GLuint first, GLuint count);

void name_table_destroy(NameTable *table);
