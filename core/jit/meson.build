core_sources += files('arm.c', 'edges.c', 'install.c', 'lifetimes.c', 'linear_scan.c', 'record.c', 'x86.c', 'x86_pixels.c')
