cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

subdir('support')
foreach folder : ['simd', 'core', 'api', 'fixed', 'texture', 'pixels', 'glsl', 'shader', 'render', 'winsys']
  subdir(folder)
endforeach
