/* Google Benchmark, as C sees it. For one thread only. */
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct HarnessRun HarnessRun;
typedef void HarnessFunction(HarnessRun *run, void *user);

/* Takes Google Benchmark's flags out of the arguments. */
void harness_initialize(int *argc, char **argv);
/* Adds a line to the head of the report. */
void harness_describe(const char *key, const char *value);
/* The function is timed by the wall clock, because other threads work for it. */
void harness_add(const char *name, HarnessFunction *function, void *user);
/* False if the filter matched nothing. */
bool harness_run_all(void);

/* Inside a function: `while (harness_keep_running(run)) work();`, and then the rates. */
bool harness_keep_running(HarnessRun *run);
void harness_report_rate(HarnessRun *run, const char *name, double per_iteration);
/* In place of the loop. */
void harness_skip(HarnessRun *run, const char *why);

#ifdef __cplusplus
}
#endif
