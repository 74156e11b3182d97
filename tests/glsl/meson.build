glsl_dep = declare_dependency(link_with: gl_lib, dependencies: core_dep)

test_programs += {'glsl': {
  'sources': files('harness.c', 'limits.c', 'meaning.c', 'rules.c', 'text.c'),
  'dependencies': [test_dep, glsl_dep],
  'link_args': ['-Wl,--wrap=calloc'],
}}
fuzzers += {'glsl': {'sources': files('fuzz.c'), 'dependencies': glsl_dep}}
