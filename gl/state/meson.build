gl_sources += files('attribute_stacks.c', 'fragment.c', 'module.c', 'primitives.c', 'stencil.c', 'table.c',
  'viewport.c')
