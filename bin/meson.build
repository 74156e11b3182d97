# Meson puts a program in the folder that declares it. The source is in tools/tessera.
tessera_exe = executable('tessera', command_sources,
  c_args: command_arguments,
  dependencies: runtime_deps,
  include_directories: [public_include, root_include], implicit_include_directories: false,
  # So that whoever has the command has `tessera bench`, and what `tessera run` may preload.
  link_depends: [get_variable('bench_exe', []), aliases],
  install: true, install_dir: for_wheel ? package_dir / 'bin' : get_option('bindir'))
