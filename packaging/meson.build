# What an installation has besides the libraries and the command.

# With these copies of the standard headers, a program builds where no other OpenGL is installed.
own_includedir = get_option('includedir') / 'tessera'
install_data('../include/GL/osmesa.h', install_dir: own_includedir / 'GL')
foreach folder, headers : {'GL': ['gl.h', 'glext.h', 'glx.h', 'glxext.h'],
                           'EGL': ['egl.h', 'eglext.h', 'eglplatform.h'],
                           'GLES': ['gl.h', 'glext.h', 'glplatform.h'],
                           'GLES2': ['gl2.h', 'gl2ext.h', 'gl2platform.h'],
                           'GLES3': ['gl3.h', 'gl3platform.h'],
                           'KHR': ['khrplatform.h']}
  foreach header : headers
    if import('fs').is_file('/usr/include' / folder / header)
      install_data('/usr/include' / folder / header, install_dir: own_includedir / folder)
    endif
  endforeach
endforeach

# `tessera run` points glvnd at the drop-in folder.
install_data(vendor_json, install_dir: own_libdir)
foreach name : ['libGLX_tessera.so.0', 'libEGL_tessera.so.0']
  install_symlink(name, pointing_to: '..' / name, install_dir: own_libdir)
endforeach

drop_in_paths = []
foreach name : standard_names
  drop_in_paths += '${libdir}/tessera/lib@0@.so'.format(name)
endforeach
run_path = '-Wl,-rpath,${libdir}/tessera'
# pkgconf joins neighbouring -Wl flags, and then loses their quoting.
packages = {
  'tessera': ['OpenGL and OpenGL ES on the CPU, through OSMesa, EGL and GLX',
              ' '.join(always_load.format(','.join(drop_in_paths)), '-lOSMesa -lEGL -lGL -lGLESv2', run_path)],
  'tessera-static': ['OpenGL on the CPU, linked into the program', '-ltessera -lm -ldl -pthread'],
}
if not is_disabler(cluster_dep)
  packages += {'tessera-cluster': ['Posters and batches of frames across MPI ranks; use mpicc',
                                   run_path + ' -ltessera-cluster -lOSMesa']}
endif

folders = {}
foreach key, folder : {'PREFIX': get_option('prefix'), 'LIBDIR': '${prefix}' / get_option('libdir'),
                       'INCLUDEDIR': '${prefix}' / get_option('includedir')}
  foreach special : [' ', '\'', '"', '#']
    folder = folder.replace(special, '\\' + special)
  endforeach
  folders += {key: folder}
endforeach

foreach name, package : packages
  configure_file(input: 'tessera.pc.in', output: name + '.pc',
    configuration: folders + {'NAME': name, 'DESCRIPTION': package[0], 'LIBS': package[1],
                              'VERSION': meson.project_version()},
    install_dir: get_option('libdir') / 'pkgconfig')
endforeach

install_subdir('../docs', install_dir: get_option('datadir') / 'doc/tessera')
install_subdir('../examples', exclude_files: 'meson.build', install_dir: get_option('datadir') / 'doc/tessera')
