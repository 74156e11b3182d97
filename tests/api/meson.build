test_programs += {'api': {
  'sources': files('arrays.c', 'buffers.c', 'debug.c', 'immediate.c', 'lists.c', 'names.c', 'state.c'),
}}
