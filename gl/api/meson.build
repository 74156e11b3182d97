gl_sources += files('error.c', 'functions.c', 'guard.c', 'lifetime.c', 'names.c', 'values.c')
