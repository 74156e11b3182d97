/* Reading programs' run paths. One of the old kind (DT_RPATH), as conda's programs have, is searched before
 * LD_LIBRARY_PATH, for the program and for all that it loads. */
#include "tools/tessera/command.h"

#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <link.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The program may come after a wrapper, such as env or xvfb-run, and its options. */
enum { MOST_WORDS = 16, MOST_SEGMENTS = 32, MOST_DYNAMIC_ENTRIES = 256 };

static bool is_program(const char *path)
{
    struct stat file;
    return stat(path, &file) == 0 && S_ISREG(file.st_mode) && access(path, X_OK) == 0;
}

static const char *find_program(const char *name)
{
    if (strchr(name, '/'))
        return is_program(name) ? name : NULL;
    const char *search_path = getenv("PATH");
    char *rest = (char *)format_text("%s", search_path ? search_path : "");
    for (const char *folder; (folder = strsep(&rest, ":"));) {
        const char *path = format_text("%s/%s", *folder ? folder : ".", name);
        if (is_program(path))
            return path;
    }
    return NULL;
}

/* Reads up to `most` items, and returns how many. */
static size_t read_items(int file, uint64_t offset, void *items, size_t item_bytes, size_t most)
{
    ssize_t bytes = pread(file, items, item_bytes * most, (off_t)offset);
    return bytes < 0 ? 0 : (size_t)bytes / item_bytes;
}

/* Leaves `text` empty if the file has no such run path. */
static void read_run_path(int file, char text[PATH_MAX])
{
    ElfW(Ehdr) header;
    if (!read_items(file, 0, &header, sizeof header, 1) || memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 ||
        header.e_phentsize != sizeof(ElfW(Phdr)) || header.e_phnum > MOST_SEGMENTS)
        return;
    ElfW(Phdr) segments[MOST_SEGMENTS];
    ElfW(Dyn) entries[MOST_DYNAMIC_ENTRIES];
    size_t segment_count = read_items(file, header.e_phoff, segments, sizeof *segments, header.e_phnum), count = 0;
    for (size_t i = 0; i < segment_count; i++)
        if (segments[i].p_type == PT_DYNAMIC)
            count = read_items(file, segments[i].p_offset, entries, sizeof *entries, MOST_DYNAMIC_ENTRIES);

    uint64_t values[DT_NUM] = {0};
    for (size_t i = 0; i < count && entries[i].d_tag != DT_NULL; i++)
        if (entries[i].d_tag > 0 && entries[i].d_tag < DT_NUM)
            values[entries[i].d_tag] = entries[i].d_un.d_val;
    if (!values[DT_RPATH] || values[DT_RUNPATH])
        return;
    uint64_t address = values[DT_STRTAB] + values[DT_RPATH];
    for (size_t i = 0; i < segment_count; i++)
        if (segments[i].p_type == PT_LOAD && address - segments[i].p_vaddr < segments[i].p_filesz)
            read_items(file, address - segments[i].p_vaddr + segments[i].p_offset, text, 1, PATH_MAX - 1);
}

static const char *osmesa_in(const char *folder, const char *origin)
{
    static const char *const origins[] = {"$ORIGIN", "${ORIGIN}"}, *const endings[] = {"", ".8", ".6"};
    for (size_t i = 0; i < sizeof origins / sizeof *origins; i++)
        if (strncmp(folder, origins[i], strlen(origins[i])) == 0)
            folder = format_text("%s%s", origin, folder + strlen(origins[i]));
    if (access(format_text("%s/libtessera-core.so.0", folder), F_OK) == 0)
        return NULL;
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        const char *path = format_text("%s/libOSMesa.so%s", folder, endings[i]);
        if (access(path, F_OK) == 0)
            return path;
    }
    return NULL;
}

/* A script's first line is a command too. */
static const char *osmesa_of_program(const char *name, bool may_be_script)
{
    const char *program = find_program(name);
    char *path = program ? realpath(program, NULL) : NULL;
    int file = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0) {
        free(path);
        return NULL;
    }
    char run_path[PATH_MAX] = "", first_line[256] = "";
    read_run_path(file, run_path);
    read_items(file, 0, first_line, 1, sizeof first_line - 1);
    close(file);

    const char *found = NULL, *origin = dirname(path);
    for (char *rest = run_path, *folder; !found && *run_path && (folder = strsep(&rest, ":"));)
        found = osmesa_in(folder, origin);
    free(path);
    if (!may_be_script || strncmp(first_line, "#!", 2) != 0)
        return found;
    first_line[strcspn(first_line, "\n")] = '\0';
    for (char *rest = first_line + 2, *word; !found && (word = strsep(&rest, " \t"));)
        found = osmesa_of_program(word, false);
    return found;
}

const char *osmesa_on_run_path(char **command)
{
    const char *found = NULL;
    for (int i = 0; !found && i < MOST_WORDS && command[i]; i++)
        found = osmesa_of_program(command[i], true);
    return found;
}
