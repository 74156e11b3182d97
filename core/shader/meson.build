core_sources += files(
  'allocate.c', 'builder.c', 'calls.c', 'compile.c', 'doubles.c', 'expand.c', 'facts.c', 'flatten.c',
  'flatten_control.c', 'flatten_variables.c', 'graph.c', 'invariants.c', 'loads.c', 'lookups.c', 'lower.c', 'lower_memory.c',
  'node.c', 'outputs.c', 'packing.c', 'patch_calls.c', 'phis.c', 'prune.c', 'regions.c', 'routine.c', 'schedule.c', 'simplify.c', 'stages.c',
  'steps.c', 'variants.c', 'waves.c', 'work_groups.c')
kernel_sources += files('arithmetic.c', 'call_steps.c', 'executor.c', 'images.c', 'memory.c', 'patch_kernels.c', 'sampling.c')
