/* Arguments for any OpenGL call. Pointers are always valid for whatever sizes go with them; nothing else need be. */
#pragma once

#include "tests/fuzz/input.h"
#include "tests/support/canvas.h"

enum { NAMES = 4, VERTEX_BUFFER = 100 /* outside the names that calls delete */ };

typedef struct {
    const char *name;
    void (*call)(Input *input);
} Call;

/* generate_calls.py writes these from the registry. */
extern const Call all_calls[];
extern const GLenum all_enums[];
extern const int call_count, enum_count;

extern const Call situations[];
extern const int situation_count;
/* Situations of OpenGL 3 and ES, which use nothing that the core profile lacks. */
extern const Call modern_situations[];
extern const int modern_situation_count;
void make_modern_objects(bool is_es);
#define NAMED(function)     \
    {                       \
#function, function \
    }
void draw_primitive(Input *input);

extern const GLchar sample_vertex_shader[], sample_fragment_shader[];

void reset_arguments(void);

GLenum take_enum(Input *input, const GLenum *likely, int count);
GLuint take_name(Input *input);
/* For sizes of memory behind a pointer, and of jobs: from -2 to 64. */
GLint take_size(Input *input);
/* A size, or one of the enums. */
GLint take_modest(Input *input);
/* That, or a value near overflow. */
GLint take_integer(Input *input);
/* `last_sync`, which may have been deleted, or a pointer that never was one. */
GLsync take_sync(Input *input);
extern GLsync last_sync;
GLfloat take_float(Input *input);

const void *take_names(Input *input);
const void *take_integers(Input *input);
const void *take_sizes(Input *input);
const void *take_floats(Input *input);
const void *take_doubles(Input *input);
const void *take_data(Input *input);
const GLchar *take_text(Input *input);
const GLchar **take_texts(Input *input);
void *room_for_results(void);

/* An offset if a buffer is bound there, and otherwise the pointer. */
void *take_offset_or(Input *input, GLenum binding, const void *pointer);
const void *const *take_index_lists(Input *input);
/* Indices are arbitrary, so no array in client memory would be long enough. This binds VERTEX_BUFFER. */
const void *take_array_offset(Input *input);
