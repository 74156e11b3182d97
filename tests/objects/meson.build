test_programs += {'objects': {'sources': files('chains.c', 'queries.c', 'ranges.c', 'syncs.c')}}
