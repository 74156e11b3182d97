wrapped = []
foreach function : ['malloc', 'calloc', 'realloc', 'reallocarray', 'aligned_alloc', 'posix_memalign', 'strdup', 'mmap',
                    'pthread_create']
  wrapped += '-Wl,--wrap=' + function
endforeach

test_programs += {
  'out-of-memory': {
    'sources': files('failures.c', 'out_of_memory.c', 'process.c', 'tour.c', 'tour_3.c', 'tour_4.c'),
    'link_args': wrapped},
  'guest': {'sources': files('forks.c', 'limits.c', 'new_memory.c', 'process.c', 'soak.c', 'threads.c')},
}

test('unloading',
  executable('test-unloading', 'unloading.c', 'process.c',
    c_args: '-DOSMESA_PATH="@0@"'.format(osmesa_lib.full_path()),
    dependencies: [test_dep, runtime_deps], include_directories: public_include,
    implicit_include_directories: false, build_by_default: false),
  depends: osmesa_lib, suite: 'system')
