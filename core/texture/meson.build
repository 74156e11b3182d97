core_sources += files(
  'astc.c', 'astc_sequences.c', 'bc6h.c', 'bc7.c', 'bptc.c',
  'compression.c', 'etc.c', 's3tc.c', 'sampler.c')
kernel_sources += files(
  'anisotropy.c', 'bilinear.c', 'direct.c', 'fetch.c', 'filter.c', 'filter_floats.c', 'footprints.c', 'gather.c', 'lod.c', 'lookup.c',
  'mipmap.c', 'places.c', 'sample.c', 'scattered.c', 'staging.c', 'wide_loads.c', 'wide_mix.c', 'wide_places.c', 'wide_wraps.c')
