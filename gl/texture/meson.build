gl_sources += files(
  'compressed.c', 'format.c', 'levels.c', 'module.c', 'object.c', 'parameter.c', 'query.c', 'snapshot.c', 'specify.c',
  'storage.c')
