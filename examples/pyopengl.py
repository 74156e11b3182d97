"""Draws a stippled square with PyOpenGL, with no display, and saves a PPM.

    PYOPENGL_PLATFORM=osmesa tessera run python3 pyopengl.py picture.ppm
"""

import sys
from pathlib import Path

from OpenGL import GL, arrays, osmesa

WIDTH, HEIGHT = 512, 512


def main(path: Path) -> None:
    context = osmesa.OSMesaCreateContext(osmesa.OSMESA_RGB, None)
    pixels = arrays.GLubyteArray.zeros((HEIGHT, WIDTH, 3))
    if not osmesa.OSMesaMakeCurrent(context, pixels, GL.GL_UNSIGNED_BYTE, WIDTH, HEIGHT):
        sys.exit("cannot make an OSMesa context")
    osmesa.OSMesaPixelStore(osmesa.OSMESA_Y_UP, 0)
    print(GL.glGetString(GL.GL_RENDERER).decode())

    GL.glClear(GL.GL_COLOR_BUFFER_BIT)
    GL.glPolygonStipple(bytes(([0xAA] * 4 + [0x55] * 4) * 16))
    GL.glEnable(GL.GL_POLYGON_STIPPLE)
    GL.glColor3f(1, 0.5, 0)
    GL.glRectf(-0.5, -0.5, 0.5, 0.5)
    GL.glFinish()

    path.write_bytes(b"P6 %d %d 255\n" % (WIDTH, HEIGHT) + bytes(pixels))
    osmesa.OSMesaDestroyContext(context)


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "picture.ppm"))
