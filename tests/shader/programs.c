/* Shader and program objects, through the public API. */
#include "tests/support/pixels.h"

static const char flat_color[] = "uniform vec4 color; void main() { gl_FragColor = color; }";
static const uint32_t red = RGBA(255, 0, 0, 255), green = RGBA(0, 255, 0, 255);

static GLuint use_program(const char *vertex, const char *fragment)
{
    GLuint program = build_program(vertex, fragment);
    assert_int_not_equal(program, 0);
    glUseProgram(program);
    return program;
}

static GLint program_parameter(GLuint program, GLenum name)
{
    GLint value = -1;
    glGetProgramiv(program, name, &value);
    return value;
}

static GLuint attach(GLuint program, GLenum type, const char *source)
{
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    return shader;
}

TEST(each_draw_keeps_the_uniforms_it_was_issued_with)
{
    GLint color = glGetUniformLocation(use_program(NULL, flat_color), "color");
    for (int i = 0; i < 64; i++) {
        glUniform4f(color, (float)i / 255, 0, 0, 1);
        glRecti(i, 0, i + 1, 8);
    }
    for (int i = 0; i < 64; i++)
        assert_pixel(i, 3, RGBA(i, 0, 0, 255));
}

TEST(a_uniform_set_in_a_sharing_context_is_seen)
{
    const Canvas *canvas = *state;
    GLuint program = use_program(NULL, flat_color);
    GLint color = glGetUniformLocation(program, "color");
    glUniform4f(color, 1, 0, 0, 1);
    glRecti(0, 0, 8, 8);

    uint32_t pixel;
    OSMesaContext other = OSMesaCreateContext(OSMESA_RGBA, canvas->context);
    assert_true(OSMesaMakeCurrent(other, &pixel, GL_UNSIGNED_BYTE, 1, 1));
    glUseProgram(program);
    glUniform4f(color, 0, 1, 0, 1);
    glDeleteProgram(program);
    assert_true(OSMesaMakeCurrent(canvas->context, canvas->pixels, GL_UNSIGNED_BYTE, CANVAS_SIZE, CANVAS_SIZE));
    OSMesaDestroyContext(other);

    glRecti(8, 0, 16, 8);
    assert_rect(0, 0, 8, 8, red);
    assert_rect(8, 0, 8, 8, green);
}

TEST(a_deleted_program_lasts_while_it_is_in_use_or_in_flight)
{
    GLuint program = glCreateProgram();
    GLuint shader = attach(program, GL_FRAGMENT_SHADER, "void main() { gl_FragColor = vec4(1, 0, 0, 1); }");
    glLinkProgram(program);
    glUseProgram(program);
    glDeleteShader(shader);
    glDeleteProgram(program);
    assert_true(glIsShader(shader) && glIsProgram(program));
    assert_int_equal(program_parameter(program, GL_DELETE_STATUS), GL_TRUE);
    glRecti(0, 0, 8, 8);
    glUseProgram(0);
    assert_false(glIsShader(shader) || glIsProgram(program));
    assert_rect(0, 0, 8, 8, red);
}

