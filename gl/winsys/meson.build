winsys_sources = files(
  'config.c', 'context.c', 'glvnd.c', 'handle.c', 'procedures.c', 'report.c', 'request.c', 'surface.c',
  'egl/config.c', 'egl/context.c', 'egl/device.c', 'egl/display.c', 'egl/image.c', 'egl/post.c', 'egl/surface.c',
  'egl/sync.c', 'egl/thread.c',
  'glx/config.c', 'glx/context.c', 'glx/current.c', 'glx/drawable.c', 'glx/font.c', 'glx/query.c', 'glx/screen.c',
  'osmesa/band.c', 'osmesa/buffer.c', 'osmesa/context.c',
  'x11/connection.c', 'x11/courier.c', 'x11/drawable.c', 'x11/library.c', 'x11/picture.c', 'x11/target.c', 'x11/trap.c',
  'x11/visuals.c')

public_include = include_directories('../../include')
# Before glibc 2.34, dlopen has a library of its own.
runtime_deps = system_deps + [cc.find_library('dl', required: false)]

winsys_generated = custom_target('generated',
  input: [files('../../tools/generate/libraries.py'), gl_registry, files('/usr/share/khronos-api/glx.xml'),
          files('../../lib/extra_names.txt'), winsys_sources],
  output: ['table.c', 'glx_forwarders.c', 'egl_forwarders.c', 'osmesa_forwarders.c',
           'gl_stand_ins.c', 'opengl_stand_ins.c', 'osmesa_stand_ins.c', 'gles_stand_ins.c'],
  command: [python, '-B', '@INPUT0@', '@OUTDIR@', '@INPUT1@', '@INPUT2@', '@INPUT3@', winsys_sources])

winsys_lib = static_library('winsys', winsys_sources, winsys_generated[0],
  dependencies: gl_dep, include_directories: public_include, implicit_include_directories: false, pic: true)

# Everything, with its internal names too, for the tests.
tessera_parts = [winsys_lib, gl_lib, gl_entry_lib, core_lib]
tessera_static_dep = declare_dependency(
  link_whole: tessera_parts, dependencies: runtime_deps, include_directories: [public_include, root_include])
