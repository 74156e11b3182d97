libpng = dependency('libpng', required: false, disabler: true)
executable('demo', 'main.c', 'engine.c', 'picture.c',
  dependencies: [osmesa_dep, libpng, system_deps],
  include_directories: root_include, implicit_include_directories: false)
