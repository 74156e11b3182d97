#pragma once

#include "tests/program/support.h"

#define V450 "#version 450\n"
#define WORDS(binding, name) "layout(std430, binding = " #binding ") buffer B" #name " { uint " #name "[]; };"

static inline GLuint use_compute(const char *source)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_COMPUTE_SHADER, source);
    assert_int_not_equal(link_program(program), 0);
    glUseProgram(program);
    return program;
}

/* It holds zeros unless `words` is given. */
static inline GLuint bind_words(GLenum target, GLuint binding, int count, const void *words)
{
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBufferBase(target, binding, buffer);
    glBufferData(target, (GLsizeiptr)sizeof(uint32_t) * count, words, GL_DYNAMIC_COPY);
    return buffer;
}

static inline GLuint bind_storage(GLuint binding, int count)
{
    return bind_words(GL_SHADER_STORAGE_BUFFER, binding, count, NULL);
}

static inline uint32_t word_of(GLuint buffer, int index)
{
    uint32_t word = 0xDEAD;
    glGetNamedBufferSubData(buffer, (GLintptr)sizeof word * index, sizeof word, &word);
    return word;
}

#define assert_words(buffer, ...)                                          \
    do {                                                                   \
        const uint32_t expected_words[] = {__VA_ARGS__};                   \
        for (int word = 0; word < COUNT_OF(expected_words); word++)        \
            assert_int_equal(word_of(buffer, word), expected_words[word]); \
    } while (0)
