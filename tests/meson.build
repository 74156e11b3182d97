# A folder declares its test programs by adding to `test_programs`; docs/testing.md lists the keys.
cmocka = dependency('cmocka', required: get_option('tests'), disabler: true)
test_programs = {}

subdir('support')
foreach folder : ['simd', 'core', 'api', 'fixed', 'texture', 'pixels', 'glsl', 'shader', 'render', 'winsys']
  subdir(folder)
endforeach

foreach name, program : test_programs
  test(name,
    executable('test-' + name, program['sources'],
      dependencies: 'dependencies' in program ? program['dependencies'] : gl_test_dep,
      c_args: program.get('c_args', []),
      link_args: program.get('link_args', []),
      implicit_include_directories: false,
      build_by_default: false),
    args: program.get('args', []),
    suite: program.get('suite', []),
    timeout: 300)
endforeach
