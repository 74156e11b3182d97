core_sources += files('bins.c', 'blocks.c')
