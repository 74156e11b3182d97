/* What the two glvnd vendor libraries share.
 *
 * glvnd routes core calls itself. For an extension function it asks any one vendor for a dispatcher, which must then
 * serve every vendor: it finds the vendor from its arguments, and that vendor's function by the index that glvnd gave
 * the name. */
#pragma once

#include "core/basics.h"
#include "gl/winsys/procedures.h"

#include <string.h>

#define EXPORT __attribute__((visibility("default")))

typedef struct {
    const char *name;
    Procedure dispatcher;
    int index;
} Extension;

static inline Extension *find_extension(Extension *extensions, int count, const char *name)
{
    for (int i = 0; i < count; i++)
        if (strcmp(extensions[i].name, name) == 0)
            return &extensions[i];
    return NULL;
}

/* One of the window system's own entry points. It is in the table: the name is never the program's. */
static inline Procedure core_procedure(const char *name)
{
    const NamedProcedure *procedure = tessera_winsys;
    while (strcmp(procedure->name, name) != 0)
        procedure++;
    return procedure->address;
}

#define CORE(name) ((__typeof__(&(name)))core_procedure(#name))