TEST(a_link_replaces_the_code_in_use_only_if_it_succeeds)
{
    GLuint program = glCreateProgram();
    GLuint shader = attach(program, GL_FRAGMENT_SHADER, "void main() { gl_FragColor = vec4(1, 0, 0, 1); }");
    glLinkProgram(program);
    glUseProgram(program);
    glRecti(0, 0, 8, 8);
    GLuint rival = attach(program, GL_FRAGMENT_SHADER, "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
    glLinkProgram(program);
    assert_int_equal(program_parameter(program, GL_LINK_STATUS), GL_FALSE);
    assert_true(program_parameter(program, GL_INFO_LOG_LENGTH) > 1);
    glRecti(8, 0, 16, 8);
    glUseProgram(program);
    assert_gl_error(GL_INVALID_OPERATION);
    glDetachShader(program, shader);
    glDeleteShader(rival);
    glLinkProgram(program);
    glRecti(16, 0, 24, 8);
    assert_rect(0, 0, 16, 8, red);
    assert_rect(16, 0, 8, 8, green);
}

TEST(names_of_the_wrong_kind_are_refused)
{
    GLuint program = glCreateProgram(), shader = glCreateShader(GL_VERTEX_SHADER);
    glCompileShader(program);
    assert_gl_error(GL_INVALID_OPERATION);
    glLinkProgram(shader);
    assert_gl_error(GL_INVALID_OPERATION);
    glAttachShader(program, shader + 100);
    assert_gl_error(GL_INVALID_VALUE);
    glDetachShader(program, shader);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(glCreateShader(GL_TEXTURE_2D), 0);
    assert_gl_error(GL_INVALID_ENUM);
}

TEST(source_is_joined_and_ends_at_a_nul)
{
    GLuint shader = glCreateShader(GL_VERTEX_SHADER);
    glShaderSource(shader, 3, (const char *[]){"void ", "main()x", "{}"}, (GLint[]){6, 6, -1});
    char text[32];
    GLsizei length;
    glGetShaderSource(shader, sizeof text, &length, text);
    assert_string_equal(text, "void main(){}");
    glGetShaderSource(shader, 3, &length, text);
    assert_string_equal(text, "vo");
    assert_int_equal(length, 2);
}

TEST(uniforms_check_their_types_and_keep_their_values)
{
    GLuint program = use_program(NULL, "#version 120\nuniform mat2x3 m; uniform bool on; uniform float w[3];"
                                       "void main() { gl_FragColor = vec4(m[1], on ? w[2] : w[0]); }");
    GLint m = glGetUniformLocation(program, "m"), on = glGetUniformLocation(program, "on");
    float got[6];
    glUniformMatrix2x3fv(m, 1, GL_TRUE, (float[]){1, 2, 3, 4, 5, 6});
    glUniform3f(m, 9, 9, 9);
    assert_gl_error(GL_INVALID_OPERATION);
    glGetUniformfv(program, m, got);
    assert_memory_equal(got, ((float[]){1, 3, 5, 2, 4, 6}), sizeof got);

    glUniform1f(on, 0.25f);
    glUniform1iv(on, 2, (GLint[]){0, 0});
    assert_gl_error(GL_INVALID_OPERATION);
    glGetUniformfv(program, on, got);
    assert_near(got[0], 1, 0);

    glUniform1fv(glGetUniformLocation(program, "w[1]"), 5, (float[]){7, 8, 9, 10, 11});
    glGetUniformfv(program, glGetUniformLocation(program, "w[2]"), got);
    assert_near(got[0], 8, 0);
    assert_int_equal(glGetUniformLocation(program, "w"), glGetUniformLocation(program, "w[0]"));
    static const char *const absent[] = {"w[3]", "w[]", "w[-1]", "w[1] ", "on[0]", "", "gl_NormalScale"};
    for (int i = 0; i < COUNT_OF(absent); i++)
        assert_int_equal(glGetUniformLocation(program, absent[i]), -1);
    glUniform1f(-1, 0);
}

TEST(attributes_go_where_they_are_bound)
{
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER,
           "attribute vec3 tint; void main() {"
           "gl_Position = ftransform(); gl_FrontColor = vec4(tint, 1); }");
    glBindAttribLocation(program, 5, "tint");
    glLinkProgram(program);
    assert_int_equal(glGetAttribLocation(program, "tint"), 5);
    glUseProgram(program);
    glVertexAttrib3f(5, 0, 1, 0);
    glRecti(0, 0, 8, 8);
    assert_rect(0, 0, 8, 8, green);
}

TEST(built_in_state_follows_the_context)
{
    use_program("void main() { gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; }",
                "void main() { gl_FragColor = gl_FrontLightProduct[1].diffuse + gl_Fog.color; }");
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (float[]){1, 0, 1, 1});
    glLightfv(GL_LIGHT1, GL_DIFFUSE, (float[]){1, 1, 0, 1});
    glRecti(0, 0, 8, 8);
    glTranslatef(8, 0, 0);
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (float[]){0, 0, 0, 1});
    glFogfv(GL_FOG_COLOR, (float[]){0, 1, 0, 0});
    glRecti(0, 0, 8, 8);
    assert_rect(0, 0, 8, 8, red);
    assert_rect(8, 0, 8, 8, green);
}

TEST(user_planes_clip_with_or_without_a_clip_vertex)
{
    glClipPlane(GL_CLIP_PLANE2, (double[]){1, 0, 0, -16});
    glEnable(GL_CLIP_PLANE2);
    use_program("void main() { gl_Position = ftransform(); gl_FrontColor = vec4(1, 0, 0, 1); }", NULL);
    glRecti(0, 0, 64, 8);
    use_program("void main() { gl_Position = ftransform(); gl_FrontColor = vec4(0, 1, 0, 1);"
                "gl_ClipVertex = gl_Vertex - vec4(16, 0, 0, 0); }",
                NULL);
    glRecti(0, 8, 64, 16);
    assert_int_equal(count_pixels(0, 0, 64, 16, red), 48 * 8);
    assert_int_equal(count_pixels(0, 0, 64, 16, green), 32 * 8);
}

