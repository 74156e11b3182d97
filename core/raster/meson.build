kernel_sources += files('coverage.c', 'depth.c', 'stencil.c', 'wide_coverage.c')
