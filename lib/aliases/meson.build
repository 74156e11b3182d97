# The loader takes a library that is loaded for any later request of its own name, whatever the run path. These empty
# libraries bear the names that are otherwise symbolic links, and load the real ones. Loaded right after those, they win
# over a run path; and a wheel, which cannot hold links, has them in the links' place.
aliases = []
real_folder = for_wheel ? '$ORIGIN' : '$ORIGIN/..'
foreach name : standard_names
  if name == 'OSMesa' or for_wheel
    aliases += shared_library(name, empty_source,
      link_args: [always_load.format(libraries[name].full_path()), names_libc], link_depends: libraries[name],
      build_rpath: real_folder, install_rpath: real_folder,
      install: true, install_dir: for_wheel ? own_libdir : own_libdir / 'aliases')
  endif
endforeach
