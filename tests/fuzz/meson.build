fuzzed_calls = custom_target('fuzzed-calls',
  input: [files('generate_calls.py'), gl_registry, gl_extensions],
  depend_files: files('../../tools/generate/registry.py'),
  output: 'all_calls.c',
  command: [python, '-B', '@INPUT@', '@OUTPUT@'],
  env: {'PYTHONPATH': meson.project_source_root() / 'tools/generate'})

call_sources = [files('arguments.c', 'calls.c', 'modern_situations.c', 'situations.c'), fuzzed_calls]
fuzzers += {
  'calls': {'sources': call_sources},
  'pixels': {'sources': files('pixels.c')},
  'attributes': {'sources': files('attributes.c')},
}
test_programs += {'random-calls': {'sources': [files('random_calls.c'), call_sources]}}
