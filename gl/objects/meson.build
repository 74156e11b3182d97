gl_sources += files('bindings.c', 'buffer.c', 'contents.c', 'mapping.c', 'module.c', 'query.c',
  'query_results.c', 'ranges.c', 'sync.c')
