test_programs += {'winsys': {'sources': files('contexts.c', 'egl.c', 'headless.c', 'images.c', 'osmesa.c', 'osmesa_buffer.c')}}

x11_tests = executable('test-x11', 'glx.c', 'egl_x11.c', 'x_server.c', 'xlib.c',
  dependencies: [test_dep, runtime_deps, libgl_dep, egl_dep, dependency('x11', required: get_option('tests'), disabler: true)],
  implicit_include_directories: false, build_by_default: false)
xvfb = find_program('Xvfb', required: get_option('tests'), disabler: true)
if not xvfb.found() or is_disabler(x11_tests)
  subdir_done()
endif

foreach name, options : {
  'x11': [],
  'x11-no-glx': ['-extension', 'GLX'],
  'x11-no-shm': ['-extension', 'MIT-SHM'],
  'x11-no-glx-no-shm': ['-extension', 'GLX', '-extension', 'MIT-SHM'],
  'x11-16-bits': ['-extension', 'GLX', '-screen', '0', '640x600x16'],
  'x11-30-bits': ['-extension', 'GLX', '-screen', '0', '640x600x30'],
}
  test(name, python, args: ['-B', files('x_server.py'), x11_tests, options], suite: 'system', timeout: 120)
endforeach

products = [tessera_exe, static_lib]
foreach name, product : libraries + examples
  products += product
endforeach
test('product', python, args: ['-B', files('product.py'), meson.project_build_root()],
  depends: products, suite: 'system', timeout: 120)
test('mixtures', tessera_exe, args: ['run', python.full_path(), '-B', files('mixtures.py'), meson.project_build_root()],
  depends: products, suite: 'system', timeout: 120)
