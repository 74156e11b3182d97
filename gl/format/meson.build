gl_sources += files('internal.c', 'table.c', 'transfers.c')
