core_sources += files('convert.c', 'copy.c', 'plan.c', 'stretch.c')
kernel_sources += files('rows.c', 'strips.c')
