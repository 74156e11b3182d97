/* Subroutines. A subroutine uniform is a word that holds an index. Its value belongs to the context, so it is put in
 * the executable's words before each snapshot, as built-in state is. */
#include "gl/program/interface.h"

/* NULL if the location is not used. */
static const GlslResource *uniform_at(const GlslProgram *linked, GlslStage stage, int location)
{
    int index = linked->tables[stage].subroutine_locations.items[location].uniform;
    return index < 0 ? NULL : &linked->resources[GLSL_SUBROUTINE_UNIFORMS + stage].items[index];
}

static int chosen_index(const GlContext *gl, GlslStage stage, int location, const GlslResource *uniform)
{
    return gl->program.chosen_subroutines >> stage & 1 ? gl->program.subroutines[stage][location] : uniform->members[0];
}

void write_subroutines(GlContext *gl, GlslStage stage)
{
    Executable *executable = gl->program.stage[stage].executable;
    const GlslResources *uniforms = &executable->interface->resources[GLSL_SUBROUTINE_UNIFORMS + stage];
    for (const GlslResource *uniform = uniforms->items; uniform < uniforms->items + uniforms->count; uniform++) {
        for (int i = 0; i < uniform->count; i++)
            executable->words[uniform->word + i].i = chosen_index(gl, stage, uniform->location + i, uniform);
    }
}

/* ---- Of the active stages ---- */

/* NULL, with the error raised, if there is none. */
static const GlslProgram *find_active(GlContext *gl, GlslStage stage)
{
    if (stage == GLSL_STAGES)
        return NULL;
    program_refresh(gl);
    const Executable *executable = gl->program.stage[stage].executable;
    REQUIRE_OR(gl, executable, NULL, GL_INVALID_OPERATION, "no program is in use at that stage");
    return executable->interface;
}

static bool check_choice(GlContext *gl, const GlslResources *subroutines, const GlslResource *uniform, GLuint index)
{
    REQUIRE_OR(gl, index < (GLuint)subroutines->count && *subroutines->items[index].name, false, GL_INVALID_VALUE,
               "%u is not the index of a subroutine", index);
    bool fits = false;
    for (int i = 0; i < uniform->member_count; i++)
        fits |= uniform->members[i] == (int)index;
    REQUIRE_OR(gl, fits, false, GL_INVALID_OPERATION, "%s does not have the type of %s", subroutines->items[index].name,
               uniform->name);
    return true;
}

void gl_uniform_subroutines(GlContext *gl, GLenum shadertype, GLsizei count, const GLuint *indices)
{
    GlslStage stage = find_stage(gl, shadertype);
    const GlslProgram *linked = find_active(gl, stage);
    if (!linked)
        return;
    REQUIRE(gl, count == linked->tables[stage].subroutine_locations.count, GL_INVALID_VALUE,
            "count must be GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS");
    for (int i = 0; i < count; i++) {
        const GlslResource *uniform = uniform_at(linked, stage, i);
        if (uniform && !check_choice(gl, &linked->resources[GLSL_SUBROUTINES + stage], uniform, indices[i]))
            return;
    }

    for (int i = 0; i < count; i++)
        gl->program.subroutines[stage][i] = (uint8_t)indices[i];
    gl->program.chosen_subroutines |= 1U << stage;
    gl->dirty |= DIRTY_UNIFORMS;
}

void gl_get_uniform_subroutine(GlContext *gl, GLenum shadertype, GLint location, Answer answer)
{
    GlslStage stage = find_stage(gl, shadertype);
    const GlslProgram *linked = find_active(gl, stage);
    if (!linked)
        return;
    REQUIRE(gl, location >= 0 && location < linked->tables[stage].subroutine_locations.count, GL_INVALID_VALUE,
            "%d is not the location of a subroutine uniform", location);
    const GlslResource *uniform = uniform_at(linked, stage, location);
    answer_value(answer, uniform ? (GLuint)chosen_index(gl, stage, location, uniform) : GL_INVALID_INDEX);
}

/* ---- Of a program ---- */

