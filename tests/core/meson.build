test_programs += {'core': {'sources': files('quota.c', 'scenes.c'), 'dependencies': [test_dep, core_dep]}}
