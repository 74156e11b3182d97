core_sources += files('pipeline.c')
kernel_sources += files('late_tests.c', 'output.c', 'owners.c', 'paint.c', 'quads.c', 'write_bytes.c', 'write_floats.c')
