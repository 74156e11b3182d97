gl_sources += files('array_bindings.c', 'array_draw.c', 'array_element.c', 'array_get.c', 'array_object.c', 'array_pointers.c',
  'batch.c', 'clear.c', 'current.c', 'feedback.c', 'feedback_record.c',
  'gather.c', 'gather_ranges.c', 'immediate.c',
  'indirect.c', 'modes.c',
  'module.c', 'patches.c', 'snapshots.c', 'submit.c',
  'translate.c', 'translate_output.c')
