core_sources += files(
  'arena.c', 'bin_set.c', 'clear.c', 'cpu_quota.c', 'dispatch.c', 'drawing.c', 'effects.c',
  'feedback.c', 'heat_map.c', 'lock.c', 'open_pass.c',
  'pass.c', 'pool.c', 'record.c', 'renderer.c', 'settings.c', 'stats.c', 'tasks.c', 'threads.c', 'trace.c', 'worker.c')
