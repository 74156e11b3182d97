/* Sampler objects. A name has its object from the start. */
#include "gl/texture/sampling.h"

#include <stdlib.h>

static SamplerObject *find_sampler(GlContext *gl, GLuint name)
{
    SamplerObject *sampler = names_find(gl, NAMES_SAMPLER, name);
    REQUIRE_OR(gl, sampler, NULL, GL_INVALID_OPERATION, "%u is not a sampler object", name);
    return sampler;
}

static void *make_sampler(GLuint name, GLenum target)
{
    (void)target;
    SamplerObject *sampler = malloc(sizeof *sampler);
    if (sampler) {
        *sampler = (SamplerObject){.parameters = default_sampler_parameters()};
        object_init(&sampler->object, name, free);
    }
    return sampler;
}

void gl_gen_samplers(GlContext *gl, GLsizei count, GLuint *samplers)
{
    names_create(gl, NAMES_SAMPLER, count, samplers, make_sampler, GL_NONE);
}

void gl_create_samplers(GlContext *gl, GLsizei n, GLuint *samplers)
{
    gl_gen_samplers(gl, n, samplers);
}

void gl_delete_samplers(GlContext *gl, GLsizei count, const GLuint *samplers)
{
    REQUIRE(gl, count >= 0, GL_INVALID_VALUE, "the count is negative");
    for (GLsizei i = 0; samplers && i < count; i++) {
        const SamplerObject *sampler = names_find(gl, NAMES_SAMPLER, samplers[i]);
        for (GLuint unit = 0; sampler && unit < TEXTURE_UNITS; unit++) {
            if (gl->texture.sampler[unit] == sampler)
                gl_bind_sampler(gl, unit, 0);
        }
        names_remove(gl, NAMES_SAMPLER, samplers[i]);
    }
}

GLboolean gl_is_sampler(GlContext *gl, GLuint sampler)
{
    return names_find(gl, NAMES_SAMPLER, sampler) != NULL;
}

void gl_bind_sampler(GlContext *gl, GLuint unit, GLuint sampler)
{
    REQUIRE(gl, unit < TEXTURE_UNITS, GL_INVALID_VALUE, "the unit must be below %d", TEXTURE_UNITS);
    SamplerObject *object = sampler ? find_sampler(gl, sampler) : NULL;
    if ((sampler && !object) || (!object && !gl->texture.sampler[unit]))
        return;
    OBJECT_BIND(gl->texture.sampler[unit], object);
    gl->dirty |= DIRTY_TEXTURE;
}

void gl_sampler_parameter(GlContext *gl, GLuint sampler, GLenum pname, const Params *params)
{
    SamplerObject *object = find_sampler(gl, sampler);
    if (!object)
        return;
    SamplerParameters before = object->parameters;
    sampling_edit(gl, &object->parameters, SHAPE_2D, pname, params);
    if (!same_sampling(&before, &object->parameters))
        gl->dirty |= DIRTY_TEXTURE;
}

void gl_get_sampler_parameter(GlContext *gl, GLuint sampler, GLenum pname, Answer answer)
{
    const SamplerObject *object = find_sampler(gl, sampler);
    if (object)
        sampling_answer(gl, &object->parameters, pname, answer);
}
