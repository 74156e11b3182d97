test_programs += {'geometry': {
  'sources': files(
    'feedback.c', 'geometry_shaders.c', 'streams.c', 'support.c', 'tessellation.c', 'varyings.c', 'vertex_formats.c',
    'viewports.c'),
}}
