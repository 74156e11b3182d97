/* Finding entry points by name. Any thread may call it.
 *
 * A window system's entry point is made by defining a function of its public name under gl/winsys. The build finds
 * those definitions, and generates the table below and the functions of the drop-in libraries that jump through it. */
#pragma once

typedef void (*Procedure)(void);

typedef struct {
    const char *name;
    Procedure address;
} NamedProcedure;

/* Sorted by name. */
__attribute__((visibility("default"))) extern const NamedProcedure tessera_winsys[];
extern const int winsys_procedure_count;

/* What each function that we lack does: it raises GL_INVALID_OPERATION, and returns zero. */
__attribute__((visibility("default"))) void *tessera_missing_function(void);

/* Any gl* name gets a function, as it does from other vendors, since programs ask before they know the version. */
Procedure find_procedure(const char *name);
