# For programs that do without cmocka, such as those that are cross-compiled.
plain_test_dep = declare_dependency(dependencies: system_deps, include_directories: root_include)

# cmocka, main() and random numbers.
test_dep = declare_dependency(
  link_with: static_library('test-main', 'main.c',
    dependencies: [cmocka, plain_test_dep], implicit_include_directories: false, build_by_default: false),
  dependencies: [cmocka, plain_test_dep])

# The same, and a canvas on the static library.
canvas_dep = declare_dependency(
  link_with: static_library('test-canvas', 'canvas.c', 'scene.c', 'scene_programs.c', 'scene_shapes.c',
    'scene_stages.c', 'scene_state.c', 'scene_targets.c', 'scene_writes.c',
    dependencies: [tessera_static_dep, plain_test_dep], implicit_include_directories: false, build_by_default: false),
  dependencies: [tessera_static_dep, plain_test_dep])
gl_test_dep = declare_dependency(
  link_with: static_library('test-pixels', 'pixels.c',
    dependencies: [canvas_dep, test_dep], implicit_include_directories: false, build_by_default: false),
  dependencies: [canvas_dep, test_dep])
