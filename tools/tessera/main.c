#include "tools/tessera/command.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] = "usage: tessera run [--threads N] [--stats] [--heat-map FILE] PROGRAM [ARGUMENT...]\n"
                            "       tessera env [--threads N] [--stats] [--heat-map FILE] [--dockerfile]\n"
                            "       tessera info\n"
                            "       tessera bench [FLAG...]\n"
                            "\n"
                            "OpenGL on the CPU.\n"
                            "\n"
                            "  run              run a program on Tessera in place of the system's OpenGL\n"
                            "  env              print the settings that do the same, for: eval \"$(tessera env)\"\n"
                            "  info             render a test frame, and describe this installation\n"
                            "  bench            measure stipple fill rate; see \"tessera bench --help\"\n"
                            "\n"
                            "  --threads N      render with N threads, from 1 to 256; by default, one for each CPU\n"
                            "  --stats          report where the rendering time went, when the program exits\n"
                            "  --heat-map FILE  write a PPM picture of the time spent in each tile\n"
                            "  --dockerfile     print ENV instructions in place of shell commands\n"
                            "  --help           print this\n"
                            "  --version        print the version\n";

void fail(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)fputs("tessera: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputs(status == EXIT_USAGE ? " (see \"tessera --help\")\n" : "\n", stderr);
    va_end(arguments);
    exit(status);
}

const char *format_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text;
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        fail(EXIT_FAILURE, "out of memory");
    return text;
}

int command_help(char **arguments)
{
    (void)arguments;
    return fputs(usage, stdout) < 0;
}

static int print_version(char **arguments)
{
    (void)arguments;
    return puts("tessera " TESSERA_VERSION) < 0;
}

static const struct {
    const char *name;
    int (*run)(char **arguments);
} commands[] = {
    {"run", command_run},     {"env", command_env}, {"info", command_info}, {"bench", command_bench},
    {"--help", command_help}, {"-h", command_help}, {"help", command_help}, {"--version", print_version},
};

int main(int count, char **arguments)
{
    if (count < 2) {
        (void)fputs(usage, stderr);
        return EXIT_USAGE;
    }
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        if (strcmp(arguments[1], commands[i].name) != 0)
            continue;
        /* The benchmark has help of its own. */
        int wants_help = count > 2 && strcmp(arguments[2], "--help") == 0 && commands[i].run != command_bench;
        int status = (wants_help ? command_help : commands[i].run)(arguments + 2);
        if (fflush(stdout) != 0)
            fail(EXIT_FAILURE, "cannot write the output");
        return status;
    }
    fail(EXIT_USAGE, "there is no command \"%s\"", arguments[1]);
}
