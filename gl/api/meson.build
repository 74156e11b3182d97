gl_sources += files('debug.c', 'error.c', 'functions.c', 'guard.c', 'labels.c', 'lifetime.c', 'names.c', 'share_group.c',
  'identity.c', 'packed.c', 'robustness.c', 'tables.c', 'values.c')
