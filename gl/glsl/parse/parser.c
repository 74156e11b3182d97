/* Reading tokens, and the top level of a shader. */
#include "gl/glsl/parse/parser.h"

enum { ES_MAX_NAME_LENGTH = 1024 };

static void classify(Parser *p)
{
    Token *token = &p->token;
    p->job->at = token->at;
    if (token->kind > '~' && token->kind < TOKEN_IDENTIFIER)
        FAIL(p, token->at, "the byte 0x%02x is not ASCII, and is allowed only in a comment", token->kind);
    if (token->kind != TOKEN_IDENTIFIER)
        return;
    if (speaks(p, token->name->keyword_in)) {
        token->kind = token->name->keyword;
    } else if (speaks(p, token->name->reserved_in) && !p->in_layout) {
        explain_if_keyword(p, token->name, token->at);
        FAIL(p, token->at, "`%s' is a reserved word", token->name->text);
    } else if (token->name->length > ES_MAX_NAME_LENGTH && speaks(p, SINCE_ES300)) {
        FAIL(p, token->at, "in GLSL ES, a name has at most %d characters", ES_MAX_NAME_LENGTH);
    }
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
        fail_expecting(p, quoted(p, kind >= TOKEN_INVARIANT ? keyword_spelling(kind) : (char[]){(char)kind, '\0'}));
}

Name *expect_identifier(Parser *p)
{
    Name *name = p->token.name;
    if (!accept_token(p, TOKEN_IDENTIFIER))
        fail_expecting(p, "a name");
    return name;
}

const char *quoted(Parser *p, const char *word)
{
    return job_join(p->job, &p->job->scratch, "`", word, "'");
}

void require_dialect(Parser *p, Location at, Dialect dialects, const char *feature)
{
    if (!speaks(p, dialects))
        fail_for_dialect(p->job, at, p->preprocessor.dialect, dialects, feature);
}

void descend(Parser *p)
{
    if (++p->depth > GLSL_MAX_NESTING)
        FAIL(p, p->token.at, "statements and expressions are nested more than %d deep", GLSL_MAX_NESTING);
}

static void check_es_fragment_shader(Parser *p)
{
    const Symbol *depth = intern_text(&p->names, "gl_FragDepth")->symbol;
    if (p->preprocessor.all_invariant)
        FAIL(p, p->token.at, "a fragment shader cannot have `#pragma STDGL invariant(all)'");
    if (depth && depth->variable->is_written && has_layout(&p->unit->input_layout, LAYOUT_EARLY_FRAGMENT_TESTS))
        FAIL(p, p->token.at, "in GLSL ES, a shader with `early_fragment_tests' cannot write to gl_FragDepth");
}

const GlslUnit *parse_shader(Job *job, Api api, GlslStage stage, const char *source, size_t length)
{
    Parser *p = SCRATCH(job, Parser, 1);
    *p = (Parser){.job = job, .stage = stage, .names.job = job, .unit = KEEP(job, GlslUnit, 1)};
    p->function = &p->unit->start;
    p->tail = &p->function->body;
    preprocessor_init(&p->preprocessor, api, &p->names, source, length);
    add_keywords(p);
    advance(p);
    if (stage != GLSL_VERTEX && stage != GLSL_FRAGMENT)
        require_dialect(p, p->token.at,
                        stage == GLSL_COMPUTE    ? WITH_COMPUTE
                        : stage == GLSL_GEOMETRY ? DESKTOP | WITH_GEOMETRY
                                                 : DESKTOP,
                        job_join(job, &job->scratch, "a ", stage_name(stage), " shader"));

    while (p->token.kind != TOKEN_END) {
        if (accept_token(p, ';'))
            continue;
        if (!at_declaration(p) && p->token.kind == TOKEN_IDENTIFIER)
            fail_for_type(p, p->token.name, p->token.at);
        if (!at_declaration(p) || !parse_declaration(p))
            fail_expecting(p, "a declaration");
    }
    if (stage == GLSL_FRAGMENT && speaks(p, SINCE_ES300))
        check_es_fragment_shader(p);
    p->unit->version = p->preprocessor.dialect & EVERY_VERSION;
    p->unit->all_invariant = p->preprocessor.all_invariant;
    return p->unit;
}
