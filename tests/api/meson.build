test_programs += {'api': {
  'sources': files('arrays.c', 'budget.c', 'buffers.c', 'debug.c', 'es1.c', 'immediate.c', 'lists.c', 'names.c',
    'profiles.c', 'state.c'),
}}
test('registry', python, args: [files('registry.py'), osmesa_lib, gl_registry], suite: 'system')
