# A stage adds the files that use vectors to kernel_sources, and the others to core_sources.
core_sources = files()
kernel_sources = files()
# Kernels that use simd/widest.h are compiled once more, for AVX-512.
widest_sources = files()

subdir('image')
subdir('convert')
subdir('pipeline')
subdir('texture')
subdir('fixed')
subdir('jit')
subdir('shader')
subdir('geometry')
subdir('bin')
subdir('raster')
subdir('shade')
subdir('tile')
subdir('schedule')

kernel_libs = []
foreach name, arguments : kernel_sets
  kernel_libs += static_library('kernels-' + name, kernel_sources, widest_sources,
    c_args: arguments, include_directories: root_include, implicit_include_directories: false, pic: true)
endforeach
if kernel_sets.has_key('avx2')
  kernel_libs += static_library('kernels-avx512', widest_sources,
    c_args: kernel_sets['avx2'] + avx512_arguments, include_directories: root_include, implicit_include_directories: false, pic: true)
endif

core_lib = static_library('core', simd_sources, core_sources,
  link_whole: kernel_libs, dependencies: system_deps, include_directories: root_include, implicit_include_directories: false, pic: true)
core_dep = declare_dependency(link_with: core_lib, dependencies: system_deps, include_directories: root_include)
