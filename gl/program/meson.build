gl_sources += files('binaries.c', 'build.c', 'built_in.c', 'executable.c', 'interface.c', 'link_request.c',
  'locations.c', 'module.c', 'objects.c', 'queries.c', 'stages.c', 'uniforms.c')
