test_programs += {'core': {'sources': files('passes.c', 'quota.c', 'scenes.c'), 'dependencies': [test_dep, core_dep]}}
