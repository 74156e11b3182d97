/* Huge and deep shaders, small stacks, and running out of memory. */
#include "tests/glsl/harness.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Sanitizers make frames several times larger. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define STACK_BYTES (2 << 20)
#endif
#endif
#if !defined(STACK_BYTES) && (defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || !defined(__OPTIMIZE__))
#define STACK_BYTES (2 << 20)
#elif !defined(STACK_BYTES)
#define STACK_BYTES (128 << 10)
#endif

/* The text is start, then `opening` many times, then middle, `closing` as many times, and end.
 * In `opening`, @ stands for the number of the repeat, and ^ for the next number. */
typedef struct {
    const char *start, *opening, *middle, *closing, *end;
    int repeats;
    const char *error; /* NULL if it links */
} Pattern;

static char *write_out(const Pattern *pattern)
{
    char *text = NULL;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    (void)fputs(pattern->start, stream);
    for (int i = 0; i < pattern->repeats; i++) {
        for (const char *c = pattern->opening; *c; c++)
            (void)(*c == '@' || *c == '^' ? fprintf(stream, "%d", i + (*c == '^')) : fputc(*c, stream));
    }
    (void)fputs(pattern->middle, stream);
    for (int i = 0; i < pattern->repeats; i++)
        (void)fputs(pattern->closing, stream);
    (void)fputs(pattern->end, stream);
    (void)fclose(stream);
    return text;
}

typedef struct {
    char *source;
    Log log;
} Attempt;

static void *attempt_link(void *argument)
{
    Attempt *attempt = argument;
    resource_release(&LINK(&attempt->log, attempt->source)->resource);
    return NULL;
}

static void check_on_a_small_stack(const Pattern *patterns, int count)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    for (const Pattern *pattern = patterns; pattern < patterns + count; pattern++) {
        Attempt attempt = {.source = write_out(pattern)};
        pthread_t thread;
        assert_int_equal(pthread_create(&thread, &attributes, attempt_link, &attempt), 0);
        pthread_join(thread, NULL);
        free(attempt.source);
        if (pattern->error ? !strstr(attempt.log.text, pattern->error) : attempt.log.text[0] != '\0')
            fail_msg("%d times `%s' gave: %s", pattern->repeats, pattern->opening, attempt.log.text);
    }
    pthread_attr_destroy(&attributes);
}

#define BEGIN "void main() { vec4 v = gl_Vertex; "
#define END "; gl_Position = v; }"

TEST(long_chains_are_not_nesting)
{
    static const Pattern patterns[] = {
        {BEGIN "v = v", " + v", "", "", END, 5000, NULL},
        {BEGIN "v", ", v++", "", "", END, 5000, NULL},
        {BEGIN "v.x > 0.0", " && v.y++ > 0.0", "", "", END, 5000, NULL},
        {BEGIN "v = ", "v.x < @.0 ? v.yxzw : ", "v", "", END, 5000, NULL},
        {BEGIN "v = ", "v.x < @.0 ? v++ : ", "v", "", END, 5000, NULL},
        {BEGIN "v = v", ".wxyz", "", "", END, 5000, NULL},
        {BEGIN, "if (v.x < @.0) v.y = @.0; else ", "", "", END, 5000, NULL},
        {V130 BEGIN "switch (int(v.x)) {", "case @: v.y += @.0; if (v.z > @.0) break;", "}", "", END, 5000, NULL},
        {"", "#if 1\n", MAIN "\n", "#endif\n", "", 5000, NULL},
        {"#define M0\n", "#define M^ M@\n", "M5000 " MAIN, "", "", 5000, NULL},
        {"void f0() {}", "void f^() { f@(); }", MAIN, "", "", 5000, NULL},
    };
    check_on_a_small_stack(patterns, COUNT_OF(patterns));
}

