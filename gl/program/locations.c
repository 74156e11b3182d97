/* Finding a resource by its name. */
#include "gl/program/interface.h"

#include <stdlib.h>
#include <string.h>

/* A name as the application gives it, taken apart at a final "[N]". */
typedef struct {
    const char *text;
    size_t length; /* without the subscript */
    int element;   /* -1 if there is none */
} Subscripted;

static Subscripted split_subscript(const char *name)
{
    enum { MAX_DIGITS = 9 };
    const char *bracket = strrchr(name, '[');
    size_t digits = bracket ? strspn(bracket + 1, "0123456789") : 0;
    if (digits == 0 || digits > MAX_DIGITS || strcmp(bracket + 1 + digits, "]") != 0 ||
        (digits > 1 && bracket[1] == '0'))
        return (Subscripted){name, strlen(name), -1};
    return (Subscripted){name, bracket - name, (int)strtol(bracket + 1, NULL, 10)};
}

/* As strcmp() orders them. */
static int compare_name(const void *key, const void *item)
{
    const Subscripted *name = key;
    const char *other = (*(const GlslResource *const *)item)->name;
    int order = strncmp(name->text, other, name->length);
    return order ? order : -(other[name->length] != '\0');
}

static const GlslResource *search(const GlslResources *list, Subscripted name)
{
    const GlslResource *const *found = bsearch(&name, list->by_name, list->count, sizeof(GlslResource *), compare_name);
    return found ? *found : NULL;
}

/* NULL if there is none. A name may be an array's own, or that of one of its elements. */
static const GlslResource *find_resource(const ResourceList *list, const char *text, int *element)
{
    if (!text || !*text || !list->resources.count)
        return NULL;
    *element = 0;
    const GlslResource *found = search(&list->resources, (Subscripted){text, strlen(text), -1});
    Subscripted name = split_subscript(text);
    if (found || name.element < 0)
        return found;
    found = search(&list->resources, name);
    *element = name.element;
    return found && found->is_array && name.element < max_int(found->count, 1) ? found : NULL;
}

/* The name of an array of blocks means the first. */
static GLuint first_block_index(const GlslResources *blocks, const char *text)
{
    size_t length = strlen(text);
    for (int i = 0; i < blocks->count; i++) {
        if (strncmp(blocks->items[i].name, text, length) == 0 && strcmp(blocks->items[i].name + length, "[0]") == 0)
            return i;
    }
    return GL_INVALID_INDEX;
}

GLuint resource_index(const ResourceList *list, const char *name)
{
    int element = 0;
    const GlslResource *found = find_resource(list, name, &element);
    if (!found && name && list->interface <= GLSL_STORAGE_BLOCKS)
        return first_block_index(&list->resources, name);
    bool is_special = found && list->interface == GLSL_FEEDBACK_VARYINGS && found->owner < 0;
    return found && element == 0 && !is_special ? (GLuint)(found - list->resources.items) : GL_INVALID_INDEX;
}

GLint resource_location(const ResourceList *list, const char *name)
{
    int element = 0;
    const GlslResource *found = find_resource(list, name, &element);
    return found && found->location >= 0 ? found->location + element * found->location_stride : -1;
}

GLint resource_location_index(const ResourceList *list, const char *name)
{
    int element = 0;
    const GlslResource *found = find_resource(list, name, &element);
    return found ? found->index : -1;
}
