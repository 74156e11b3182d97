core_sources += files('clear.c', 'generate.c', 'pipeline.c', 'routines.c', 'writer.c')
kernel_sources += files('pack.c')
