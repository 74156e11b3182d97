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

/* Every ancestor's limit applies too. In a container, the mount is the group itself, and only the last step finds it.
 */
static int group_quota(const char *root, const char *group, bool is_version_2)
{
    char folder[PATH_SIZE];
    int length = snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s%s", root, is_version_2 ? "" : "/cpu", group);
    if (length >= PATH_SIZE)
        return INT_MAX;
    int quota = INT_MAX;
    const char *mount_end = folder + length - strlen(group);
    for (char *end = folder + length; end && end >= mount_end; end = strrchr(folder, '/')) {
        *end = '\0';
        quota = min_int(quota, folder_quota(folder, is_version_2));
    }
    return quota;
}

static bool lists_cpu(char *controllers)
{
    for (char *name; (name = strsep(&controllers, ","));)
        if (strcmp(name, "cpu") == 0)
            return true;
    return false;
}

/* Each line is NUMBER:CONTROLLERS:GROUP, with no controllers under version 2. */
int cgroup_cpu_quota(const char *root)
{
    char text[4096], *lines = text;
    read_text(root, "proc/self/cgroup", text, sizeof text);
    int quota = INT_MAX;
    for (char *line; (line = strsep(&lines, "\n"));) {
        strsep(&line, ":");
        char *controllers = strsep(&line, ":");
        bool is_version_2 = line && !*controllers;
        if (is_version_2 || (line && lists_cpu(controllers)))
            quota = min_int(quota, group_quota(root, line, is_version_2));
    }
    return quota;
}
