core_sources += files('bezier.c', 'lighting.c', 'matrix.c')
kernel_sources += files('lighting_kernel.c', 'texgen_kernel.c', 'vertex_kernel.c')
