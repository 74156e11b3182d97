#include "gl/api/functions.h"

#include <string.h>

GlProc function_find(const char *name)
{
    int low = 0;
    int high = function_count;
    while (low < high) {
        int middle = (low + high) / 2;
        int order = strcmp(name, function_name(middle));
        if (order == 0)
            return function_address(middle);
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
