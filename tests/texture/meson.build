test_programs += {'sampler': {'sources': files('reference.c', 'sampler.c'), 'dependencies': [test_dep, core_dep]}}
