/* The environment that puts a program on Tessera: running a program in it, or printing it. */
#include "core/sizes.h"
#include "tools/tessera/command.h"

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *name, *value;
    const char *separator; /* if it is a list, whose old value stays after ours */
} Variable;

typedef struct {
    Variable variables[5];
    int count;
    bool for_dockerfile;
    char **rest; /* the arguments after the options */
} Launch;

static const char *checked_threads(const char *text)
{
    char *end;
    long threads = strtol(text ? text : "", &end, 10);
    if (*end || threads < 1 || threads > TS_MAX_THREADS)
        fail(EXIT_USAGE, "--threads takes a whole number from 1 to %d", TS_MAX_THREADS);
    return text;
}

static Launch plan_launch(char **arguments, bool is_printing)
{
    const char *folder = library_folder();
    if (strpbrk(folder, ":;"))
        fail(EXIT_FAILURE, "the loader cannot search %s, because its name has a colon or a semicolon", folder);
    /* The last two are for programs that bring a glvnd of their own, and find it first. */
    Launch launch = {.variables = {{"LD_LIBRARY_PATH", folder, ":"},
                                   {"__GLX_VENDOR_LIBRARY_NAME", "tessera", NULL},
                                   {"__EGL_VENDOR_LIBRARY_FILENAMES", format_text("%s/90_tessera.json", folder), NULL}},
                     .count = 3};
    const char *threads = NULL;
    bool wants_stats = false;
    while (*arguments && **arguments == '-') {
        const char *option = *arguments++;
        if (strcmp(option, "--") == 0)
            break;
        if (strcmp(option, "--threads") == 0)
            threads = checked_threads(*arguments++);
        else if (strncmp(option, "--threads=", strlen("--threads=")) == 0)
            threads = checked_threads(option + strlen("--threads="));
        else if (strcmp(option, "--stats") == 0)
            wants_stats = true;
        else if (is_printing && strcmp(option, "--dockerfile") == 0)
            launch.for_dockerfile = true;
        else
            fail(EXIT_USAGE, "there is no option %s", option);
    }
    if (threads)
        launch.variables[launch.count++] = (Variable){"TESSERA_THREADS", threads, NULL};
    if (wants_stats)
        launch.variables[launch.count++] = (Variable){"TESSERA_DEBUG", "stats", ","};
    launch.rest = arguments;
    return launch;
}

/* The program takes our place, so signals and the exit status need no passing on. */
__attribute__((noreturn)) static void become(char **command)
{
    execvp(command[0], command);
    fail(errno == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN, "cannot run %s: %s", command[0], strerror(errno));
}

int command_run(char **arguments)
{
    Launch launch = plan_launch(arguments, false);
    if (!*launch.rest)
        fail(EXIT_USAGE, "run needs a program");
    for (const Variable *variable = launch.variables; variable < launch.variables + launch.count; variable++) {
        const char *old = variable->separator ? getenv(variable->name) : NULL;
        const char *value =
            old && *old ? format_text("%s%s%s", variable->value, variable->separator, old) : variable->value;
        if (setenv(variable->name, value, 1) != 0)
            fail(EXIT_FAILURE, "out of memory");
    }
    become(launch.rest);
}

/* Single quotes keep everything but a single quote as it is, in a shell and in a Dockerfile alike. */
static void print_quoted(const char *text)
{
    putchar('\'');
    for (; *text; text++) {
        if (*text == '\'')
            printf("'\"'\"'");
        else
            putchar(*text);
    }
    putchar('\'');
}

int command_env(char **arguments)
{
    Launch launch = plan_launch(arguments, true);
    if (*launch.rest)
        fail(EXIT_USAGE, "env takes no argument but its options");
    if (launch.for_dockerfile && strchr(launch.variables[0].value, '\n'))
        fail(EXIT_FAILURE, "a Dockerfile cannot name the library folder, because its name has a line break");
    for (const Variable *variable = launch.variables; variable < launch.variables + launch.count; variable++) {
        printf("%s %s=", launch.for_dockerfile ? "ENV" : "export", variable->name);
        print_quoted(variable->value);
        if (variable->separator)
            printf("\"${%s:+%s$%s}\"", variable->name, variable->separator, variable->name);
        putchar('\n');
    }
    return EXIT_SUCCESS;
}

int command_bench(char **arguments)
{
    const char *program = locate("../bench/tessera-bench", INSTALLED_HELPERS "/tessera-bench");
    if (!program)
        fail(EXIT_NOT_FOUND,
             "the benchmark was not built; it needs Google Benchmark (libbenchmark-dev) and a C++ compiler");
    /* These two places held our own name and the subcommand's. */
    arguments[-2] = (char *)program;
    arguments[-1] = (char *)format_text("--tessera=%s/libOSMesa.so.8", library_folder());
    become(arguments - 2);
}
