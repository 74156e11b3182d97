gl_sources += files('bits.c', 'client.c', 'draw.c', 'formats.c', 'maps.c', 'module.c', 'read.c', 'read_rules.c', 'transfer.c')
