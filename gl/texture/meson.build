gl_sources += files(
  'allocate.c', 'attachment.c', 'layout.c', 'levels.c', 'module.c', 'object.c', 'parameter.c', 'query.c',
  'sampler_object.c', 'sampling.c', 'snapshot.c', 'specify.c', 'storage.c', 'transfer.c')
