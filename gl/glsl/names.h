/* A hash table of spellings. Each has one Name, which holds what the spelling means at the moment, so looking
 * anything up costs one hash for each token. Names are in the job's scratch memory, and their text is kept. */
#pragma once

#include "gl/glsl/dialect.h"

typedef struct Name Name;
struct Name {
    Name *next;
    const char *text;
    uint32_t hash;
    int length;

    struct Macro *macro;
    int macro_parameter; /* while a macro is being defined: the parameter's number plus 1 */

    int keyword; /* a TokenKind */
    Dialect keyword_in, reserved_in;
    const struct Type *type; /* of a keyword that names one */
    struct Symbol *symbol;   /* the innermost declaration */
    struct Overload *overloads;
    const struct BuiltIn *built_in; /* the first function of this name, once it has been called */

    void *linked[GLSL_STAGES]; /* what the linker has filed under it, for each stage */
};

typedef struct {
    Job *job;
    Name **buckets;
    int bucket_count, count;
} Dictionary;

Name *intern(Dictionary *table, const char *text, int length);
Name *intern_text(Dictionary *table, const char *text);
