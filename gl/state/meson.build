gl_sources += files('attribute_stacks.c', 'fragment.c', 'group_layout.c',
  'module.c', 'output_buffers.c', 'primitives.c', 'stencil.c', 'table.c',
  'viewport.c')
