/* A context's cache of the shaders that fixed function has needed, the most recently used first. Programs go between a
 * few recipes, so a search seldom gets far. */
#include "gl/fixed/fragment_recipe.h"
#include "gl/fixed/topics.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_CACHED_SHADERS = 256 };

typedef struct CachedShader {
    struct CachedShader *next;
    Shader *shader;
    FragmentRecipe recipe;
} CachedShader;

static CachedShader *create_entry(const FragmentRecipe *recipe, const Settings *settings)
{
    CachedShader *entry = calloc(1, sizeof *entry);
    IrBuilder *ir = entry ? ir_create(IR_FRAGMENT) : NULL;
    if (ir) {
        lower_fragment(ir, recipe);
        shader_compile(ir, settings, NULL, &entry->shader);
        ir_destroy(ir);
    }
    if (!ir || !entry->shader) {
        free(entry);
        return NULL;
    }
    memcpy(&entry->recipe, recipe, recipe_bytes(recipe));
    return entry;
}

/* Any pass that uses its shader holds a reference of its own. */
static void remove_entry(CachedShader **link)
{
    CachedShader *entry = *link;
    *link = entry->next;
    resource_release(&entry->shader->resource);
    free(entry);
}

Shader *fragment_shader_for(GlContext *gl, const FragmentRecipe *recipe)
{
    CachedShader **link = &gl->fixed.fragment_shaders;
    for (int depth = 1; *link && memcmp(&(*link)->recipe, recipe, recipe_bytes(recipe)) != 0; depth++) {
        if (depth == MAX_CACHED_SHADERS)
            remove_entry(link);
        else
            link = &(*link)->next;
    }
    CachedShader *entry = *link ? *link : create_entry(recipe, &gl->settings);
    if (!entry)
        return NULL;
    *link = entry->next;
    entry->next = gl->fixed.fragment_shaders;
    gl->fixed.fragment_shaders = entry;
    return entry->shader;
}

void destroy_fragment_shaders(GlContext *gl)
{
    while (gl->fixed.fragment_shaders)
        remove_entry(&gl->fixed.fragment_shaders);
}
