kernel_sources += files('blend_floats.c', 'blend_linear.c', 'combine.c', 'gather.c', 'inputs.c', 'late_tests.c',
  'output.c', 'paint.c', 'pixels.c', 'quads.c', 'samples.c', 'shares.c', 'spans.c', 'wide_inputs.c')
