test_programs += {'compute': {'sources': files('dispatch.c', 'effects.c')}}
