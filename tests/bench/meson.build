test_programs += {'patterns': {'sources': [files('patterns.c'), pattern_sources], 'dependencies': test_dep}}
fuzzers += {'pattern': {'sources': [files('fuzz.c'), pattern_sources], 'dependencies': plain_test_dep}}

if is_variable('bench_exe')
  test('bench', python, args: [files('check_report.py'), bench_exe, osmesa_lib], suite: 'system', timeout: 300)
endif
test('compare', python, args: [files('check_compare.py'), scene_exe, osmesa_lib], depends: libraries['EGL'],
  suite: 'system', timeout: 300)
