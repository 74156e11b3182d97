gl_sources += files('bits.c', 'client.c', 'draw.c', 'formats.c', 'maps.c', 'module.c', 'read.c', 'transfer.c')
