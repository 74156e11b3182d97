kernel_sources += files('coverage.c', 'depth.c', 'draw.c', 'lists.c', 'order.c', 'specks.c', 'stamps.c', 'storage.c',
  'transfer.c')
