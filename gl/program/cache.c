#include "gl/program/cache.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_ENTRIES = 128, MAX_BYTES = 32 << 20 };

/* A compile or a link. The list has the one that was used last first. */
typedef struct CachedBuild CachedBuild;
struct CachedBuild {
    CachedBuild *next;
    size_t bytes;

    GlslShader *shader;
    char *source;
    Api api;

    Executable *executable;
    LinkInputs inputs;
    Settings settings;
};

static void free_from(CachedBuild **link)
{
    for (CachedBuild *entry; (entry = *link);) {
        *link = entry->next;
        object_release(entry->shader);
        free(entry->source);
        object_release(entry->executable);
        link_inputs_free(&entry->inputs);
        free(entry);
    }
}

void program_free_cache(ShareGroup *group)
{
    free_from(&group->builds);
}

static CachedBuild *move_to_front(ShareGroup *group, CachedBuild **link)
{
    CachedBuild *entry = *link;
    *link = entry->next;
    entry->next = group->builds;
    return group->builds = entry;
}

/* Returns an empty entry, or NULL. The oldest make room for it. */
static CachedBuild *add_entry(GlContext *gl, size_t bytes)
{
    CachedBuild *entry = gl->settings.general_only || bytes > MAX_BYTES / 4 ? NULL : malloc(sizeof *entry);
    if (!entry)
        return NULL;
    *entry = (CachedBuild){.next = gl->shared->builds, .bytes = bytes};
    gl->shared->builds = entry;
    CachedBuild **link = &entry->next;
    for (int count = 1; *link && count < MAX_ENTRIES && bytes + (*link)->bytes <= MAX_BYTES; count++) {
        bytes += (*link)->bytes;
        link = &(*link)->next;
    }
    free_from(link);
    return entry;
}

GlslShader *cache_find_shader(GlContext *gl, GlslStage stage, const char *source)
{
    for (CachedBuild **link = &gl->shared->builds, *entry; (entry = *link); link = &entry->next)
        if (entry->shader && entry->shader->stage == stage && entry->api == gl->api && !strcmp(entry->source, source))
            return object_retain(move_to_front(gl->shared, link)->shader);
    return NULL;
}

void cache_keep_shader(GlContext *gl, GlslShader *shader, char *source)
{
    CachedBuild *entry = add_entry(gl, shader->bytes + strlen(source));
    if (!entry) {
        free(source);
        return;
    }
    entry->shader = object_retain(shader);
    entry->source = source;
    entry->api = gl->api;
}

static bool make_the_same_code(const Settings *a, const Settings *b)
{
    return a->kernels == b->kernels && a->generates == b->generates && a->avoids_avx512 == b->avoids_avx512 &&
           a->names_code == b->names_code && a->general_only == b->general_only;
}

Executable *cache_find_executable(GlContext *gl, const LinkInputs *inputs)
{
    for (CachedBuild **link = &gl->shared->builds, *entry; (entry = *link); link = &entry->next)
        if (entry->executable && link_inputs_match(&entry->inputs, inputs) &&
            make_the_same_code(&entry->settings, &gl->settings))
            return object_retain(move_to_front(gl->shared, link)->executable);
    return NULL;
}

void cache_keep_executable(GlContext *gl, Executable *executable, LinkInputs *inputs)
{
    size_t bytes = executable->interface->word_count * sizeof(GlslWord);
    for (int i = 0; i < inputs->shader_count; i++)
        bytes += inputs->shaders[i]->bytes;
    FOR_EACH_BIT (stage, executable->interface->stages)
        bytes += shader_code_bytes(executable->stage[stage].shader);
    CachedBuild *entry = inputs->shader_count ? add_entry(gl, bytes) : NULL;
    if (!entry)
        return;
    entry->executable = object_retain(executable);
    entry->settings = gl->settings;
    entry->inputs = *inputs;
    *inputs = (LinkInputs){0};
}