TEST(nesting_has_a_limit)
{
    static const Pattern patterns[] = {
        {BEGIN "v = ", "abs(", "v", ")", END, 120, NULL},
        {BEGIN, "if (v.x++ > 0.0) ", "", "", END, 120, NULL},
        {"vec4 f0(vec4 v) { return v; }", "vec4 f^(vec4 v) { return f@(v); }", BEGIN "v = f60(v)", "", END, 60, NULL},
        {V430 "buffer B { int i; } b[2][2];" BEGIN, "b[1][", "0", "].i", END, 40, NULL},
        {V430 "buffer B { int i; } b[2][2];" BEGIN, "b[1][", "0", "].i", END, 5000, "nested more than 128"},
        {V430 "buffer B { int i[]; };" BEGIN, "atomicAdd(i[", "0", "], 1)", END, 60, NULL},
        {V430 BEGIN "int a", "[1]", "", "", END, 33, "nested more than 32"},
        {V430 BEGIN "int a", "[1]", "", "", END, 5000, "nested more than 128"},
        {V400 "subroutine void T0(); subroutine uniform T0 t0; subroutine(T0) void f0() {}",
         "subroutine void T^(); subroutine uniform T^ t^; subroutine(T^) void f^() { t@(); }", BEGIN "t200()", "", END,
         200, "nested"},
        {BEGIN, "(", "v", ")", END, 5000, "nested more than 128"},
        {BEGIN, "vec4(", "v", ")", END, 5000, "nested more than 128"},
        {V120 BEGIN, "int[", "1", "]", END, 5000, "nested more than 128"},
        {BEGIN, "- ", "v", "", END, 5000, "nested more than 128"},
        {BEGIN, "v = ", "v", "", END, 5000, "nested more than 128"},
        {BEGIN, "true ? ", "v", " : v", END, 5000, "nested more than 128"},
        {BEGIN, "{", "", "}", END, 5000, "nested more than 128"},
        {V130 BEGIN, "switch (1) { default: ", ";", "}", END, 5000, "nested more than 128"},
        {BEGIN, "for (;;) ", "", "", END, 5000, "nested more than 128"},
        {"", "struct {", "int a;", "} a;", "", 5000, "nested more than 128"},
        {"struct S0 { int a; };", "struct S^ { S@ a; };", "", "", "", 17, "nested more than 16"},
        {"#if ", "(", "1", ")", "\n#endif", 5000, "nested more than 64"},
        {"#define F(x) x\n" BEGIN, "F(", "v", ")", END, 1000, "nested more than 64"},
        {"void f0(vec4 v) {}", "void f^(vec4 v) { for (;;) f@(v); }", BEGIN "f500(v)", "", END, 500, "nested"},
        {"vec4 f0(vec4 v) { return v; }", "vec4 f^(vec4 v) { return f@(v); }", BEGIN "v = f500(v)", "", END, 500,
         "nested more than 256"},
    };
    check_on_a_small_stack(patterns, COUNT_OF(patterns));
}

TEST(what_grows_without_bound_is_refused)
{
    static const Pattern patterns[] = {
        {"", "                ", MAIN, "", "", GLSL_MAX_SOURCE_BYTES / 16, "the source is longer"},
        {"#define M0\n", "#define M^ M@ M@\n", "M60", "", "", 60, "macros expand to more than"},
        {"#define N ", "0000000000", "\n" BEGIN, "N; ", END, 20000, "macros expand to more than"},
        {"void f0() {}", "void f^() { f@(); f@(); }", BEGIN "f60()", "", END, 60, "too l"},
        {"struct S0 { mat4 a[99]; };", "struct S^ { S@ a[99]; };", "", "", "", 9, "more than 67108864 components"},
        {"struct S0 { mat4 a[99]; };", "struct S^ { S@ a[99]; };", "S1 s;", "", "", 1, "more than 65536 components"},
        {"struct S0 { mat4 a[99]; };", "struct S^ { S@ a[99]; };", MAIN, "", "", 1, NULL},
        {V140 "uniform B { vec4 v; } b[", "1", "];" MAIN, "", "", 8, "at most 1024 elements"},
        {V120 "mat4 a[4000];" BEGIN, "a;", "", "", END, 1000, "too l"},
        {V400
         "subroutine void A(); subroutine void B(); subroutine uniform B b; subroutine(B) void g() {} subroutine(A",
         ", A", ") void f() {}" BEGIN, "b();", END, 3000, "too l"},
    };
    check_on_a_small_stack(patterns, COUNT_OF(patterns));
}

static int allocations_left = -1; /* negative for no limit */
static bool refused;

void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size)
{
    if (allocations_left < 0 || allocations_left-- > 0)
        return __real_calloc(count, size);
    refused = true;
    return NULL;
}

TEST(each_allocation_may_fail)
{
    char *source = write_out(&(Pattern){BEGIN, "float a@ = v.x; v = sin(v) * a@;", "", "", END, 100, NULL});
    int failures = 0;
    for (refused = true; refused; failures += refused) {
        refused = false;
        allocations_left = failures;
        Log log;
        GlslProgram *program =
            LINK(&log, source, FRAGMENT "varying float unwritten; void main() { unwritten; gl_FragColor = gl_Color; }");
        allocations_left = -1;
        assert_int_equal(program && program->linked, !refused);
        assert_int_equal(strstr(log.text, "memory") != NULL, refused);
        if (program)
            resource_release(&program->resource);
    }
    assert_true(failures > 10);
    free(source);
}

TEST_GROUP(limits, cmocka_unit_test(long_chains_are_not_nesting), cmocka_unit_test(nesting_has_a_limit),
           cmocka_unit_test(what_grows_without_bound_is_refused), cmocka_unit_test(each_allocation_may_fail))
