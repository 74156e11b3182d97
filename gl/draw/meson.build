gl_sources += files('array_draw.c', 'array_element.c', 'array_get.c', 'array_object.c', 'array_pointers.c',
  'batch.c', 'clear.c', 'current.c', 'feedback.c', 'gather.c', 'gather_ranges.c', 'immediate.c', 'modes.c',
  'module.c', 'submit.c',
  'translate.c', 'translate_output.c')
