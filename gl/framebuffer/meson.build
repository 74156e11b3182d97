gl_sources += files(
  'accum.c', 'attach.c', 'attachment_query.c', 'blit.c', 'choice.c', 'clamp.c', 'completeness.c', 'invalidate.c',
  'module.c', 'named.c', 'object.c', 'present.c', 'renderbuffer.c', 'surfaces.c', 'target.c', 'window.c')
