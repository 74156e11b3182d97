gl_sources += files('active.c', 'binaries.c', 'build.c', 'built_in.c', 'cache.c', 'compute.c',
  'executable.c', 'interface.c', 'joining.c',
  'link_request.c', 'locations.c', 'module.c', 'objects.c', 'pipelines.c', 'queries.c', 'stages.c', 'subroutines.c',
  'uniforms.c', 'use.c')
