core_sources += files('clear.c', 'pipeline.c', 'writer.c')
kernel_sources += files('pack.c')
