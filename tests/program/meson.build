test_programs += {'interface': {'sources': files('blocks.c', 'interface.c', 'samples.c')}}
