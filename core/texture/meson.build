core_sources += files('sampler.c', 'srgb.c')
kernel_sources += files('coordinates.c', 'detail.c', 'general.c', 'interior.c', 'lookup.c', 'mipmap.c')
