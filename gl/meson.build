gl_registry = files('/usr/share/khronos-api/gl.xml')
gl_extensions = files('extensions.txt')
python = import('python').find_installation('python3')

gl_generated = custom_target('generated',
  input: [files('../tools/generate/generate.py'), gl_registry, gl_extensions],
  depend_files: files('../tools/generate/commands.py', '../tools/generate/families.py', '../tools/generate/registry.py'),
  output: ['commands.h', 'dispatch.h', 'dispatch.c', 'addresses.c', 'exported.c', 'tables.c', 'es1.c'],
  command: [python, '-B', '@INPUT@', '@OUTDIR@'])
gl_dep = declare_dependency(
  sources: [gl_generated[0], gl_generated[1]], dependencies: system_deps, include_directories: root_include)

# Each folder adds its files.
gl_sources = files()
subdir('api')
subdir('state')
subdir('objects')
subdir('draw')
subdir('list')
subdir('fixed')
subdir('format')
subdir('texture')
subdir('pixels')
subdir('framebuffer')
subdir('glsl')
subdir('program')

# Everything but the exported functions, which refer to nothing but `tessera_thread`, so any library may have a copy.
gl_lib = static_library('gl', gl_sources, gl_generated[2], gl_generated[3], gl_generated[5],
  dependencies: gl_dep, implicit_include_directories: false, pic: true)
gl_entry_lib = static_library('gl-exported', gl_generated[4],
  dependencies: gl_dep, implicit_include_directories: false, pic: true)

subdir('winsys')
