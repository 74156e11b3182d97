test_programs += {'core': {'sources': files('passes.c', 'quota.c', 'scenes.c', 'writes.c'), 'dependencies': [test_dep, core_dep]}}

test('simulation', python, args: ['-B', files('simulation.py'), files('../../tools/simulate/cores.py')], suite: 'system')