static void bind_plain_texture(int unit, uint32_t color)
{
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, unit + 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &color);
}

TEST(each_fragment_may_pick_its_own_sampler)
{
    GLuint program = use_program(NULL, "uniform sampler2D maps[2]; void main() {"
                                       "gl_FragColor = texture2D(maps[int(gl_FragCoord.x > 3.0)], vec2(0)); }");
    bind_plain_texture(3, red);
    bind_plain_texture(20, green);
    glUniform1iv(glGetUniformLocation(program, "maps"), 2, (GLint[]){3, 20});
    glRecti(0, 0, 8, 8);
    assert_rect(0, 0, 3, 8, red);
    assert_rect(3, 0, 5, 8, green);
}

TEST(samplers_of_different_types_cannot_share_a_unit)
{
    GLuint program =
        use_program(NULL, "uniform sampler2D a; uniform samplerCube b;"
                          "void main() { gl_FragColor = texture2D(a, vec2(0)) + textureCube(b, vec3(1)); }");
    GLint a = glGetUniformLocation(program, "a"), b = glGetUniformLocation(program, "b");
    GLint units = 0;
    glGetIntegerv(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, &units);
    glUniform1i(a, units);
    assert_gl_error(GL_INVALID_VALUE);
    glUniform1i(a, 1);
    glValidateProgram(program);
    assert_int_equal(program_parameter(program, GL_VALIDATE_STATUS), GL_TRUE);
    glUniform1i(b, 1);
    glValidateProgram(program);
    assert_int_equal(program_parameter(program, GL_VALIDATE_STATUS), GL_FALSE);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_gl_error(GL_INVALID_OPERATION);

    GLboolean is_valid = GL_FALSE;
    glRasterPos2i(-5, -5);
    assert_gl_error(GL_INVALID_OPERATION);
    glGetBooleanv(GL_CURRENT_RASTER_POSITION_VALID, &is_valid);
    assert_true(is_valid);
    GLint position[4];
    glBitmap(1, 1, 0, 0, 3, 3, (GLubyte[]){0x80});
    assert_gl_error(GL_INVALID_OPERATION);
    glGetIntegerv(GL_CURRENT_RASTER_POSITION, position);
    assert_int_equal(position[0], 0);

    assert_true(program_parameter(program, GL_INFO_LOG_LENGTH) > 0);
    glUniform1i(b, 2);
    glValidateProgram(program);
    assert_int_equal(program_parameter(program, GL_INFO_LOG_LENGTH), 0);
}

TEST(derivatives_survive_stipple_and_discard)
{
    GLubyte checks[128];
    for (int i = 0; i < 128; i++)
        checks[i] = i / 4 % 2 ? 0x55 : 0xAA;
    glPolygonStipple(checks);
    glEnable(GL_POLYGON_STIPPLE);
    use_program(NULL, "void main() { if (gl_FragCoord.x > 5.0) discard;"
                      "gl_FragColor = vec4(dFdx(gl_FragCoord.x), dFdx(gl_FragCoord.y), 0, dFdy(gl_FragCoord.y)); }");
    glRecti(0, 0, 8, 8);
    assert_int_equal(count_pixels(0, 0, 8, 8, red), 5 * 8 / 2);
}

TEST_GROUP(programs, CANVAS_TEST(each_draw_keeps_the_uniforms_it_was_issued_with),
           CANVAS_TEST(a_uniform_set_in_a_sharing_context_is_seen),
           CANVAS_TEST(a_deleted_program_lasts_while_it_is_in_use_or_in_flight),
           CANVAS_TEST(a_link_replaces_the_code_in_use_only_if_it_succeeds),
           CANVAS_TEST(names_of_the_wrong_kind_are_refused), CANVAS_TEST(source_is_joined_and_ends_at_a_nul),
           CANVAS_TEST(uniforms_check_their_types_and_keep_their_values),
           CANVAS_TEST(attributes_go_where_they_are_bound), CANVAS_TEST(built_in_state_follows_the_context),
           CANVAS_TEST(user_planes_clip_with_or_without_a_clip_vertex),
           CANVAS_TEST(each_fragment_may_pick_its_own_sampler),
           CANVAS_TEST(samplers_of_different_types_cannot_share_a_unit),
           CANVAS_TEST(derivatives_survive_stipple_and_discard))
