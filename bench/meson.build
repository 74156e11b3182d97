pattern_sources = files('pattern.c')

scene_exe = executable('draw-scene',
  'compare/draw_scene.c', 'compare/fixed_scenes.c', 'compare/props.c', 'compare/shader_scenes.c', 'library.c',
  dependencies: runtime_deps,
  include_directories: [root_include, public_include], implicit_include_directories: false)

google_benchmark = dependency('benchmark', required: false)
if not google_benchmark.found() or not add_languages('cpp', required: false, native: false)
  subdir_done()
endif

tile_work = []
foreach name, arguments : kernel_sets
  tile_work += static_library('tile-work-' + name, 'tile_work.c',
    c_args: arguments, include_directories: root_include, implicit_include_directories: false)
endforeach

bench_exe = executable('tessera-bench',
  'cases.c', 'chart.c', 'frames.c', 'harness.cpp', 'kernels.c', 'library.c', 'main.c', 'table.c', pattern_sources,
  link_with: tile_work,
  link_args: '-Wl,--gc-sections',
  dependencies: [core_dep, google_benchmark, runtime_deps],
  include_directories: public_include, implicit_include_directories: false,
  install: true, install_dir: get_option('libexecdir') / 'tessera')
