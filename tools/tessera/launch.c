/* The environment that puts a program on Tessera: running a program in it, or printing it. */
#include "core/sizes.h"
#include "tools/tessera/command.h"

#include <ctype.h>
#include <errno.h>
#include <libgen.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const char *name, *value;
    const char *separator; /* if it is a list, whose old value stays after ours */
} Variable;

typedef struct {
    Variable variables[7];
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

/* The file is written at the end of the run, which is late to learn that it cannot be. */
static void check_writable(const char *path)
{
    struct stat file;
    bool exists = stat(path, &file) == 0;
    if (exists && S_ISDIR(file.st_mode))
        fail(EXIT_FAILURE, "cannot write %s: it is a folder", path);
    if (access(exists ? path : dirname((char *)format_text("%s", path)), W_OK) != 0)
        fail(EXIT_FAILURE, "cannot write %s: %s", path, strerror(errno));
}

/* The path is absolute, because the program may change its folder. Printed settings may be for another machine. */
static const char *heat_map_file(const char *path, bool is_printing)
{
    if (!path || !*path || *path == '-')
        fail(EXIT_USAGE, "--heat-map takes the name of a file");
    if (!is_printing)
        check_writable(path);
    const char *here = path[0] == '/' ? NULL : getcwd(NULL, 0);
    return here ? format_text("%s/%s", here, path) : path;
}

/* Whether the next argument is this option, as NAME VALUE or NAME=VALUE. A missing value is NULL. */
static bool take_option(Launch *launch, const char *name, const char **value)
{
    const char *argument = launch->rest[0];
    size_t length = strlen(name);
    if (strncmp(argument, name, length) != 0 || (argument[length] && argument[length] != '='))
        return false;
    *value = argument[length] ? argument + length + 1 : *++launch->rest;
    return true;
}

static void set(Launch *launch, Variable variable)
{
    int i = 0;
    while (i < launch->count && strcmp(launch->variables[i].name, variable.name) != 0)
        i++;
    launch->variables[i] = variable;
    launch->count += i == launch->count;
}

static void read_options(Launch *launch, bool is_printing)
{
    for (const char *value; *launch->rest && **launch->rest == '-'; launch->rest++) {
        if (strcmp(*launch->rest, "--") == 0) {
            launch->rest++;
            return;
        }
        if (take_option(launch, "--threads", &value))
            set(launch, (Variable){"TESSERA_THREADS", checked_threads(value), NULL});
        else if (take_option(launch, "--heat-map", &value))
            set(launch, (Variable){"TESSERA_HEAT_MAP", heat_map_file(value, is_printing), NULL});
        else if (strcmp(*launch->rest, "--stats") == 0)
            set(launch, (Variable){"TESSERA_DEBUG", "stats", ","});
        else if (is_printing && strcmp(*launch->rest, "--dockerfile") == 0)
            launch->for_dockerfile = true;
        else if (strcmp(*launch->rest, "--help") == 0 || strcmp(*launch->rest, "-h") == 0)
            exit(command_help(launch->rest));
        else
            fail(EXIT_USAGE, "there is no option %s", *launch->rest);
    }
}

/* The loader replaces these names in a path, and nothing can quote them. */
static void check_for_tokens(const char *folder)
{
    static const char *const tokens[] = {"LIB", "ORIGIN", "PLATFORM"};
    for (const char *dollar = folder; (dollar = strchr(dollar, '$')); dollar++) {
        bool has_brace = dollar[1] == '{';
        for (size_t i = 0; i < sizeof tokens / sizeof *tokens; i++) {
            const char *name = dollar + 1 + has_brace;
            if (strncmp(name, tokens[i], strlen(tokens[i])) != 0)
                continue;
            unsigned char next = (unsigned char)name[strlen(tokens[i])];
            if (has_brace ? next == '}' : !isalnum(next) && next != '_')
                fail(EXIT_FAILURE, "the loader cannot search %s, because it would expand $%s", folder, tokens[i]);
        }
    }
}

static Launch plan_launch(char **arguments, bool is_printing)
{
    const char *folder = library_folder();
    if (strpbrk(folder, ":;"))
        fail(EXIT_FAILURE, "the loader cannot search %s, because its name has a colon or a semicolon", folder);
    check_for_tokens(folder);
    Launch launch = {.rest = arguments};
    set(&launch, (Variable){"LD_LIBRARY_PATH", folder, ":"});
    /* For programs that bring a glvnd of their own, and find it first. */
    set(&launch, (Variable){"__GLX_VENDOR_LIBRARY_NAME", "tessera", NULL});
    set(&launch, (Variable){"__EGL_VENDOR_LIBRARY_FILENAMES", format_text("%s/90_tessera.json", folder), NULL});
    read_options(&launch, is_printing);
    return launch;
}

/* The program takes our place, so signals and the exit status need no passing on. */
__attribute__((noreturn)) static void become(char **command)
{
    execvp(command[0], command);
    fail(errno == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN, "cannot run %s: %s", command[0], strerror(errno));
}

/* Only a library that is loaded first wins over a run path. We do not always preload, since that puts our functions
 * into every child process, and programs that are built with a sanitizer refuse it. */
static void preload_if_needed(Launch *launch)
{
    const char *other = osmesa_on_run_path(launch->rest), *folder = library_folder();
    if (!other)
        return;
    if (strchr(folder, ' ')) {
        (void)fprintf(stderr,
                      "tessera: the program's run path puts %s first, and Tessera's cannot be preloaded from a folder "
                      "with a space in its name\n",
                      other);
        return;
    }
    const char *unversioned = format_text("%s/aliases/libOSMesa.so", folder);
    if (access(unversioned, F_OK) != 0)
        unversioned = format_text("%s/libOSMesa.so", folder); /* in a wheel */
    set(launch, (Variable){"LD_PRELOAD",
                           format_text("%s/libOSMesa.so.8:%s/libOSMesa.so.6:%s", folder, folder, unversioned), ":"});
}

int command_run(char **arguments)
{
    Launch launch = plan_launch(arguments, false);
    if (!*launch.rest)
        fail(EXIT_USAGE, "run needs a program");
    preload_if_needed(&launch);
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
    for (int i = 0; launch.for_dockerfile && i < launch.count; i++)
        if (strchr(launch.variables[i].value, '\n'))
            fail(EXIT_FAILURE, "a Dockerfile cannot hold %s, because it has a line break", launch.variables[i].name);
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
