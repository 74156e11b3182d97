gl_sources += files(
  'build.c', 'built_in.c', 'executable.c', 'module.c', 'objects.c', 'queries.c', 'stages.c', 'uniforms.c')
