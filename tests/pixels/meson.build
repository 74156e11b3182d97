codec_kernels = []
foreach name, arguments : kernel_sets
  codec_kernels += static_library('codec-' + name, 'codec_kernel.c', '../../core/image/runs.c',
    c_args: arguments, dependencies: plain_test_dep, implicit_include_directories: false, build_by_default: false)
endforeach

test_programs += {
  'codec': {
    'sources': [files('codec.c'), format_sources, simd_sources],
    'dependencies': [test_dep, declare_dependency(link_with: codec_kernels)],
  },
  'pixels': {
    'sources': files('accum.c', 'blit.c', 'client.c', 'convert.c', 'formats.c', 'objects.c', 'rectangles.c', 'window.c'),
  },
}
fuzzers += {'pixels': {'sources': files('fuzz.c')}}
