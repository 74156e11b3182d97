vector_checks = []
foreach name, arguments : kernel_sets
  vector_checks += static_library('checks-' + name, 'checks.c',
    c_args: arguments, dependencies: plain_test_dep, implicit_include_directories: false, build_by_default: false)
endforeach

test_programs += {'simd': {
  'sources': [files('main.c'), format_sources, simd_sources],
  'dependencies': [plain_test_dep, declare_dependency(link_with: vector_checks)],
}}
