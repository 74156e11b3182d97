#include "core/schedule/cpus.h"

#include "core/basics.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PATH_SIZE = 1024 };

/* Leaves the text empty if the file cannot be read. */
static void read_text(const char *folder, const char *name, char *text, size_t size)
{
    char path[PATH_SIZE];
    int file = snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_SIZE ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    ssize_t length = file < 0 ? 0 : read(file, text, size - 1);
    text[length > 0 ? length : 0] = '\0';
    if (file >= 0)
        close(file);
}

/* Version 2 has "QUOTA PERIOD" in one file, with "max" for no limit. Version 1 has two files, and -1. */
static int folder_quota(const char *folder, bool is_version_2)
{
    char text[64], *rest;
    read_text(folder, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us", text, sizeof text);
    long long quota = strtoll(text, &rest, 10);
    if (quota <= 0)
        return INT_MAX;
    if (!is_version_2)
        read_text(folder, "cpu.cfs_period_us", rest = text, sizeof text);
    long long period = strtoll(rest, NULL, 10);
    return period > 0 && quota / period < INT_MAX ? (int)((quota - 1) / period + 1) : INT_MAX;
}

/* The process's group in the hierarchy of one version. */
typedef struct {
    bool is_version_2;
    const char *path; /* NULL if there is none */
    bool is_mounted;
} Group;

/* Every ancestor's limit applies too, as far up as the mount shows. */
static int mount_quota(const char *root, const char *mount, const char *path, bool is_version_2)
{
    char folder[PATH_SIZE];
    int length = snprintf(folder, sizeof folder, "%s%s%s", root, mount, path);
    if (length >= PATH_SIZE)
        return INT_MAX;
    int quota = INT_MAX;
    const char *mount_end = folder + length - strlen(path);
    for (char *end = folder + length; end && end >= mount_end; end = strrchr(folder, '/')) {
        *end = '\0';
        quota = min_int(quota, folder_quota(folder, is_version_2));
    }
    return quota;
}

static bool lists_cpu(char *controllers)
{
    for (char *name; (name = strsep(&controllers, ",\n"));)
        if (strcmp(name, "cpu") == 0)
            return true;
    return false;
}

/* The kernel writes white space and backslashes in a path as three octal digits. */
static char *unescape(char *path)
{
    char *to = path;
    for (const char *from = path; *from; to++) {
        bool is_escape = from[0] == '\\' && strspn(from + 1, "01234567") >= 3;
        *to = (char)(is_escape ? (from[1] - '0') << 6 | (from[2] - '0') << 3 | (from[3] - '0') : from[0]);
        from += is_escape ? 4 : 1;
    }
    *to = '\0';
    return path;
}

/* The line is ID PARENT DEVICE TOP MOUNT OPTIONS... - TYPE SOURCE OPTIONS, where TOP is the group that the mount shows.
 */
static int line_quota(const char *root, char *line, Group groups[2])
{
    char *rest = strstr(line, " - cgroup"), *fields[5];
    if (!rest)
        return INT_MAX;
    Group *group = &groups[strncmp(rest, " - cgroup2 ", strlen(" - cgroup2 ")) == 0];
    if (!group->path || !(group->is_version_2 || lists_cpu(strrchr(rest, ' ') + 1)))
        return INT_MAX;
    for (int i = 0; i < COUNT_OF(fields); i++)
        fields[i] = strsep(&line, " ");
    if (!line)
        return INT_MAX;
    size_t top = strcmp(fields[3], "/") == 0 ? 0 : strlen(unescape(fields[3]));
    if (strncmp(group->path, fields[3], top) != 0 || (group->path[top] && group->path[top] != '/'))
        return INT_MAX;
    group->is_mounted = true;
    return mount_quota(root, unescape(fields[4]), group->path + top, group->is_version_2);
}

static int mounted_quota(const char *root, Group groups[2])
{
    char path[PATH_SIZE], *line = NULL;
    FILE *file = snprintf(path, sizeof path, "%s/proc/self/mountinfo", root) < PATH_SIZE ? fopen(path, "re") : NULL;
    int quota = INT_MAX;
    for (size_t size = 0; file && getline(&line, &size, file) > 0;)
        quota = min_int(quota, line_quota(root, line, groups));
    free(line);
    if (file)
        (void)fclose(file);
    return quota;
}

/* Each line is NUMBER:CONTROLLERS:GROUP, with no controllers under version 2. */
int cgroup_cpu_quota(const char *root)
{
    char text[4096], *lines = text;
    Group groups[2] = {{.is_version_2 = false}, {.is_version_2 = true}};
    read_text(root, "proc/self/cgroup", text, sizeof text);
    for (char *line; (line = strsep(&lines, "\n"));) {
        strsep(&line, ":");
        char *controllers = strsep(&line, ":");
        bool is_version_2 = line && !*controllers;
        if (is_version_2 || (line && lists_cpu(controllers)))
            groups[is_version_2].path = line;
    }
    int quota = mounted_quota(root, groups);

    /* Some sandboxes hide their mounts. */
    static const char *const usual_mounts[] = {"/sys/fs/cgroup/cpu", "/sys/fs/cgroup"};
    for (int i = 0; i < COUNT_OF(groups); i++)
        if (groups[i].path && !groups[i].is_mounted)
            quota = min_int(quota, mount_quota(root, usual_mounts[i], groups[i].path, groups[i].is_version_2));
    return quota;
}
