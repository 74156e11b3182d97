kernel_sources += files('gather.c', 'inputs.c', 'late_tests.c',
  'output.c', 'paint.c', 'pixels.c', 'quads.c', 'samples.c', 'spans.c', 'sparse.c', 'write.c', 'wide_inputs.c',
  'wide_late_tests.c', 'wide_pixels.c')
