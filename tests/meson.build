# A folder declares its test programs by adding to `test_programs`, and its fuzzers to `fuzzers`;
# docs/testing.md lists the keys.
cmocka = dependency('cmocka', required: get_option('tests'), disabler: true)
test_programs = {}
fuzzers = {}

subdir('support')
foreach folder : ['simd', 'core', 'api', 'objects', 'fixed', 'geometry', 'texture', 'pixels', 'glsl', 'shader', 'program',
                  'compute', 'render', 'winsys', 'bench', 'cluster', 'robust', 'fuzz']
  subdir(folder)
endforeach

self_contained = []
foreach name, program : test_programs
  built = executable('test-' + name, program['sources'],
    dependencies: 'dependencies' in program ? program['dependencies'] : gl_test_dep,
    c_args: program.get('c_args', []),
    link_args: program.get('link_args', []),
    implicit_include_directories: false,
    build_by_default: false)
  test(name, built, args: program.get('args', []), suite: program.get('suite', 'self-contained'), timeout: 300)
  if 'suite' not in program and not is_disabler(built)
    self_contained += built
  endif
endforeach
# What CI builds under the sanitizers.
alias_target('self-contained-tests', self_contained)

if cc.get_id() == 'clang' and get_option('b_sanitize').startswith('address')
  foreach name, fuzzer : fuzzers
    executable('fuzz-' + name, fuzzer['sources'],
      dependencies: 'dependencies' in fuzzer ? fuzzer['dependencies'] : canvas_dep,
      c_args: '-fsanitize=fuzzer',
      link_args: '-fsanitize=fuzzer',
      implicit_include_directories: false,
      build_by_default: false)
  endforeach
endif
