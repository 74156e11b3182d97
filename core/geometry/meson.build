kernel_sources += files(
  'assemble.c', 'capture.c', 'clip.c', 'connect.c', 'emit.c', 'fetch.c', 'lines.c', 'pieces.c', 'points.c',
  'rectangles.c', 'route.c', 'specks.c', 'triangles.c', 'vertices.c')
