test_programs += {
  'reference': {'sources': files(
    'against_reference.c', 'command.c', 'random_command.c', 'random_state.c', 'reference_fragments.c',
    'reference_primitives.c', 'output.c', 'targets.c', 'watertight.c')},
  'routes': {'sources': files('routes.c', 'targets.c')},
  'same-bytes': {'sources': files('large_targets.c', 'same_bytes.c')},
}

executable('scene-hashes', 'scene_hashes.c',
  dependencies: canvas_dep, implicit_include_directories: false, build_by_default: false)
