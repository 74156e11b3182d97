/* Executable memory. Each piece of code has a private mapping of its own, which is written and then sealed: so nothing
 * is ever writable and executable at once, no lock is needed, and a forked child simply keeps its copy. */
#include "core/jit/jit.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static atomic_size_t installed_bytes;

static size_t mapped_bytes(JitCode code)
{
    return round_up(code.size, (size_t)sysconf(_SC_PAGESIZE));
}

/* perf looks for exactly this file. One write keeps the lines of two threads apart. */
static void tell_perf(JitCode code, const char *name)
{
    char path[48], line[160];
    (void)snprintf(path, sizeof path, "/tmp/perf-%d.map", (int)getpid());
    int length = snprintf(line, sizeof line, "%zx %zx %.100s\n", (size_t)code.bytes, code.size, name);
    int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (file < 0)
        return;
    ssize_t written = write(file, line, (size_t)length);
    (void)written;
    close(file);
}

static uint8_t *map_sealed(JitCode code)
{
    uint8_t *memory = mmap(NULL, code.size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    if (memory == MAP_FAILED)
        return NULL;
    memcpy(memory, code.bytes, code.size);
    __builtin___clear_cache((char *)memory, (char *)memory + code.size);
    if (mprotect(memory, code.size, PROT_READ | PROT_EXEC) == 0)
        return memory;
    munmap(memory, code.size);
    return NULL;
}

JitCode jit_install(JitCode code, const char *name)
{
    size_t bytes = mapped_bytes(code);
    bool fits = atomic_fetch_add(&installed_bytes, bytes) + bytes <= JIT_MAX_INSTALLED_BYTES;
    JitCode installed = {fits && bytes ? map_sealed(code) : NULL, code.size};
    if (!installed.bytes) {
        atomic_fetch_sub(&installed_bytes, bytes);
        return (JitCode){0};
    }
    if (name)
        tell_perf(installed, name);
    return installed;
}

void jit_uninstall(JitCode installed)
{
    if (!installed.bytes)
        return;
    munmap((void *)installed.bytes, installed.size);
    atomic_fetch_sub(&installed_bytes, mapped_bytes(installed));
}
