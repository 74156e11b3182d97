# The optional MPI library. Nothing else depends on it, and without MPI all that uses it is left out.
cluster_dep = disabler()
if get_option('cluster').disabled()
  subdir_done()
endif

mpi = dependency('mpi', language: 'c', required: false, include_type: 'system')
if not mpi.found()
  mpi = dependency('mpich', required: get_option('cluster'), include_type: 'system')
endif
cluster_png = dependency('libpng', required: get_option('cluster'))
cluster_zlib = dependency('zlib', required: get_option('cluster'))
if not (mpi.found() and cluster_png.found() and cluster_zlib.found())
  subdir_done()
endif

cluster_lib = shared_library('tessera-cluster', 'exchange.c', 'job.c', 'png_file.c', 'strip.c', 'whole_file.c',
  dependencies: [mpi, cluster_png, cluster_zlib, osmesa_dep], link_with: core_shared,
  include_directories: root_include, implicit_include_directories: false,
  soversion: '0', install: true, install_dir: own_libdir, install_rpath: '$ORIGIN')
cluster_dep = declare_dependency(link_with: cluster_lib, dependencies: [mpi, osmesa_dep], include_directories: 'include')

install_headers('include/tessera_cluster.h', subdir: 'tessera')
