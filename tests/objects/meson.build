test_programs += {'objects': {'sources': files('chains.c', 'named.c', 'queries.c', 'ranges.c', 'syncs.c')}}
