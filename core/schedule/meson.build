core_sources += files('arena.c', 'pool.c', 'record.c', 'scene.c', 'settings.c', 'stats.c', 'target.c', 'worker.c')
