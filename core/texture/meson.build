core_sources += files(
  'astc.c', 'astc_sequences.c', 'bc6h.c', 'bc7.c', 'bptc.c',
  'compression.c', 'etc.c', 's3tc.c', 'sampler.c')
kernel_sources += files('mipmap.c')
widest_sources += files('anisotropy.c', 'fetch.c', 'gather.c', 'load.c', 'lod.c', 'lookup.c', 'mix.c', 'place.c', 'sample.c', 'wrap.c')
