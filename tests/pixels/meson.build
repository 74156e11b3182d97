test_programs += {
  'pixels': {
    'sources': files('accum.c', 'blit.c', 'client.c', 'convert.c', 'objects.c', 'rectangles.c', 'window.c'),
  },
}
fuzzers += {'pixels': {'sources': files('fuzz.c')}}
