format_sources = files('codec.c', 'format.c', 'pixel.c')
core_sources += format_sources + files('image.c')
kernel_sources += files('runs.c')
