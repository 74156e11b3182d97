gl_sources += files('attribute_stacks.c', 'blend.c', 'fragment.c', 'group_layout.c',
  'module.c', 'output_buffers.c', 'primitives.c', 'stencil.c', 'table.c',
  'viewport.c')
