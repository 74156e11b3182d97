gl_sources += files('compile.c', 'module.c', 'run.c', 'save_arrays.c', 'save_blocks.c', 'save_images.c',
  'save_values.c')
