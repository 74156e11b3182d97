test_programs += {
  'shader': {
    'sources': files('executor.c', 'harness.c', 'random_programs.c', 'reference.c'),
    'dependencies': [test_dep, core_dep],
    'link_args': ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc'],
  },
  'program': {'sources': files('programs.c')},
}
