if get_option('cluster').disabled()
  subdir_done()
endif
mpirun = find_program('mpirun', required: get_option('tests'), disabler: true)
if is_disabler(cluster_dep)
  assert(not get_option('tests').enabled(), 'The cluster tests need MPI and libpng; or set -Dcluster=disabled')
  subdir_done()
endif

# On the shared libraries, as a user's program is.
cluster_driver = executable('driver', 'driver.c', 'scenes.c',
  '../support/canvas.c', '../support/scene.c', '../support/scene_programs.c', '../support/scene_shapes.c',
  '../support/scene_stages.c', '../support/scene_state.c', '../support/scene_targets.c',
  dependencies: [cluster_dep, cluster_png, plain_test_dep],
  link_with: libraries['EGL'],
  link_args: ['-Wl,--wrap=glReadPixels,--wrap=glCopyPixels,--wrap=glCopyTexSubImage2D'],
  implicit_include_directories: false, build_by_default: false)
foreign_gl = shared_module('foreign-gl', 'foreign_gl.c', c_args: '-fvisibility=default', build_by_default: false)
test('cluster', python,
  args: ['-B', files('jobs.py'), mpirun.full_path(), cluster_driver, cluster_example, core_shared, foreign_gl],
  suite: 'system', timeout: 300)
