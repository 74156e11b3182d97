#include "gl/winsys/procedures.h"

#include "gl/api/lifetime.h"

#include <stdlib.h>
#include <string.h>

void *tessera_missing_function(void)
{
    context_refuse_call();
    return NULL;
}

static int compare_name(const void *name, const void *procedure)
{
    return strcmp(name, ((const NamedProcedure *)procedure)->name);
}

Procedure find_procedure(const char *name)
{
    if (!name)
        return NULL;
    if (strncmp(name, "gl", 2) == 0 && name[2] != 'X') {
        Procedure address = function_find(name);
        return address ? address : (Procedure)tessera_missing_function;
    }
    const NamedProcedure *found =
        bsearch(name, tessera_winsys, (size_t)winsys_procedure_count, sizeof *tessera_winsys, compare_name);
    return found ? found->address : NULL;
}
