/* Short ways to make and show a texture, for the tests that go through the public API. */
#pragma once

#include "tests/support/pixels.h"

#define RED RGBA(255, 0, 0, 255)
#define GREEN RGBA(0, 255, 0, 255)
#define BLUE RGBA(0, 0, 255, 255)
#define WHITE RGBA(255, 255, 255, 255)

static inline GLuint bind_new(GLenum target)
{
    GLuint name;
    glGenTextures(1, &name);
    glBindTexture(target, name);
    return name;
}

/* Bound and enabled, with nearest filters, and replacing the fragment's colour. */
static inline GLuint new_texture(GLenum target)
{
    GLuint name;
    glGenTextures(1, &name);
    glBindTexture(target, name);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glEnable(target);
    return name;
}

/* `size` is at most 8. */
static inline void solid_level(GLenum target, int level, int size, uint32_t color)
{
    uint32_t texels[64];
    for (int i = 0; i < COUNT_OF(texels); i++)
        texels[i] = color;
    glTexImage2D(target, level, GL_RGBA8, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

/* Texture coordinates 0..1 over a square at the bottom of the canvas. */
static inline void draw_square(int x, int size)
{
    static const int corners[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        glTexCoord2iv(corners[i]);
        glVertex2i(x + size * corners[i][0], size * corners[i][1]);
    }
    glEnd();
}

/* The colour that one coordinate gives. */
static inline uint32_t color_at(float s, float t, float r)
{
    glTexCoord3f(s, t, r);
    glRecti(0, 0, 2, 2);
    return read_pixel(0, 0);
}

static inline int level_parameter(GLenum target, int level, GLenum name)
{
    GLint value = -1;
    glGetTexLevelParameteriv(target, level, name, &value);
    return value;
}

/* Immutable, and bound to no unit. A 1D array has `height` layers. */
static inline GLuint new_storage(GLenum target, int levels, GLenum format, int width, int height, int depth)
{
    GLuint name;
    glCreateTextures(target, 1, &name);
    if (target == GL_TEXTURE_2D_ARRAY || target == GL_TEXTURE_3D || target == GL_TEXTURE_CUBE_MAP_ARRAY)
        glTextureStorage3D(name, levels, format, width, height, depth);
    else
        glTextureStorage2D(name, levels, format, width, height);
    return name;
}

static inline uint32_t texel_of(GLuint texture, int level, int x, int y, int z)
{
    uint32_t texel = 0xBAD;
    glGetTextureSubImage(texture, level, x, y, z, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, sizeof texel, &texel);
    return texel;
}

static inline void clear_level(GLuint texture, int level, uint32_t color)
{
    glClearTexImage(texture, level, GL_RGBA, GL_UNSIGNED_BYTE, &color);
}

/* Binds a new framebuffer that has every layer of a level. */
static inline void draw_to(GLuint texture, int level, GLenum attachment)
{
    GLuint name;
    glGenFramebuffers(1, &name);
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    glFramebufferTexture(GL_FRAMEBUFFER, attachment, texture, level);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
}
