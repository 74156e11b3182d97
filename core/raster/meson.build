kernel_sources += files('coverage.c', 'depth.c', 'draw.c', 'order.c', 'stamps.c', 'storage.c')
