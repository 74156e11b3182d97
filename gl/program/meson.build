gl_sources += files('module.c')
