core_sources += files(
  'allocate.c', 'builder.c', 'compile.c', 'facts.c', 'flatten.c', 'flatten_control.c', 'flatten_variables.c', 'graph.c',
  'node.c', 'prune.c', 'routine.c', 'simplify.c', 'stages.c')
kernel_sources += files('arithmetic.c', 'executor.c')
