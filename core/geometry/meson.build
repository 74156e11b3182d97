core_sources += files('cut.c', 'tessellator.c', 'vertex_format.c')
kernel_sources += files(
  'amplify.c', 'assemble.c', 'capture.c', 'clip.c', 'connect.c', 'feedback.c', 'fetch.c', 'indices.c', 'lines.c',
  'patches.c', 'pieces.c', 'points.c', 'records.c', 'rectangles.c', 'route.c', 'specks.c', 'triangles.c', 'vertices.c',
  'viewports.c')
