/* Control groups, on a tree of files that stands for /proc and /sys. */
#include "core/schedule/cpus.h"
#include "tests/support/test.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static int make_root(void **state)
{
    char *root = strdup("/tmp/tessera-quota-XXXXXX");
    *state = root;
    return root && mkdtemp(root) ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static int remove_root(void **state)
{
    int status = nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return status;
}

static void put(const char *root, const char *name, const char *text)
{
    char path[256];
    (void)snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path + strlen(root) + 1; (slash = strchr(slash, '/')); *slash++ = '/') {
        *slash = '\0';
        mkdir(path, S_IRWXU);
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_true(fputs(text, file) >= 0);
    assert_int_equal(fclose(file), 0);
}

static void without_a_limit_there_is_no_quota(void **root)
{
    assert_int_equal(cgroup_cpu_quota(*root), INT_MAX);
    put(*root, "proc/self/cgroup", "3:cpu,cpuacct:/\n0::/\n");
    put(*root, "sys/fs/cgroup/cpu.max", "max 100000\n");
    put(*root, "sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    assert_int_equal(cgroup_cpu_quota(*root), INT_MAX);
}

static void version_2_takes_the_tightest_ancestor_and_rounds_up(void **root)
{
    put(*root, "proc/self/cgroup", "0::/pods/one\n");
    put(*root, "sys/fs/cgroup/pods/one/cpu.max", "800000 100000\n");
    assert_int_equal(cgroup_cpu_quota(*root), 8);
    put(*root, "sys/fs/cgroup/pods/cpu.max", "250000 100000\n");
    assert_int_equal(cgroup_cpu_quota(*root), 3);
}

static void version_1_is_found_at_a_container_s_mount(void **root)
{
    put(*root, "proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/1234\n");
    put(*root, "sys/fs/cgroup/cpu/cpu.cfs_quota_us", "25000\n");
    put(*root, "sys/fs/cgroup/cpu/cpu.cfs_period_us", "50000\n");
    assert_int_equal(cgroup_cpu_quota(*root), 1);
}

static void version_2_is_found_wherever_it_is_mounted(void **root)
{
    put(*root, "proc/self/cgroup", "0::/pods/one\n");
    put(*root, "proc/self/mountinfo",
        "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
        "21 20 0:9 /pod /other rw - cgroup2 none rw\n"
        "22 20 0:9 /pods /my\\040groups rw shared:4 master:1 - cgroup2 none rw,nsdelegate\n");
    put(*root, "sys/fs/cgroup/pods/one/cpu.max", "100000 100000\n");
    put(*root, "other/cpu.max", "100000 100000\n");
    put(*root, "my groups/one/cpu.max", "500000 100000\n");
    assert_int_equal(cgroup_cpu_quota(*root), 5);
    put(*root, "my groups/cpu.max", "400000 100000\n");
    assert_int_equal(cgroup_cpu_quota(*root), 4);
}

static void version_1_is_found_by_its_controller(void **root)
{
    put(*root, "proc/self/cgroup", "5:cpuset:/job\n4:cpuacct,cpu:/job\n");
    put(*root, "proc/self/mountinfo",
        "21 20 0:8 / /groups/set rw - cgroup cgroup rw,cpuset\n"
        "22 20 0:9 / /groups/time rw - cgroup cgroup rw,cpuacct,cpu\n");
    put(*root, "groups/set/job/cpu.cfs_quota_us", "1000\n");
    put(*root, "groups/set/job/cpu.cfs_period_us", "1000\n");
    put(*root, "groups/time/job/cpu.cfs_quota_us", "6000\n");
    put(*root, "groups/time/job/cpu.cfs_period_us", "1000\n");
    assert_int_equal(cgroup_cpu_quota(*root), 6);
}

#define TREE_TEST(name) cmocka_unit_test_setup_teardown(name, make_root, remove_root)

TEST_GROUP(quota, TREE_TEST(without_a_limit_there_is_no_quota),
           TREE_TEST(version_2_takes_the_tightest_ancestor_and_rounds_up),
           TREE_TEST(version_2_is_found_wherever_it_is_mounted), TREE_TEST(version_1_is_found_by_its_controller),
           TREE_TEST(version_1_is_found_at_a_container_s_mount))
