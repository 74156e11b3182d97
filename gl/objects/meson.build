gl_sources += files('bindings.c', 'buffer.c', 'contents.c', 'module.c', 'query.c', 'sync.c')
