/* Which CPUs we may run on. */
#pragma once

#include <sched.h>

/* Room for 16,384 CPUs. The kernel refuses to fill a mask that is too small for the machine, as a cpu_set_t may be. */
typedef struct {
    cpu_set_t parts[16];
} CpuMask;

/* Adds the CPUs that a thread may use; 0 is the calling one. */
static inline void cpu_mask_add(CpuMask *mask, pid_t thread)
{
    CpuMask more;
    if (sched_getaffinity(thread, sizeof more, more.parts) == 0)
        CPU_OR_S(sizeof more, mask->parts, mask->parts, more.parts);
}

static inline int cpu_mask_count(const CpuMask *mask)
{
    return CPU_COUNT_S(sizeof *mask, mask->parts);
}

/* How many CPUs the process's control groups allow it, rounded up, or INT_MAX. `root` goes before every path. */
int cgroup_cpu_quota(const char *root);
