/* The scenes that use shaders. They take matrices and arrays from the compatibility profile, which keeps them short. */
#include "bench/compare/scene.h"

#include <stdio.h>
#include <stdlib.h>

#define GLSL(...) "#version 330 compatibility\n" #__VA_ARGS__

/* The crowd is 100 x 100 small toruses. */
enum { CROWD = 10000, GENERATED_FUNCTIONS = 100 };

// clang-format off
static const char mesh_vertex[] = GLSL(
    out vec3 position, normal;
    out vec2 uv;
    void main() {
        position = (gl_ModelViewMatrix * gl_Vertex).xyz;
        normal = gl_NormalMatrix * gl_Normal;
        uv = gl_MultiTexCoord0.xy;
        gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
    });

static const char screen_vertex[] = GLSL(
    out vec2 uv;
    void main() {
        uv = gl_Vertex.xy * 0.5 + 0.5;
        gl_Position = gl_Vertex;
    });

/* Blinn-Phong, with `count` coloured lights on a circle. */
#define LIGHTING GLSL(                                                                         \
    vec4 light(vec3 position, vec3 normal, vec3 albedo, int count) {                           \
        vec3 sum = 0.1 * albedo, to_eye = normalize(-position);                                \
        for (int i = 0; i < count; i++) {                                                      \
            float angle = 6.283 * float(i) / float(count);                                     \
            vec3 to_light = vec3(2.0 * cos(angle), 2.0 * sin(angle), -0.5) - position;         \
            float fade = 12.0 / (float(count) * (1.0 + dot(to_light, to_light)));              \
            to_light = normalize(to_light);                                                    \
            float gloss = pow(max(dot(normal, normalize(to_light + to_eye)), 0.0), 40.0);      \
            vec3 tint = 0.7 + 0.3 * cos(angle + vec3(0, 2, 4));                                \
            sum += fade * tint * (albedo * max(dot(normal, to_light), 0.0) + gloss);           \
        }                                                                                      \
        return vec4(sum, 1);                                                                   \
    })
#define MORE_GLSL(...) #__VA_ARGS__

static const char lit_fragment[] = LIGHTING MORE_GLSL(
    uniform sampler2D image;
    in vec3 position, normal;
    in vec2 uv;
    void main() { gl_FragColor = light(position, normalize(normal), texture(image, uv).rgb, 3); });

static const char waves_fragment[] = GLSL(
    uniform float phase;
    in vec2 uv;
    void main() {
        vec2 point = uv * vec2(8, 4.5);
        vec3 sum = vec3(0);
        for (int i = 1; i <= 12; i++) {
            point = mat2(0.8, 0.6, -0.6, 0.8) * point + 0.3 * sin(point.yx + phase);
            float radius = length(fract(point * 0.5) - 0.5);
            sum += exp(-6.0 * radius) * mix(vec3(1, 0.4, 0.1), vec3(0.1, 0.5, 1), smoothstep(1.0, 12.0, float(i)));
        }
        gl_FragColor = vec4(sqrt(sum / (1.0 + sum)), 1);
    });

static const char gbuffer_fragment[] = GLSL(
    uniform sampler2D image;
    in vec3 position, normal;
    in vec2 uv;
    void main() {
        gl_FragData[0] = vec4(position, 1);
        gl_FragData[1] = vec4(normalize(normal), 0);
        gl_FragData[2] = texture(image, uv);
    });

static const char resolve_fragment[] = LIGHTING MORE_GLSL(
    uniform sampler2D positions, normals, albedos;
    in vec2 uv;
    void main() {
        vec4 position = texture(positions, uv);
        gl_FragColor = position.w == 0.0 ? vec4(0) :
            light(position.xyz, texture(normals, uv).xyz, texture(albedos, uv).rgb, 8);
    });

static const char crowd_vertex[] = GLSL(
    uniform int first;
    out vec3 color;
    void main() {
        int member = first + gl_InstanceID;
        vec2 place = vec2(member % 100, member / 100) / 49.5 - 1.0;
        color = vec3(0.6 + 0.4 * place, 0.7) * (0.3 + 0.7 * max((gl_NormalMatrix * gl_Normal).z, 0.0));
        gl_Position = gl_ModelViewProjectionMatrix * vec4(0.012 * gl_Vertex.xyz + vec3(1.8 * place, 0), 1);
    });

static const char crowd_fragment[] = GLSL(
    in vec3 color;
    void main() { gl_FragColor = vec4(color, 1); });
// clang-format on

static GLuint framebuffer, resolve_program;

static void draw_screen(float phase)
{
    gl.Uniform1f(gl.GetUniformLocation(program, "phase"), phase);
    gl.Rectf(-1, -1, 1, 1);
}

