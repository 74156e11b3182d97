glsl_dep = declare_dependency(link_with: gl_lib, dependencies: core_dep)

test_programs += {'glsl': {
  'sources': files('arithmetic.c', 'declarations.c', 'dialects.c', 'harness.c', 'interface.c', 'limits.c', 'linking.c',
    'meaning.c', 'modern.c', 'rules.c', 'text.c'),
  'dependencies': [test_dep, glsl_dep],
  'link_args': ['-Wl,--wrap=calloc'],
}}
test_programs += {'glsl-drawing': {'sources': files('drawing.c')}}
fuzzers += {'glsl': {'sources': files('fuzz.c'), 'dependencies': glsl_dep}}
