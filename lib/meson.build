# One library holds the renderer and every window system. The others are thin: each has only the exported functions of
# its name, which jump straight to the core. So all share one renderer and one current context, and a program linked
# against one records only that standard name.

own_libdir = for_wheel ? package_dir / 'lib' : get_option('libdir') / 'tessera'
# As a subproject we are linked into another's program, and install only what that needs at run time.
installs_all = not meson.is_subproject()

# Our threads and X's hooks may outlive a dlclose, so the core stays loaded.
core_shared = shared_library('tessera-core',
  link_whole: [winsys_lib, gl_lib, core_lib],
  dependencies: runtime_deps,
  link_args: ['-Wl,--version-script=' + meson.current_source_dir() / 'core.map', '-Wl,-z,nodelete', '-Wl,--gc-sections'],
  link_depends: 'core.map',
  soversion: '0',
  install: true, install_dir: own_libdir)

always_load = '-Wl,--push-state,--no-as-needed,@0@,--pop-state'
# Debian's policy has every library name libc, even one that calls none of it.
names_libc = always_load.format('-lc')

forwarders = {'glx': winsys_generated[1], 'egl': winsys_generated[2], 'osmesa': winsys_generated[3]}
stand_ins = {'gl': winsys_generated[4], 'opengl': winsys_generated[5], 'osmesa': winsys_generated[6],
             'gles': winsys_generated[7]}
# Old linkers exported these from every library, and some programs still mention them.
linker_symbols = ['-Wl,-u,__bss_start', '-Wl,-u,_edata', '-Wl,-u,_end']
drop_ins = {
  'GL': {'version': '1', 'sources': [forwarders['glx'], stand_ins['gl']], 'gl': true, 'link_args': linker_symbols},
  'GLX': {'version': '0', 'sources': [forwarders['glx'], 'glx_for_glvnd.c'], 'link_args': linker_symbols},
  'OpenGL': {'version': '0', 'sources': [stand_ins['opengl']], 'gl': true},
  'GLESv1_CM': {'version': '1', 'sources': [gl_generated[6], gl_generated[0], gl_generated[1]]},
  'GLESv2': {'version': '2', 'sources': [stand_ins['gles']], 'gl': true},
  'EGL': {'version': '1', 'sources': [forwarders['egl']]},
  'OSMesa': {'version': '8', 'sources': [forwarders['osmesa'], stand_ins['osmesa']], 'gl': true},
}
if cc.has_header('glvnd/libglxabi.h')
  drop_ins += {
    'GLX_tessera': {'version': '0', 'sources': ['glx_vendor.c'], 'vendor': true},
    'EGL_tessera': {'version': '0', 'sources': ['egl_vendor.c'], 'vendor': true},
  }
  # glvnd tries vendors in the order of these files' names, so a GPU's comes first.
  vendor_json = configure_file(input: '90_tessera.json', output: '90_tessera.json', configuration: {'VERSION': '0'},
    install: installs_all, install_dir: for_wheel ? own_libdir : get_option('datadir') / 'glvnd/egl_vendor.d')
endif

libraries = {}
foreach name, library : drop_ins
  is_vendor = library.get('vendor', false)
  stands_apart = is_vendor and not for_wheel
  # In a wheel, an alias takes the place of the link that Meson would make.
  naming = for_wheel ? {'name_suffix': 'so.' + library['version']} : {'soversion': library['version']}
  libraries += {name: shared_library(name, library['sources'], kwargs: naming,
    include_directories: [public_include, root_include], implicit_include_directories: false,
    link_with: core_shared,
    link_whole: library.get('gl', false) ? gl_entry_lib : [],
    # Our own calls must not go to glvnd's functions of the same names, which may lead back here for ever.
    link_args: ['-Wl,--version-script=' + meson.current_source_dir() / 'drop_in.map', '-Wl,-Bsymbolic-functions',
                names_libc, library.get('link_args', [])],
    link_depends: 'drop_in.map',
    # So that a vendor library also works when it is copied or linked elsewhere, away from the drop-in names.
    build_rpath: stands_apart ? meson.current_build_dir() : '',
    install: installs_all or not is_vendor,
    install_dir: stands_apart ? get_option('libdir') : own_libdir,
    install_rpath: stands_apart ? '$ORIGIN/tessera' : '$ORIGIN')}
endforeach

static_lib = custom_target('static',
  input: tessera_parts,
  output: 'libtessera.a',
  command: [find_program('make-static-library'), '@OUTPUT@', '@INPUT@', cc.cmd_array()],
  build_by_default: installs_all and not for_wheel,
  install: installs_all and not for_wheel, install_dir: own_libdir)

osmesa_lib = libraries['OSMesa']
osmesa_dep = declare_dependency(link_with: osmesa_lib, include_directories: public_include)
egl_dep = declare_dependency(link_with: [libraries['EGL'], libraries['OpenGL']])
libgl_dep = declare_dependency(link_with: libraries['GL'])

# A run path serves only the libraries that the program itself names. So it must name all of ours, even those that it
# never calls, or a toolkit would load the system's and make its context there.
standard_names = ['OSMesa', 'EGL', 'GL', 'GLX', 'OpenGL', 'GLESv1_CM', 'GLESv2']
standard_libraries = []
standard_paths = []
foreach name : standard_names
  standard_libraries += libraries[name]
  standard_paths += libraries[name].full_path()
endforeach

empty_source = files('empty.c')
subdir('aliases')
# Debian has this name for OSMesa too.
aliases += shared_library('libOSMesa.so', empty_source, name_prefix: '', name_suffix: '6',
  link_args: [always_load.format(osmesa_lib.full_path()), names_libc], link_depends: osmesa_lib,
  build_rpath: '$ORIGIN', install: true, install_dir: own_libdir, install_rpath: '$ORIGIN')

# What tessera.pc and tessera-static.pc describe, for a project that has us as a subproject.
tessera_dep = declare_dependency(link_with: standard_libraries, link_args: always_load.format(','.join(standard_paths)),
  include_directories: public_include)
static_dep = declare_dependency(link_with: static_lib, dependencies: runtime_deps, include_directories: public_include)
meson.override_dependency('tessera', tessera_dep)
meson.override_dependency('tessera-static', static_dep)
