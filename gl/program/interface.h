/* Asking about the resources of a linked program. Every query reads the lists in GlslProgram.resources. */
#pragma once

#include "gl/program/objects.h"

/* Copies `text` and then `suffix`, as far as they fit with a NUL after them. */
void answer_text(const char *text, const char *suffix, GLsizei room, GLsizei *length, GLchar *to);

/* One of a program's lists. It is empty unless the last link succeeded. */
typedef struct {
    Executable *executable;
    GlslInterface interface;
    GlslResources resources;
    bool omits_subscripts; /* the name of an array has no final "[0]" */
} ResourceList;

ResourceList resource_list(const ProgramObject *program, GlslInterface interface);
/* The same, of a program's name. These return false, with the error raised, if there is no such thing. */
bool find_resource_list(GlContext *gl, GLuint program, GlslInterface interface, ResourceList *list);
bool check_resource_index(GlContext *gl, const ResourceList *list, GLuint index);

/* The first value of a property, such as GL_ARRAY_SIZE, that the list has. */
int resource_property(const ResourceList *list, GLuint index, GLenum property);
/* Writes its values from position `at`, but none from `end` on. Returns the next position. */
int answer_property(const ResourceList *list, GLuint index, GLenum property, Answer answer, int at, int end);
/* The greatest value of a property, or 0. */
int greatest_property(const ResourceList *list, GLenum property);
/* It raises the errors for `index` and `room`, and returns whether there were none. */
bool answer_resource_name(GlContext *gl, const ResourceList *list, GLuint index, GLsizei room, GLsizei *length,
                          GLchar *name);

/* locations.c. `name` may be NULL. */
GLuint resource_index(const ResourceList *list, const char *name);
GLint resource_location(const ResourceList *list, const char *name);
GLint resource_location_index(const ResourceList *list, const char *name);

/* active.c: the counts and the longest names, for glGetProgramiv. Returns whether it knows the name. */
bool interface_get(const ProgramObject *program, GLenum name, size_t *value);
