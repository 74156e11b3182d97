maths_kernels = []
foreach name, arguments : kernel_sets
  maths_kernels += static_library('maths-' + name, 'maths_kernel.c',
    c_args: arguments, dependencies: plain_test_dep, implicit_include_directories: false, build_by_default: false)
endforeach

test_programs += {'maths': {
  'sources': [files('maths.c'), simd_sources],
  'dependencies': [test_dep, declare_dependency(link_with: maths_kernels)],
}}

test_programs += {'fixed': {
  'sources': files('evaluators.c', 'fragments.c', 'lighting.c', 'render_modes.c', 'same_bytes.c', 'transforms.c'),
}}
