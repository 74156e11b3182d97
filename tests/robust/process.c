#include "tests/robust/process.h"

#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 60 };

int count_entries(const char *folder)
{
    DIR *entries = opendir(folder);
    if (!entries)
        abort();
    int count = 0;
    for (const struct dirent *entry; (entry = readdir(entries));)
        count += entry->d_name[0] != '.';
    closedir(entries);
    return count;
}

bool threads_fall_to(int count)
{
    for (int tries = 0; tries < 1000 && count_entries("/proc/self/task") > count; tries++)
        usleep(10000);
    return count_entries("/proc/self/task") <= count;
}

unsigned long long read_status(const char *path, const char *key, int base)
{
    FILE *file = fopen(path, "r");
    if (!file)
        return 0;
    unsigned long long value = 0;
    for (char line[256]; fgets(line, sizeof line, file);) {
        if (strncmp(line, key, strlen(key)) == 0)
            value = strtoull(line + strlen(key), NULL, base);
    }
    (void)fclose(file);
    return value;
}

pid_t start_child(bool (*function)(void))
{
    (void)fflush(NULL);
    pid_t child = fork();
    if (child != 0)
        return child;
    /* cmocka would catch these, and go on with the parent's tests. */
    static const int caught[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL};
    for (size_t i = 0; i < sizeof caught / sizeof caught[0]; i++)
        (void)signal(caught[i], SIG_DFL);
    alarm(PATIENCE_SECONDS);
    exit(function() ? EXIT_SUCCESS : EXIT_FAILURE);
}

bool child_succeeds(pid_t child)
{
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) != child)
        return false;
    if (WIFSIGNALED(status))
        (void)fprintf(stderr, "the child ended on a signal: %s\n", strsignal(WTERMSIG(status)));
    return WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS;
}
