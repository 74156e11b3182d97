/* The shaders of random scenes. Each has a vec4 u. */
#include "tests/support/scene.h"

static const char vertex_120[] = "varying vec3 n; varying vec4 v;"
                                 "void main() { n = gl_NormalMatrix * gl_Normal; gl_Position = ftransform();"
                                 "  gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex; gl_FogFragCoord = n.x;"
                                 "  gl_TexCoord[0] = gl_MultiTexCoord0; gl_TexCoord[1] = gl_Vertex;"
                                 "  v = (0.25 - gl_Color) * floor(gl_Color.a * 3.0 - 2.0);"
                                 "  gl_FrontColor = gl_Color * (0.75 + 0.25 * sin(9.0 * gl_Vertex.x)); }";

#define MODES(direction)                                                                         \
    "#version 330 compatibility\n flat " direction " uvec4 bits; flat " direction " vec4 level;" \
    "noperspective " direction " vec4 straight; centroid " direction " vec4 inside; uniform vec4 u;"

static const char vertex_330[] = MODES("out") "void main() { gl_Position = ftransform(); gl_ClipVertex = gl_Vertex;"
                                              "  bits = uvec4(gl_Color * 255.0) * 0x01010101u;"
                                              "  level = straight = inside = gl_Color; }";

static const char *const sources[SCENE_PROGRAMS][2] = {
    {vertex_120, NULL},
    {vertex_120, "varying vec3 n; uniform vec4 u;"
                 "void main() { vec4 c = gl_Color; for (int i = 0; i < 4 && c.r < 0.8; i++) c += u / 8.0;"
                 "  gl_FragColor = c * pow(abs(normalize(n + 0.001).z), 1.0 + u.x); }"},
    {NULL, "uniform sampler2D t; uniform vec4 u;"
           "void main() { vec4 c = texture2D(t, gl_TexCoord[0].st * 3.0); if (c.g < u.x / 2.0) discard;"
           "  gl_FragColor = c + fwidth(gl_Color) + (gl_FrontFacing ? 0.0 : u.y); }"},
    {NULL, "uniform vec4 u; void main() { gl_FragColor = fract(gl_FragCoord * u); gl_FragDepth = gl_Color.a; }"},
    {NULL, "uniform vec4 u; void main() { gl_FragColor = vec4(u.rgb * 2.0 - 0.5, min(1.0, u.a * 2.0)); }"},
    {vertex_120, "varying vec4 v; void main() { gl_FragColor = v; }"},
    {NULL, "uniform vec4 u; void main() { if (u.x > 0.5 && gl_Color.g < u.y) discard;"
           "  gl_FragColor = vec4(gl_Color.rgb * gl_FragCoord.zww + float(gl_FrontFacing) / 4.0, 1.0); }"},
    {vertex_330, MODES("in") "layout(location = 0) out vec4 a; layout(location = 1) out vec4 b;"
                             "layout(location = 2) out uvec4 c;"
                             "void main() { a = straight * u * 2.0; b = level - u; c = bits; }"},
    {vertex_330, MODES("in") "out vec4 a; void main() { a = level; }"},
    {vertex_330, MODES("in") "out vec4 a; void main() { a = straight; }"},
    {vertex_330, MODES("in") "out vec4 a; void main() { a = inside; }"},
    {vertex_330, MODES("in") "layout(location = 0, index = 0) out vec4 a; layout(location = 0, index = 1) out vec4 b;"
                             "void main() { a = straight; b = level * u * 2.0; }"},
};

void scene_use_program(Scene *scene, int which, const float u[4])
{
    if (!scene->program[which])
        scene->program[which] = build_program(sources[which][0], sources[which][1]);
    glUseProgram(scene->program[which]);
    glUniform4fv(glGetUniformLocation(scene->program[which], "u"), 1, u);
}
