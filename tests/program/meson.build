test_programs += {'interface': {'sources': files('blocks.c', 'interface.c', 'pipelines.c', 'rebuilding.c', 'samples.c')}}
