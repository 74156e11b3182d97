gl_sources += files(
  'allocate.c', 'attachment.c', 'bind.c', 'blocks.c', 'clear.c', 'copy.c', 'format_query.c', 'image_commands.c', 'image_units.c',
  'layout.c', 'levels.c', 'module.c', 'object.c', 'palette.c', 'parameter.c', 'query.c', 'read.c', 'sampler_object.c',
  'sampling.c', 'snapshot.c', 'specify.c', 'storage.c', 'transfer.c', 'view.c')
