"""Every mixture of glvnd's libraries and ours draws on Tessera. Usage: tessera run python3 mixtures.py BUILD_DIR"""

import ctypes
import itertools
import os
import signal
import sys
import sysconfig
import tempfile
import traceback
from ctypes import c_char_p, c_float, c_int, c_ulong, c_void_p
from pathlib import Path

from x_server import x_server

OURS = Path(sys.argv[1]).resolve() / "lib"
GLVND = Path("/usr/lib") / sysconfig.get_config_var("MULTIARCH")


def call(library, name, *arguments, result=c_void_p):
    function = getattr(library, name)
    function.restype = result
    value = function(*arguments)
    return c_void_p(value) if result is c_void_p else value


def integers(*values):
    return (c_int * len(values))(*values)


def start_egl(egl):
    display, config = call(egl, "eglGetDisplay", None), c_void_p()
    assert egl.eglInitialize(display, None, None) and egl.eglBindAPI(0x30A2)
    assert egl.eglChooseConfig(display, integers(0x3033, 1, 0x3038), ctypes.byref(config), 1, integers(0))
    surface = call(egl, "eglCreatePbufferSurface", display, config, integers(0x3057, 1, 0x3056, 1, 0x3038))
    assert egl.eglMakeCurrent(display, surface, surface, call(egl, "eglCreateContext", display, config, None, None))


def start_glx(glx):
    display = call(ctypes.CDLL("libX11.so.6"), "XOpenDisplay", None)
    config = c_void_p.from_address(call(glx, "glXChooseFBConfig", display, 0, integers(0), integers(0)).value)
    pbuffer = c_ulong(call(glx, "glXCreatePbuffer", display, config, integers(0x8041, 1, 0x8040, 1, 0), result=c_ulong))
    create = ctypes.CFUNCTYPE(c_void_p, c_void_p, c_void_p, c_void_p, c_int, c_void_p)(
        call(glx, "glXGetProcAddress", b"glXCreateContextAttribsARB").value)
    assert glx.glXMakeCurrent(display, pbuffer, c_void_p(create(display, config, None, 1, None)))


def start_osmesa(osmesa):
    pixel = call(ctypes.CDLL(None), "malloc", 4)
    assert osmesa.OSMesaMakeCurrent(call(osmesa, "OSMesaCreateContext", 0x1908, None), pixel, 0x1401, 1, 1) & 255


def draw(window_system, functions, functions_come_first, mode):
    *beneath, top = window_system
    if functions_come_first:
        ctypes.CDLL(functions, mode)
    for path in beneath:
        ctypes.CDLL(path, mode)
    start = start_egl if "EGL" in top.name else start_osmesa if "OSMesa" in top.name else start_glx
    start(ctypes.CDLL(top, mode))
    gl, pixel = ctypes.CDLL(functions, mode), (ctypes.c_ubyte * 4)()
    assert call(gl, "glGetString", 0x1F01, result=c_char_p).startswith(b"Tessera")
    gl.glClearColor(*map(c_float, [0.2, 0.4, 0.6, 1]))
    gl.glClear(0x4000)
    gl.glReadPixels(0, 0, 1, 1, 0x1908, 0x1401, pixel)
    assert list(pixel) == [51, 102, 153, 255]


def draw_on_each_in_turn():
    """What works with no glvnd must not be refused by it."""
    ctypes.CDLL(GLVND / "libOpenGL.so.0")
    start_osmesa(ctypes.CDLL(OURS / "libOSMesa.so.6"))
    draw([GLVND / "libEGL.so.1"], GLVND / "libOpenGL.so.0", False, os.RTLD_LOCAL)


def passes(function, *arguments):
    child = os.fork()
    if child == 0:
        signal.alarm(20)
        try:
            function(*arguments)
        except Exception:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    status = os.waitpid(child, 0)[1]
    if status:
        print("FAILED", function.__name__, *arguments, flush=True)
    return status == 0


def copy_as_in_a_wheel(folder):
    """glvnd's libOpenGL with a libGLdispatch of another name."""
    for name, new_name in [("libGLdispatch.so.0", "libGLdispatch-a.so"), ("libOpenGL.so.0", "libOpenGL-a.so")]:
        content = (GLVND / name).read_bytes().replace(b"libGLdispatch.so.0", b"libGLdispatch-a.so")
        (folder / new_name).write_bytes(content.replace(b"libOpenGL.so.0", b"libOpenGL-a.so"))

    def draw_as_in_a_wheel(window_system):
        ctypes.CDLL(folder / "libGLdispatch-a.so")
        draw(window_system, folder / "libOpenGL-a.so", True, os.RTLD_LOCAL)
    return draw_as_in_a_wheel


def from_both(*names):
    return [folder / name for folder in (OURS, GLVND) for name in names]


def main():
    window_systems = [[path] for path in from_both("libEGL.so.1", "libGLX.so.0", "libGL.so.1")]
    window_systems += [[GLVND / "libGLX.so.0", GLVND / "libGL.so.1"], [OURS / "libOSMesa.so.8"]]
    functions = from_both("libGL.so.1", "libOpenGL.so.0", "libGLESv1_CM.so.1", "libGLESv2.so.2")
    with x_server() as os.environ["DISPLAY"], tempfile.TemporaryDirectory() as scratch:
        results = [passes(draw, *mixture) for mixture in
                   itertools.product(window_systems, functions, [True, False], [os.RTLD_LOCAL, os.RTLD_GLOBAL])]
        draw_as_in_a_wheel = copy_as_in_a_wheel(Path(scratch))
        results += [passes(draw_as_in_a_wheel, window_system) for window_system in window_systems]
        results.append(passes(draw_on_each_in_turn))
    print(f"{sum(results)} passed, {results.count(False)} failed")
    return not all(results)


sys.exit(main())
