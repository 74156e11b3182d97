kernel_sources += files('bounds.c', 'clear.c', 'gouraud.c', 'lists.c', 'occlusion.c', 'resolve.c', 'routes.c', 'specks.c',
  'stamps.c', 'storage.c', 'transfer.c', 'visibility.c')
