/* Compiles, links and optimises. The input is up to four shaders, separated by `@`: vertex and fragment in turn. */
#include "core/shader/shader.h"
#include "gl/glsl/glsl.h"

#include <string.h>

enum { MAX_SHADERS = 4 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void optimise(const GlslProgram *program)
{
    Settings settings = {.threads = 1, .kernels = KERNELS_PORTABLE};
    Shader *shaders[GLSL_STAGES] = {NULL};
    for (int stage = GLSL_FRAGMENT; stage >= GLSL_VERTEX; stage--) {
        if (program->function[stage])
            shader_compile(program->function[stage], &settings, shaders[GLSL_FRAGMENT], &shaders[stage]);
    }
    for (int stage = 0; stage < GLSL_STAGES; stage++) {
        if (shaders[stage])
            resource_release(&shaders[stage]->resource);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const GlslBinding bindings[] = {{"a", 1, 0}, {"m", 12, 0}};
    GlslShader *shaders[MAX_SHADERS] = {NULL};
    int count = 0;
    for (size_t start = 0; start < size && count < MAX_SHADERS; count++) {
        const char *source = (const char *)data + start;
        const char *separator = memchr(source, '@', size - start);
        size_t length = separator ? (size_t)(separator - source) : size - start;
        shaders[count] = glsl_compile(API_COMPAT, count % 2 ? GLSL_FRAGMENT : GLSL_VERTEX, source, length);
        start += length + 1;
    }
    GlslProgram *program =
        glsl_link(shaders, count,
                  &(GlslLinkOptions){.api = API_COMPAT, .attributes = bindings, .attribute_count = COUNT_OF(bindings)});
    for (int i = 0; i < count; i++)
        resource_release(&shaders[i]->resource);
    optimise(program);
    resource_release(&program->resource);
    return 0;
}
