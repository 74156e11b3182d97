/* The tessera command. Each subcommand takes the arguments after its name, and returns the exit status. */
#pragma once

enum { EXIT_USAGE = 2, EXIT_CANNOT_RUN = 126, EXIT_NOT_FOUND = 127 };

int command_run(char **arguments);
int command_env(char **arguments);
int command_info(char **arguments);
int command_bench(char **arguments);
int command_help(char **arguments);

/* Prints the message and exits. */
__attribute__((noreturn, format(printf, 2, 3))) void fail(int status, const char *format, ...);
/* These return text that lasts until we exit. */
__attribute__((format(printf, 1, 2))) const char *format_text(const char *format, ...);
/* The absolute path of a file that is beside this program in the build tree, or as installed. NULL if it is neither. */
const char *locate(const char *in_build_tree, const char *installed);
const char *library_folder(void);
/* Another libOSMesa, which the run path of a program in the command puts before any library path. NULL if there is
 * none. */
const char *osmesa_on_run_path(char **command);
