core_sources += files(
  'builder.c', 'compile.c', 'flatten.c', 'flatten_control.c', 'flatten_variables.c', 'fuse.c', 'graph.c', 'node.c',
  'places.c', 'prune.c', 'routine.c', 'simplify.c', 'stages.c')
kernel_sources += files('arithmetic.c', 'executor.c')
