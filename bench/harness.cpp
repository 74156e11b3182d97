#include "bench/harness.h"

#include <benchmark/benchmark.h>

struct HarnessRun {
    benchmark::State &state;
};

void harness_initialize(int *argc, char **argv)
{
    benchmark::Initialize(argc, argv);
}

void harness_describe(const char *key, const char *value)
{
    benchmark::AddCustomContext(key, value);
}

void harness_add(const char *name, HarnessFunction *function, void *user)
{
    auto call = [=](benchmark::State &state) {
        HarnessRun run{state};
        function(&run, user);
    };
    benchmark::RegisterBenchmark(name, call)->UseRealTime()->Unit(benchmark::kMicrosecond);
}

bool harness_run_all(void)
{
    bool matched = benchmark::RunSpecifiedBenchmarks() > 0;
    benchmark::Shutdown();
    return matched;
}

bool harness_keep_running(HarnessRun *run)
{
    return run->state.KeepRunning();
}

void harness_report_rate(HarnessRun *run, const char *name, double per_iteration)
{
    run->state.counters[name] = benchmark::Counter(per_iteration, benchmark::Counter::kIsIterationInvariantRate);
}

void harness_skip(HarnessRun *run, const char *why)
{
    run->state.SkipWithError(why);
}
