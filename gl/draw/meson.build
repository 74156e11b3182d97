gl_sources += files('array_draw.c', 'array_element.c', 'array_get.c', 'array_object.c', 'array_pointers.c',
  'batch.c', 'clear.c', 'current.c', 'gather.c', 'immediate.c', 'module.c', 'submit.c',
  'translate.c', 'translate_output.c')
