/* Reading tokens, and the top level of a shader. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

/* In the order of TokenKind, from TOKEN_ATTRIBUTE. */
static const char *const keywords[] = {"attribute", "const", "uniform",  "varying", "centroid", "invariant", "in",
                                       "out",       "inout", "struct",   "if",      "else",     "for",       "while",
                                       "do",        "break", "continue", "return",  "discard",  "true",      "false"};

static const char reserved_words[] = "asm class union enum typedef template this packed goto switch default inline "
                                     "noinline volatile public static extern external interface long short double "
                                     "half fixed unsigned input output hvec2 hvec3 hvec4 dvec2 dvec3 dvec4 fvec2 "
                                     "fvec3 fvec4 sampler3DRect sizeof cast namespace using ";
static const char reserved_since_120[] = "lowp mediump highp precision ";

static void reserve(Parser *p, const char *words)
{
    for (const char *space; (space = strchr(words, ' ')); words = space + 1)
        intern(&p->names, words, (int)(space - words))->keyword = TOKEN_RESERVED;
}

static void add_type_keyword(Parser *p, const char *text, const Type *type)
{
    Name *name = intern_text(&p->names, text);
    name->keyword = TOKEN_TYPE;
    name->type = type;
}

static void add_keywords(Parser *p)
{
    bool is_120 = p->version >= 120;
    for (int kind = TOKEN_ATTRIBUTE; kind <= TOKEN_FALSE; kind++) {
        if (is_120 || (kind != TOKEN_CENTROID && kind != TOKEN_INVARIANT))
            intern_text(&p->names, keywords[kind - TOKEN_ATTRIBUTE])->keyword = kind;
    }
    for (const Type *type = basic_types; type < basic_types + BASIC_TYPE_COUNT; type++) {
        if (is_120 || !is_matrix(type) || type->shape.columns == type->shape.rows)
            add_type_keyword(p, type->name, type);
    }
    reserve(p, reserved_words);
    if (is_120) {
        reserve(p, reserved_since_120);
        add_type_keyword(p, "mat2x2", matrix_type(2, 2));
        add_type_keyword(p, "mat3x3", matrix_type(3, 3));
        add_type_keyword(p, "mat4x4", matrix_type(4, 4));
    }
}

static void classify(Parser *p)
{
    Token *token = &p->token;
    p->job->at = token->at;
    if (token->kind > '~' && token->kind < TOKEN_IDENTIFIER)
        FAIL(p, token->at, "the byte 0x%02x is not ASCII, and is allowed only in a comment", token->kind);
    if (token->kind != TOKEN_IDENTIFIER || !token->name->keyword)
        return;
    token->kind = token->name->keyword;
    if (token->kind == TOKEN_RESERVED)
        FAIL(p, token->at, "`%s' is a reserved word", token->name->text);
    if (token->kind == TOKEN_TYPE && token->name->type->shape.target == GLSL_SAMPLER_RECTANGLE &&
        !p->preprocessor.rectangles)
        FAIL(p, token->at, "`%s' needs GL_ARB_texture_rectangle, which is disabled", token->name->text);
}

void advance(Parser *p)
{
    p->token = preprocessor_next(&p->preprocessor);
    classify(p);
}

bool accept_token(Parser *p, int kind)
{
    if (p->token.kind != kind)
        return false;
    advance(p);
    return true;
}

void fail_expecting(Parser *p, const char *wanted)
{
    if (p->token.kind == TOKEN_END)
        FAIL(p, p->token.at, "expected %s, but the text ends", wanted);
    FAIL(p, p->token.at, "expected %s, not `%s'", wanted, token_spelling(p->job, &p->token));
}

void expect(Parser *p, int kind)
{
    if (!accept_token(p, kind))
        fail_expecting(p, kind >= TOKEN_ATTRIBUTE
                              ? job_format(p->job, &p->job->scratch, "`%s'", keywords[kind - TOKEN_ATTRIBUTE])
                              : job_format(p->job, &p->job->scratch, "`%c'", kind));
}

Name *expect_identifier(Parser *p)
{
    Name *name = p->token.name;
    if (!accept_token(p, TOKEN_IDENTIFIER))
        fail_expecting(p, "a name");
    return name;
}

void require_120(Parser *p, Location at, const char *feature)
{
    if (p->version < 120)
        FAIL(p, at, "%s needs #version 120", feature);
}

void descend(Parser *p)
{
    if (++p->depth > GLSL_MAX_NESTING)
        FAIL(p, p->token.at, "statements and expressions are nested more than %d deep", GLSL_MAX_NESTING);
}

const GlslUnit *parse_shader(Job *job, GlslStage stage, const char *source, size_t length)
{
    Parser *p = SCRATCH(job, Parser, 1);
    *p = (Parser){.job = job, .stage = stage, .names.job = job, .unit = KEEP(job, GlslUnit, 1)};
    p->function = &p->unit->start;
    p->tail = &p->function->body;
    preprocessor_init(&p->preprocessor, &p->names, source, length);

    /* Any #version comes before the first token, and decides which words are keywords. */
    p->token = preprocessor_next(&p->preprocessor);
    p->version = p->preprocessor.version;
    add_keywords(p);
    classify(p);

    while (p->token.kind != TOKEN_END) {
        if (accept_token(p, ';'))
            continue;
        if (!at_declaration(p) && p->token.kind == TOKEN_IDENTIFIER)
            FAIL(p, p->token.at, "`%s' is not a type", p->token.name->text);
        if (!at_declaration(p) || !parse_declaration(p))
            fail_expecting(p, "a declaration");
    }
    p->unit->all_invariant = p->preprocessor.all_invariant;
    return p->unit;
}
