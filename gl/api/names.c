#include "gl/context.h"

#include <stdlib.h>

enum { MAX_NAMES = 1 << 26 };

static void destroy_object(Resource *resource)
{
    GlObject *object = (GlObject *)resource;
    free(object->label);
    object->destroy(object);
}

void object_init(GlObject *object, GLuint name, void (*destroy)(void *object))
{
    resource_init(&object->resource, destroy_object);
    object->name = name;
    object->label = NULL;
    object->destroy = destroy;
}

static NameTable *table_of(GlContext *gl, NameKind kind)
{
    return kind < SHARED_NAME_KINDS ? &gl->shared->names[kind] : &gl->own_names[kind - SHARED_NAME_KINDS];
}

static uint32_t home_of(const NameTable *table, GLuint name)
{
    return (uint32_t)((uint64_t)(name * 0x9E3779B1U) * table->capacity >> 32);
}

/* The name's slot, or the empty one where it would go. The table has a capacity. */
static NameSlot *probe(const NameTable *table, GLuint name)
{
    uint32_t i = home_of(table, name);
    while (table->slots[i].name != 0 && table->slots[i].name != name)
        i = (i + 1) & (table->capacity - 1);
    return &table->slots[i];
}

static NameSlot *find_slot(const NameTable *table, GLuint name)
{
    NameSlot *slot = table->capacity ? probe(table, name) : NULL;
    return slot && slot->name ? slot : NULL;
}

static bool make_room(NameTable *table, uint32_t more)
{
    if (more > MAX_NAMES - table->count)
        return false;
    NameTable grown = *table;
    while (grown.capacity < 2 * (table->count + more))
        grown.capacity = grown.capacity ? 2 * grown.capacity : 16;
    if (grown.capacity == table->capacity)
        return true;

    grown.slots = calloc(grown.capacity, sizeof *grown.slots);
    if (!grown.slots)
        return false;
    for (uint32_t i = 0; i < table->capacity; i++) {
        if (table->slots[i].name)
            *probe(&grown, table->slots[i].name) = table->slots[i];
    }
    free(table->slots);
    *table = grown;
    return true;
}

static NameSlot *claim(NameTable *table, GLuint name)
{
    NameSlot *slot = probe(table, name);
    table->count += slot->name == 0;
    slot->name = name;
    return slot;
}

/* Names count upwards, so that a deleted one does not soon come again. 0 if there is no such range. */
static GLuint find_free_range(const NameTable *table, GLuint count)
{
    GLuint name = table->next_name;
    GLuint run = 0;
    for (uint64_t tried = 0; tried < (uint64_t)UINT32_MAX + count; tried++, name++) {
        run = name == 0 || find_slot(table, name) ? 0 : run + 1;
        if (run == count)
            return name - count + 1;
    }
    return 0;
}

GLuint names_reserve_range(GlContext *gl, NameKind kind, GLuint count)
{
    NameTable *table = table_of(gl, kind);
    REQUIRE_MEMORY_OR(gl, make_room(table, count), 0);
    GLuint first = find_free_range(table, count);
    REQUIRE_OR(gl, first != 0, 0, GL_OUT_OF_MEMORY, "no %u consecutive names are free", count);

    for (GLuint i = 0; i < count; i++)
        claim(table, first + i);
    table->next_name = first + count;
    return first;
}

bool names_generate(GlContext *gl, NameKind kind, GLsizei count, GLuint *names)
{
    REQUIRE_OR(gl, count >= 0, false, GL_INVALID_VALUE, "the count is negative");
    REQUIRE_MEMORY_OR(gl, make_room(table_of(gl, kind), (uint32_t)count), false);

    for (GLsizei i = 0; i < count; i++)
        names[i] = names_reserve_range(gl, kind, 1);
    return true;
}

void *names_find(GlContext *gl, NameKind kind, GLuint name)
{
    NameSlot *slot = find_slot(table_of(gl, kind), name);
    return slot ? slot->object : NULL;
}

bool names_is_used(GlContext *gl, NameKind kind, GLuint name)
{
    return find_slot(table_of(gl, kind), name) != NULL;
}

bool names_insert(GlContext *gl, NameKind kind, GlObject *object)
{
    NameTable *table = table_of(gl, kind);
    if (!find_slot(table, object->name) && !make_room(table, 1)) {
        object_release(object);
        raise_out_of_memory(gl);
        return false;
    }
    NameSlot *slot = claim(table, object->name);
    GlObject *old = slot->object;
    slot->object = object;
    object_release(old);
    return true;
}

void *names_find_or_make(GlContext *gl, NameKind kind, GLuint name, MakeObject *make, GLenum target)
{
    GlObject *object = names_find(gl, kind, name);
    if (object)
        return object;
    object = make(name, target);
    REQUIRE_MEMORY_OR(gl, object, NULL);
    return names_insert(gl, kind, object) ? object : NULL;
}

void names_create(GlContext *gl, NameKind kind, GLsizei count, GLuint *names, MakeObject *make, GLenum target)
{
    if (!names_generate(gl, kind, count, names))
        return;
    GLsizei made = 0;
    while (made < count && names_find_or_make(gl, kind, names[made], make, target))
        made++;
    for (GLsizei i = 0; made < count && i < count; i++)
        names_remove(gl, kind, names[i]);
}

/* Moves later entries back, so that no probe stops short at the hole. */
static void close_hole(NameTable *table, uint32_t hole)
{
    uint32_t mask = table->capacity - 1;
    for (uint32_t i = (hole + 1) & mask; table->slots[i].name; i = (i + 1) & mask) {
        if (((i - home_of(table, table->slots[i].name)) & mask) >= ((i - hole) & mask)) {
            table->slots[hole] = table->slots[i];
            hole = i;
        }
    }
    table->slots[hole] = (NameSlot){0};
}

void names_remove(GlContext *gl, NameKind kind, GLuint name)
{
    NameTable *table = table_of(gl, kind);
    NameSlot *slot = find_slot(table, name);
    if (!slot)
        return;
    GlObject *object = slot->object;
    close_hole(table, (uint32_t)(slot - table->slots));
    table->count--;
    object_release(object);
}

void names_remove_range(GlContext *gl, NameKind kind, GLuint first, GLuint count)
{
    NameTable *table = table_of(gl, kind);
    if (count <= table->capacity) {
        for (GLuint i = 0; i < count && first + i >= first; i++)
            names_remove(gl, kind, first + i);
        return;
    }
    for (uint32_t i = 0; i < table->capacity; i++) {
        const NameSlot *slot = &table->slots[i];
        while (slot->name != 0 && slot->name >= first && slot->name - first < count)
            names_remove(gl, kind, slot->name);
    }
}

void name_table_destroy(NameTable *table)
{
    for (uint32_t i = 0; i < table->capacity; i++)
        object_release(table->slots[i].object);
    free(table->slots);
}
