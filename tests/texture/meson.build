test_programs += {'sampler': {'sources': files('levels.c', 'lookups.c', 'mipmaps.c', 'reference.c', 'sampler.c'), 'dependencies': [test_dep, core_dep]}}
test_programs += {'texture': {'sources': files('access.c', 'astc.c', 'bptc.c', 'compressed.c', 'copies.c', 'images.c', 'named.c', 'objects.c', 'shaders.c', 'views.c')}}
