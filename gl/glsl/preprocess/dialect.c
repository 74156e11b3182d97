/* #version and #extension, which choose the dialect, and the macros that tell a shader about it. */
#include "gl/glsl/preprocess/preprocessor.h"

static void predefine_dialect_macros(Preprocessor *pp)
{
    static const struct {
        const char *name;
        Dialect dialects;
    } macros[] = {{"GL_ES", ES}, {"GL_FRAGMENT_PRECISION_HIGH", ES | SINCE_130}, {"GL_core_profile", SINCE_150}};

    for (int i = 0; i < COUNT_OF(macros); i++) {
        if (macros[i].dialects & pp->dialect)
            predefine_macro(pp, macros[i].name, MACRO_PLAIN);
    }
    if (pp->dialect & SINCE_150 && pp->dialect & COMPATIBILITY)
        predefine_macro(pp, "GL_compatibility_profile", MACRO_PLAIN);
    for (const Extension *extension = glsl_extensions; extension->name; extension++) {
        if (extension->offered_in & pp->dialect)
            predefine_macro(pp, extension->name, MACRO_PLAIN);
    }
}

static void set_version(Preprocessor *pp, Dialect version, bool asks_for_compatibility)
{
    bool is_compatible =
        version & (V110 | V120 | V130) || (version == V140 && pp->api == API_COMPAT) || asks_for_compatibility;
    pp->dialect = version | (is_compatible ? COMPATIBILITY_PROFILE : 0);
    if (version & DESKTOP)
        pp->dialect |= ARB_TEXTURE_RECTANGLE | (pp->api == API_COMPAT ? COMPATIBILITY_CONTEXT : 0);
    predefine_dialect_macros(pp);
}

void settle_version(Preprocessor *pp)
{
    if (!pp->dialect)
        set_version(pp, pp->api == API_ES ? ES100 : V110, false);
}

static Dialect read_version_number(Preprocessor *pp, const Token *token)
{
    if (token->kind != TOKEN_NUMBER)
        job_fail(pp->job, token->at, "expected a version number");
    Dialect offered = pp->api == API_ES ? ES : EVERY_VERSION;
    int64_t number = token->name->length == 3 ? token_integer(pp->job, token) : 0;
    for (const Version *version = glsl_versions; version->bit; version++) {
        if (version->number == number && version->bit & offered)
            return version->bit;
    }
    job_fail(pp->job, token->at, "GLSL version %s is not supported; %s100, 300 es and 310 es are", token->name->text,
             offered == ES ? "" : "110, 120, 130, 140, 150, 330, 400, 410, 420, 430, 440, 450, ");
}

void run_version(Preprocessor *pp, const Token *line)
{
    if (pp->dialect)
        job_fail(pp->job, line[-1].at, "#version must come before everything but comments");
    Dialect version = read_version_number(pp, line);
    const Token *profile = line + 1;
    bool is_compatibility = version & SINCE_150 && is_word(profile, "compatibility");
    bool is_core = version & SINCE_150 && is_word(profile, "core");
    if (version & SINCE_ES300 && !is_word(profile, "es"))
        job_fail(pp->job, profile->at, "expected `es' after the version %s", line->name->text);
    if (is_compatibility && pp->api != API_COMPAT)
        job_fail(pp->job, profile->at, "a core context has no compatibility profile");
    expect_line_end(pp, profile + (is_compatibility || is_core || version & SINCE_ES300));
    set_version(pp, version, is_compatibility);
}

/* These make keywords of words that older shaders have as names, such as `sample'. A shader has to ask for each. */
#define TAKING_NAMES                                                                          \
    (ARB_GPU_SHADER5 | ARB_TESSELLATION_SHADER | ARB_SHADER_SUBROUTINE | ARB_COMPUTE_SHADER | \
     ARB_SHADER_STORAGE_BUFFER_OBJECT | ARB_SHADER_IMAGE_LOAD_STORE | ARB_GPU_SHADER_FP64)

/* The extensions that `name` stands for. */
static Dialect find_extensions(const Preprocessor *pp, const Token *name)
{
    Dialect found = 0;
    for (const Extension *extension = glsl_extensions; extension->name; extension++) {
        if (extension->offered_in & pp->dialect && (is_word(name, "all") || is_word(name, extension->name)))
            found |= extension->bit;
    }
    return found;
}

void run_extension(Preprocessor *pp, const Token *line)
{
    if (line[0].kind != TOKEN_IDENTIFIER || line[1].kind != ':')
        job_fail(pp->job, line->at, "expected `#extension NAME : BEHAVIOR'");
    bool require = is_word(line + 2, "require");
    bool disable = is_word(line + 2, "disable");
    bool warn = is_word(line + 2, "warn");
    if (!require && !disable && !warn && !is_word(line + 2, "enable"))
        job_fail(pp->job, line[2].at, "expected `require', `enable', `warn' or `disable'");
    expect_line_end(pp, line + 3);
    if (is_word(line, "all") && !disable && !warn)
        job_fail(pp->job, line[2].at, "`all' takes only `warn' or `disable'");
    if (pp->has_code && pp->dialect & ES)
        job_fail(pp->job, line[-1].at, "in GLSL ES, #extension must come before all code");

    Dialect found = find_extensions(pp, line);
    if (is_word(line, "all") && warn)
        found &= ~TAKING_NAMES;
    pp->dialect = disable ? pp->dialect & ~found : pp->dialect | found;
    if (!found && require)
        job_fail(pp->job, line->at, "the extension %s is not supported", line->name->text);
    if (!found)
        job_warn(pp->job, line->at, "the extension %s is not supported", line->name->text);
}
