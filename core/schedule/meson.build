core_sources += files(
  'arena.c', 'clear.c', 'cpu_quota.c', 'heat_map.c', 'pool.c', 'record.c', 'scene.c', 'settings.c', 'stats.c', 'target.c',
  'worker.c')
