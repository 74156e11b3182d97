shader_harness = files('harness.c', 'random_program.c', '../texture/lookups.c')
shader_wraps = ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=mprotect']
test_programs += {
  'shader': {
    'sources': shader_harness + files('executor.c', 'operations.c', 'snapshots.c', 'tiers.c', 'random_programs.c', 'reference.c'),
    'dependencies': [test_dep, core_dep],
    'link_args': shader_wraps,
  },
  'program': {'sources': files('programs.c')},
}

executable('program-hashes', shader_harness, 'program_hashes.c',
  dependencies: [plain_test_dep, core_dep], link_args: shader_wraps, implicit_include_directories: false, build_by_default: false)

test('encoders', python, suite: 'system', args: [files('encoders.py'),
  executable('encode', 'encode.c', dependencies: [plain_test_dep, core_dep], implicit_include_directories: false, build_by_default: false)])
