core_sources += files('compression.c', 'etc.c', 's3tc.c', 'sampler.c', 'staging.c')
kernel_sources += files('anisotropy.c', 'filter.c', 'footprints.c', 'lod.c', 'lookup.c', 'mipmap.c', 'sample.c')
