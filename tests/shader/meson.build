shader_harness = files('harness.c', 'random_program.c', '../texture/lookups.c')
test_programs += {
  'shader': {
    'sources': shader_harness + files('executor.c', 'random_programs.c', 'reference.c'),
    'dependencies': [test_dep, core_dep],
    'link_args': ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc'],
  },
  'program': {'sources': files('programs.c')},
}
