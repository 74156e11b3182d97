/* How much CPU time the process's control groups allow it. Any thread may ask. */
#pragma once

/* In whole CPUs, rounded up; INT_MAX if there is no limit. `root` goes before /proc and /sys, and is "" but in tests.
 */
int cgroup_cpu_quota(const char *root);
