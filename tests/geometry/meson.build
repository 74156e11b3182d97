test_programs += {'geometry': {
  'sources': files(
    'draws.c', 'feedback.c', 'geometry_shaders.c', 'streams.c', 'support.c', 'tessellation.c', 'varyings.c', 'vertex_formats.c',
    'viewports.c'),
}}
