"""Tessera: OpenGL on the CPU, with no GPU, display or Mesa.

    import tessera_gl
    tessera_gl.use()        # before the library that draws
    import pyvista          # or mujoco, pyrender, moderngl, vispy, OpenGL
"""

import ctypes
import ctypes.util
import os
import re
import sys
from typing import Dict, Optional

__all__ = ["use"]

_FOLDER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "lib")
_VERSIONS = {"GL": 1, "GLX": 0, "OpenGL": 0, "GLESv1_CM": 1, "GLESv2": 2, "EGL": 1, "OSMesa": 8}
_PATHS = {name: f"{_FOLDER}/lib{name}.so.{version}" for name, version in _VERSIONS.items()}
_OSMESA_PATHS = [_PATHS["OSMesa"], f"{_FOLDER}/libOSMesa.so.6", f"{_FOLDER}/libOSMesa.so"]
_is_in_use = False


def use(threads: Optional[int] = None) -> None:
    """Makes this process, and the children that it starts from now on, draw on Tessera.

    Call it before importing anything that loads OpenGL. Calling it again is harmless.

    `threads` is how many threads each process renders with, from 1 to 256, for contexts made from now on. The default
    is TESSERA_THREADS, or else one for each CPU.

    Raises RuntimeError if another OpenGL is loaded already. After an error, nothing has changed.
    """
    global _is_in_use
    if threads is not None and (isinstance(threads, bool) or threads not in range(1, 257)):
        raise ValueError(f"threads must be a whole number from 1 to 256, not {threads!r}")
    if not _is_in_use:
        _check()
        _load()
        _set_environment()
        _is_in_use = True
    if threads is not None:
        os.environ["TESSERA_THREADS"] = str(int(threads))


def _loaded(name: str) -> Optional[int]:
    try:
        return ctypes.CDLL(name, os.RTLD_NOLOAD)._handle
    except OSError:
        return None


def _check() -> None:
    if re.search(r"[:;]|\$\{?(LIB|ORIGIN|PLATFORM)\b", _FOLDER):
        raise RuntimeError(f"the loader cannot search {_FOLDER}, because of a colon, semicolon or $ in its name")
    for path in _PATHS.values():
        name = os.path.basename(path)
        if _loaded(name) not in (None, _loaded(path)):
            raise RuntimeError(f"another OpenGL is already loaded ({name}): call tessera_gl.use() before importing "
                               "anything that loads OpenGL")


def _load() -> None:
    """The loader gives a loaded library to whoever asks for its name, whatever their search path."""
    unversioned = [f"{_FOLDER}/lib{name}.so" for name in _VERSIONS]
    for path in [f"{_FOLDER}/libtessera-core.so.0", *_PATHS.values(), *unversioned, *_OSMESA_PATHS]:
        ctypes.CDLL(path)

    # The standard function knows only what the system has installed.
    find_elsewhere = ctypes.util.find_library
    ctypes.util.find_library = lambda name: _PATHS.get(name) or find_elsewhere(name)


def _prepend(variable: str, value: str) -> None:
    old = os.environ.get(variable)
    if not f"{old}:".startswith(f"{value}:"):
        os.environ[variable] = f"{value}:{old}" if old else value


def _back_ends() -> Dict[str, str]:
    """What the packages read. MuJoCo draws through PyOpenGL, so the two must agree."""
    platform = (os.environ.get("MUJOCO_GL") or os.environ.get("PYOPENGL_PLATFORM") or "osmesa").lower()
    choices = {"GLCONTEXT_LINUX_LIBGL": _PATHS["GL"], "GLCONTEXT_LINUX_LIBEGL": _PATHS["EGL"],
               "VISPY_GL_LIB": _PATHS["GL"], "EGL_LIBRARY": _PATHS["EGL"], "OSMESA_LIBRARY": _PATHS["OSMesa"]}
    if platform in ("osmesa", "egl"):
        choices.update(MUJOCO_GL=platform, PYOPENGL_PLATFORM=platform)
    if not os.environ.get("DISPLAY"):
        choices.update(VTK_DEFAULT_OPENGL_WINDOW="vtkEGLRenderWindow", PYGLET_HEADLESS="1")
    return choices


def _set_environment() -> None:
    """For children, what `tessera run` sets."""
    _prepend("LD_LIBRARY_PATH", _FOLDER)
    os.environ["__GLX_VENDOR_LIBRARY_NAME"] = "tessera"
    os.environ["__EGL_VENDOR_LIBRARY_FILENAMES"] = f"{_FOLDER}/90_tessera.json"
    # conda's Python looks in its own folder first.
    if " " not in _FOLDER and os.path.exists(f"{sys.base_prefix}/lib/libOSMesa.so.8"):
        _prepend("LD_PRELOAD", ":".join(_OSMESA_PATHS))
    for variable, value in _back_ends().items():
        if not os.environ.get(variable):
            os.environ[variable] = value
