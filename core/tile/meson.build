kernel_sources += files('bounds.c', 'clear.c', 'gouraud.c', 'layers.c', 'lists.c', 'occlusion.c', 'resolve.c', 'routes.c', 'specks.c',
  'stamps.c', 'storage.c', 'transfer.c', 'visibility.c', 'wide_stamps.c')
