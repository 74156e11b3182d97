gl_sources += files('internal.c', 'query.c', 'table.c', 'transfers.c')
