#include "tools/cluster/whole_file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <sys/random.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

static bool name_temporary(char name[PATH_MAX], const char *path)
{
    uint64_t random;
    if (getrandom(&random, sizeof random, 0) != sizeof random)
        return false;
    const char *slash = strrchr(path, '/');
    int folder_length = slash ? (int)(slash + 1 - path) : 0;
    errno = ENAMETOOLONG;
    return snprintf(name, PATH_MAX, "%.*s.tessera-%016" PRIx64, folder_length, path, random) < PATH_MAX;
}

static int create(const char *name)
{
    return open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

static int open_nameless(const char *path)
{
    char name[PATH_MAX];
    if (!name_temporary(name, path))
        return -1;
    int descriptor = open(dirname(name), O_RDWR | O_TMPFILE | O_CLOEXEC, 0666);
    /* Network file systems lack O_TMPFILE. */
    if (descriptor < 0 && name_temporary(name, path) && (descriptor = create(name)) >= 0)
        unlink(name);
    return descriptor;
}

FILE *whole_file_open(const char *path)
{
    /* Renaming would fail only at the end for a folder, and would replace a device. */
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (!exists && errno != ENOENT)
        return NULL;
    if (exists && !S_ISREG(status.st_mode)) {
        errno = S_ISDIR(status.st_mode) ? EISDIR : ENOTSUP;
        return NULL;
    }
    int descriptor = open_nameless(path);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    if (!file && descriptor >= 0)
        close(descriptor);
    return file;
}

static bool link_to(int descriptor, const char *name)
{
    char self[32];
    (void)snprintf(self, sizeof self, "/proc/self/fd/%d", descriptor);
    return linkat(AT_FDCWD, self, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
}

static bool copy_to(int descriptor, const char *name)
{
    int copy = create(name);
    if (copy < 0)
        return false;
    off_t offset = 0;
    ssize_t sent;
    do
        sent = sendfile(copy, descriptor, &offset, 1 << 30);
    while (sent > 0 || (sent < 0 && errno == EINTR));
    return close(copy) == 0 && sent == 0;
}

/* Some file systems report a failed write only when the file is closed. */
bool whole_file_publish(FILE *file, const char *path)
{
    char name[PATH_MAX];
    bool has_name = name_temporary(name, path);
    bool is_whole = has_name && fflush(file) == 0 && (link_to(fileno(file), name) || copy_to(fileno(file), name));
    int cause = errno;
    bool is_closed = fclose(file) == 0;
    if (is_whole && is_closed && rename(name, path) == 0)
        return true;
    cause = is_whole ? errno : cause;
    if (has_name)
        unlink(name);
    errno = cause;
    return false;
}
