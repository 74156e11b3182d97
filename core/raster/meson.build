kernel_sources += files('coverage.c', 'depth.c', 'draw.c', 'lists.c', 'order.c', 'specks.c', 'stamps.c', 'stencil.c',
  'storage.c', 'stream.c', 'transfer.c')
