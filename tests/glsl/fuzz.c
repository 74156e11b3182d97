/* Compiles, links and optimises. The input's first byte picks the API. Then come pieces, each after a `@' and a letter:
 * v, t, e, g, f or c for a shader of that stage, in the order of GlslStage, and x or X for a name that transform
 * feedback captures, interleaved or apart.
 */
#include "core/shader/shader.h"
#include "gl/glsl/program.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_PIECES = 6 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void optimise(const GlslProgram *program)
{
    Settings settings = {.threads = 1, .kernels = KERNELS_PORTABLE};
    Shader *shaders[GLSL_STAGES] = {NULL};
    const Shader *next = NULL;
    for (int stage = GLSL_COMPUTE; stage >= GLSL_VERTEX; stage--) {
        if (program->function[stage] &&
            shader_compile(program->function[stage], &settings, next, &shaders[stage]) == IR_OK)
            next = shaders[stage];
    }
    for (int stage = 0; stage < GLSL_STAGES; stage++) {
        if (shaders[stage])
            resource_release(&shaders[stage]->resource);
    }
}

typedef struct {
    GlslLinkOptions options;
    GlslShader *shaders[MAX_PIECES];
    int shader_count;
    char *names[MAX_PIECES];
} Pieces;

static void add_piece(Pieces *pieces, char letter, const char *text, size_t length)
{
    GlslLinkOptions *options = &pieces->options;
    if (letter == 'x' || letter == 'X') {
        pieces->names[options->feedback_name_count++] = strndup(text, length);
        options->separates_feedback = letter == 'X';
    } else if (letter == 's') {
        options->is_separable = true;
    } else {
        static const char letters[GLSL_STAGES] = {'v', 't', 'e', 'g', 'f', 'c'};
        const char *found = memchr(letters, letter, sizeof letters);
        GlslStage stage = found ? (GlslStage)(found - letters) : GLSL_VERTEX;
        pieces->shaders[pieces->shader_count++] = glsl_compile(options->api, stage, text, length);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const GlslBinding attributes[] = {{"a", 1, 0}, {"m", 12, 0}}, outputs[] = {{"c", 0, 1}, {"d[0]", 6, 0}};
    if (size == 0)
        return 0;
    Pieces pieces = {.options = {.api = data[0] == 'e'   ? API_ES
                                        : data[0] == 'c' ? API_CORE
                                                         : API_COMPAT,
                                 .attributes = attributes,
                                 .attribute_count = COUNT_OF(attributes),
                                 .outputs = outputs,
                                 .output_count = COUNT_OF(outputs),
                                 .feedback_names = (const char *const *)pieces.names}};
    const char *end = (const char *)data + size, *piece = memchr(data, '@', size);
    for (int i = 0; i < MAX_PIECES && piece && end - piece >= 2; i++) {
        const char *text = piece + 2, *next = memchr(text, '@', (size_t)(end - text));
        add_piece(&pieces, piece[1], text, (size_t)((next ? next : end) - text));
        piece = next;
    }

    GlslProgram *program = glsl_link(pieces.shaders, pieces.shader_count, &pieces.options);
    if (program->varyings_in.count) {
        /* A separable program feeds itself. */
        pieces.options.next_inputs = program->varyings_in;
        GlslProgram *joined = glsl_link(pieces.shaders, pieces.shader_count, &pieces.options);
        optimise(joined);
        resource_release(&joined->resource);
    }
    for (int i = 0; i < pieces.shader_count; i++)
        resource_release(&pieces.shaders[i]->resource);
    for (int i = 0; i < MAX_PIECES; i++)
        free(pieces.names[i]);
    optimise(program);
    resource_release(&program->resource);
    return 0;
}
