# The way from the installed command to the prefix, so that an installation can be moved.
to_prefix = get_option('prefix')
if not get_option('bindir').startswith('/')
  to_prefix = '.'
  foreach unused : get_option('bindir').split('/')
    to_prefix = to_prefix / '..'
  endforeach
endif

command_sources = files('info.c', 'launch.c', 'main.c', 'paths.c', 'run_path.c')
command_arguments = [
  '-DINSTALLED_LIBRARIES="@0@"'.format(for_wheel ? '../lib' : to_prefix / own_libdir),
  '-DINSTALLED_HELPERS="@0@"'.format(to_prefix / get_option('libexecdir') / 'tessera'),
]
if not for_wheel
  install_man('tessera.1')
endif
