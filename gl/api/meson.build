gl_sources += files('debug.c', 'error.c', 'functions.c', 'guard.c', 'labels.c', 'lifetime.c', 'names.c', 'share_group.c',
  'strings.c', 'values.c')
