kernel_sources += files('gather.c', 'late_tests.c', 'output.c', 'owners.c', 'paint.c', 'quads.c', 'spans.c',
  'write_bytes.c', 'write_floats.c')