/* `first` is the vertex stage's list. */
static bool find_stage_list(GlContext *gl, GLuint program, GLenum type, GlslInterface first, ResourceList *list)
{
    GlslStage stage = find_stage(gl, type);
    return stage != GLSL_STAGES && find_resource_list(gl, program, first + stage, list);
}

GLuint gl_get_subroutine_index(GlContext *gl, GLuint program, GLenum shadertype, const GLchar *name)
{
    ResourceList list;
    bool is_found = find_stage_list(gl, program, shadertype, GLSL_SUBROUTINES, &list);
    return is_found ? resource_index(&list, name) : GL_INVALID_INDEX;
}

GLint gl_get_subroutine_uniform_location(GlContext *gl, GLuint program, GLenum shadertype, const GLchar *name)
{
    ResourceList list;
    bool is_found =
        find_stage_list(gl, program, shadertype, GLSL_SUBROUTINE_UNIFORMS, &list) && find_executable(gl, program);
    return is_found ? resource_location(&list, name) : -1;
}

void gl_get_active_subroutine_name(GlContext *gl, GLuint program, GLenum shadertype, GLuint index, GLsizei bufSize,
                                   GLsizei *length, GLchar *name)
{
    ResourceList list;
    if (find_stage_list(gl, program, shadertype, GLSL_SUBROUTINES, &list))
        answer_resource_name(gl, &list, index, bufSize, length, name);
}

void gl_get_active_subroutine_uniform_name(GlContext *gl, GLuint program, GLenum shadertype, GLuint index,
                                           GLsizei bufSize, GLsizei *length, GLchar *name)
{
    ResourceList list;
    if (find_stage_list(gl, program, shadertype, GLSL_SUBROUTINE_UNIFORMS, &list))
        answer_resource_name(gl, &list, index, bufSize, length, name);
}

void gl_get_active_subroutine_uniform(GlContext *gl, GLuint program, GLenum shadertype, GLuint index, GLenum pname,
                                      Answer answer)
{
    ResourceList list;
    if (!find_stage_list(gl, program, shadertype, GLSL_SUBROUTINE_UNIFORMS, &list) ||
        !check_resource_index(gl, &list, index))
        return;
    REQUIRE(gl,
            pname == GL_UNIFORM_SIZE || pname == GL_UNIFORM_NAME_LENGTH || pname == GL_NUM_COMPATIBLE_SUBROUTINES ||
                pname == GL_COMPATIBLE_SUBROUTINES,
            GL_INVALID_ENUM, "a subroutine uniform has no parameter 0x%X", pname);
    GLenum property = pname == GL_UNIFORM_SIZE          ? GL_ARRAY_SIZE
                      : pname == GL_UNIFORM_NAME_LENGTH ? GL_NAME_LENGTH
                                                        : pname;
    answer_property(&list, index, property, answer, 0, INT32_MAX);
}

void gl_get_program_stage(GlContext *gl, GLuint program, GLenum shadertype, GLenum pname, Answer answer)
{
    bool of_subroutines = pname == GL_ACTIVE_SUBROUTINES || pname == GL_ACTIVE_SUBROUTINE_MAX_LENGTH;
    ResourceList list;
    if (!find_stage_list(gl, program, shadertype, of_subroutines ? GLSL_SUBROUTINES : GLSL_SUBROUTINE_UNIFORMS, &list))
        return;
    if (pname == GL_ACTIVE_SUBROUTINES || pname == GL_ACTIVE_SUBROUTINE_UNIFORMS) {
        answer_value(answer, list.resources.count);
    } else if (pname == GL_ACTIVE_SUBROUTINE_MAX_LENGTH || pname == GL_ACTIVE_SUBROUTINE_UNIFORM_MAX_LENGTH) {
        answer_value(answer, greatest_property(&list, GL_NAME_LENGTH));
    } else {
        REQUIRE(gl, pname == GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS, GL_INVALID_ENUM, "a stage has no parameter 0x%X",
                pname);
        const GlslStageTables *tables = interface_of(find_program(gl, program))->tables;
        answer_value(answer, tables[list.interface - GLSL_SUBROUTINE_UNIFORMS].subroutine_locations.count);
    }
}
