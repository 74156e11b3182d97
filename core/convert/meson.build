core_sources += files('convert.c', 'stretch.c')
kernel_sources += files('kernels.c')
