test_programs += {
  'shader': {
    'sources': files('executor.c', 'harness.c', 'random_programs.c', 'reference.c'),
    'dependencies': [test_dep, core_dep],
  },
  'program': {'sources': files('programs.c')},
}