static void attach_texture(GLenum point, GLenum format, GLenum layout, int unit)
{
    GLuint texture;
    gl.ActiveTexture(GL_TEXTURE0 + (GLenum)unit);
    gl.GenTextures(1, &texture);
    gl.BindTexture(GL_TEXTURE_2D, texture);
    gl.TexImage2D(GL_TEXTURE_2D, 0, (GLint)format, WIDTH, HEIGHT, 0, layout, GL_FLOAT, NULL);
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    gl.FramebufferTexture2D(GL_FRAMEBUFFER, point, GL_TEXTURE_2D, texture, 0);
}

static void set_up_deferred(void)
{
    static const GLenum points[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT2};
    static const GLenum formats[] = {GL_RGBA32F, GL_RGBA16F, GL_RGBA8};
    static const char *const samplers[] = {"positions", "normals", "albedos"};
    resolve_program = use_program(screen_vertex, resolve_fragment);
    gl.GenFramebuffers(1, &framebuffer);
    gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    for (int i = 0; i < 3; i++) {
        attach_texture(points[i], formats[i], GL_RGBA, 1 + i);
        gl.Uniform1i(gl.GetUniformLocation(resolve_program, samplers[i]), 1 + i);
    }
    attach_texture(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT, 4);
    gl.DrawBuffers(3, points);
    gl.BindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void draw_deferred(float phase)
{
    gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl.Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    gl.UseProgram(program);
    draw_torus(phase);
    gl.BindFramebuffer(GL_FRAMEBUFFER, 0);
    gl.UseProgram(resolve_program);
    gl.Rectf(-1, -1, 1, 1);
}

static void draw_instances(float phase)
{
    look_at_torus(phase);
    gl.DrawElementsInstanced(GL_TRIANGLES, indices, GL_UNSIGNED_INT, NULL, CROWD);
}

static void draw_one_by_one(float phase)
{
    look_at_torus(phase);
    GLint first = gl.GetUniformLocation(program, "first");
    for (int i = 0; i < CROWD; i++) {
        gl.Uniform1i(first, i);
        gl.DrawElements(GL_TRIANGLES, indices, GL_UNSIGNED_INT, NULL);
    }
}

/* A chain of functions, each with a branch and constants of its own, and each needed for the result. */
static char *generate_shader(const char *declarations, const char *input, const char *ending)
{
    char *source = NULL;
    size_t size;
    FILE *text = open_memstream(&source, &size);
    if (!text)
        fail("draw-scene", "out of memory");
    (void)fprintf(text, "#version 330 compatibility\nuniform float phase;\n%s\n", declarations);
    for (int i = 0; i < GENERATED_FUNCTIONS; i++) {
        (void)fprintf(text,
                      "vec3 step%d(vec3 value)\n{\n    vec3 wave = sin(value.yzx * 1.%03d + phase + %d.0);\n"
                      "    if (wave.x > 0.0)\n        wave.y += wave.x * dot(wave, value) * 0.%03d;\n"
                      "    return mix(value, clamp(wave, 0.0, 1.0), 0.01);\n}\n",
                      i, 7 * i, i, 3 * i + 1);
    }
    (void)fprintf(text, "void main()\n{\n    vec3 value = %s;\n", input);
    for (int i = 0; i < GENERATED_FUNCTIONS; i++)
        (void)fprintf(text, "    value = step%d(value);\n", i);
    (void)fprintf(text, "    %s\n}\n", ending);
    if (fclose(text) != 0)
        fail("draw-scene", "out of memory");
    return source;
}

static void set_up_large_shader(void)
{
    char *vertex = generate_shader("out vec3 color;", "gl_Vertex.xyz", "color = value; gl_Position = gl_Vertex;");
    char *fragment = generate_shader("in vec3 color;", "color", "gl_FragColor = vec4(value, 1);");
    program = use_program(vertex, fragment);
    free(vertex);
    free(fragment);
}

#define CROWD_MEMBER .torus = {6, 4, GL_TRIANGLES}, .shaders = {crowd_vertex, crowd_fragment}

const Scene shader_scenes[] = {
    {"shader_lit", "three lights and a texture", draw_torus, TEXTURED_TORUS, .shaders = {mesh_vertex, lit_fragment}},
    {"shader_math", "a loop of arithmetic on every pixel", draw_screen, .shaders = {screen_vertex, waves_fragment}},
    {"deferred", "three targets, two of them float, and then eight lights", draw_deferred, TEXTURED_TORUS,
     .shaders = {mesh_vertex, gbuffer_fragment}, .set_up = set_up_deferred},
    {"instances", "10,000 instances of 48 triangles", draw_instances, CROWD_MEMBER},
    {"small_draws", "the same as 10,000 draws, with a uniform set for each", draw_one_by_one, CROWD_MEMBER},
    {"large_shader", "two generated shaders of 800 lines each", draw_screen, .set_up = set_up_large_shader, .side = 32},
    {0},
};
