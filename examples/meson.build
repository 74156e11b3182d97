examples = {}
foreach name, needs : {'osmesa': [osmesa_dep, 'libpng'], 'egl': [egl_dep, 'libpng'], 'window': [libgl_dep, 'x11']}
  examples += {name: executable(name, name + '.c',
    dependencies: [needs[0], dependency(needs[1], required: false, disabler: true)],
    implicit_include_directories: false)}
endforeach
cluster_example = executable('cluster', 'cluster.c', dependencies: cluster_dep, implicit_include_directories: false)
