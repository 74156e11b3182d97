core_sources += files('format.c', 'image.c')
