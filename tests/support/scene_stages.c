/* The steps of random scenes that use the stages of OpenGL 4. What they write does not depend on any order. */
#include "tests/support/scene.h"

#define V450 "#version 450 compatibility\n"

static const char vertex_source[] = V450 "out vec4 tint; void main() { gl_Position = gl_Vertex; tint = gl_Color; }";
static const char fragment_source[] =
    V450 "sample in vec4 shade; out vec4 color; void main() { color = fract(shade * 3.0); }";
static const char control_source[] =
    V450 "layout(vertices = 3) out; in vec4 tint[]; out vec4 corner[]; void main() { int i = gl_InvocationID;"
         "  gl_out[gl_InvocationID].gl_Position = gl_in[i].gl_Position; corner[gl_InvocationID] = tint[i];"
         "  gl_TessLevelOuter[i] = 1.0 + 12.0 * tint[i].r; barrier();"
         "  if (i == 0) gl_TessLevelInner[0] = 1.0 + 12.0 * corner[2].g; }";
static const char evaluation_source[] =
    V450 "layout(triangles, fractional_odd_spacing) in; in vec4 corner[]; out vec4 shade; void main() {"
         "  gl_Position = mat3x4(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_in[2].gl_Position) * gl_TessCoord;"
         "  shade = vec4(sqrt(dmat3x4(corner[0], corner[1], corner[2]) * dvec3(gl_TessCoord)));"
         "  gl_Position.xy += sin(20.0 * shade.xy) / 32.0; }";

static const char compute_source[] =
    V450 "layout(local_size_x = 16, local_size_y = 16) in; layout(rgba8) uniform image2D image;"
         "buffer Totals { uint sum, greatest; }; shared vec4 seen[256]; void main() {"
         "  ivec2 at = ivec2(gl_GlobalInvocationID); seen[gl_LocalInvocationIndex] = imageLoad(image, at); barrier();"
         "  vec4 mixed = fract(exp2(seen[gl_LocalInvocationIndex * 77u % 256u] * 3.0)); imageStore(image, at, mixed);"
         "  atomicAdd(sum, floatBitsToUint(mixed.x)); atomicMax(greatest, floatBitsToUint(mixed.y)); }";

void scene_draw_patches(Scene *scene, Random *random)
{
    if (!scene->patch_program) {
        GLuint program = attach_program(vertex_source, NULL, fragment_source);
        attach_shader(program, GL_TESS_CONTROL_SHADER, control_source);
        attach_shader(program, GL_TESS_EVALUATION_SHADER, evaluation_source);
        scene->patch_program = link_program(program);
    }
    scene_change_state(scene, random, 5);
    if (!scene->patch_program)
        return;
    glUseProgram(scene->patch_program);
    glBegin(GL_PATCHES);
    for (int left = 3 * random_int(random, 1, 8); left > 0; left--) {
        float position[3], color[4];
        random_exacts(random, position, 3, -1, 1);
        random_exacts(random, color, 4, 0, 1);
        glColor4fv(color);
        glVertex3fv(position);
    }
    glEnd();
}

void scene_compute_texture(Scene *scene)
{
    if (!scene->compute_program)
        scene->compute_program = glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &(const char *){compute_source});
    GLuint buffer = 0, totals[2] = {0};
    GLint program = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    glCreateBuffers(1, &buffer);
    glNamedBufferStorage(buffer, sizeof totals, NULL, 0);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    glBindImageTexture(0, scene->texture[0], 0, GL_FALSE, 0, GL_READ_WRITE, GL_RGBA8);
    glUseProgram(scene->compute_program);
    glDispatchCompute(2, 2, 1);
    glUseProgram((GLuint)program);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    glGetNamedBufferSubData(buffer, 0, sizeof totals, totals);
    glDeleteBuffers(1, &buffer);
    scene_add_answer(scene, totals, sizeof totals);
}
