"""The Python package, as a user meets it. Run it with a Python in which the wheel is installed."""

import ctypes.util
import os
import re
import signal
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

MANUAL = Path(__file__).resolve().parents[2] / "docs/python.md"
USE = "import os, tessera_gl; tessera_gl.use()\n"
DRAW = """
def draw(name="libOSMesa.so"):
    import ctypes
    gl, pixel = ctypes.CDLL(name), (ctypes.c_ubyte * 4)()
    gl.OSMesaCreateContext.restype, gl.glGetString.restype = ctypes.c_void_p, ctypes.c_char_p
    gl.OSMesaMakeCurrent(ctypes.c_void_p(gl.OSMesaCreateContext(0x1908, None)), pixel, 0x1401, 1, 1)
    gl.glColor3ub(1, 2, 3)
    gl.glRecti(-1, -1, 1, 1)
    gl.glFinish()
    assert list(pixel) == [1, 2, 3, 255]
    return gl.glGetString(0x1F01).decode()
"""


def run(*command, **variables):
    return subprocess.run(command, env={"PATH": os.environ["PATH"], **variables}, capture_output=True, text=True)


def output(script, **variables):
    with tempfile.NamedTemporaryFile("w", suffix=".py") as file:
        file.write(script)
        file.flush()
        done = run(sys.executable, file.name, **variables)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


class Package(unittest.TestCase):
    def test_every_name_gives_our_library_and_nothing_of_the_systems(self):
        mapped = output(USE + textwrap.dedent("""
            import ctypes, ctypes.util
            names = dict(GL="1", GLX="0", OpenGL="0", GLESv1_CM="1", GLESv2="2", EGL="1", OSMesa="68")
            for name, versions in names.items():
                for file in [ctypes.util.find_library(name), f"lib{name}.so", *(f"lib{name}.so.{v}" for v in versions)]:
                    ctypes.CDLL(file)
            print(open("/proc/self/maps").read())"""))
        libraries = set(re.findall(r"/\S*/lib(?:\w*GL|OSMesa|X11)\S*", mapped))
        self.assertEqual({Path(path).parent.parent.name for path in libraries}, {"tessera_gl"})

    def test_children_draw_on_it_however_they_start(self):
        printed = output(DRAW + textwrap.dedent("""
            if __name__ == "__main__":
                import multiprocessing, tessera_gl
                tessera_gl.use(threads=3)
                print(draw())
                for method in ["fork", "spawn", "forkserver"]:
                    with multiprocessing.get_context(method).Pool(1) as pool:
                        print(pool.apply(draw))"""))
        self.assertRegex(printed, r"\A(Tessera .*\b3 threads.*\n?){4}\Z")

    def test_the_users_choices_stand(self):
        script = USE + "tessera_gl.use(); print(*map(os.environ.get, ['PYOPENGL_PLATFORM', 'MUJOCO_GL']))"
        self.assertEqual(output(script), "osmesa osmesa")
        self.assertEqual(output(script, MUJOCO_GL="egl"), "egl egl")
        self.assertEqual(output(script, PYOPENGL_PLATFORM="glx"), "glx None")
        library_path = output(USE + "print(os.environ['LD_LIBRARY_PATH'])", LD_LIBRARY_PATH="/a")
        self.assertRegex(library_path, r"\A[^:]*/lib:/a\Z")

    @unittest.skipUnless(ctypes.util.find_library("GL"), "the system has no OpenGL")
    def test_another_opengl_is_an_error_and_nothing_changes(self):
        printed = output(textwrap.dedent("""
            import ctypes, os, tessera_gl
            ctypes.CDLL("libGL.so.1")
            try:
                tessera_gl.use()
            except RuntimeError as error:
                print(error, "LD_LIBRARY_PATH" in os.environ)"""))
        self.assertRegex(printed, r"^another OpenGL is already loaded \(libGL.so.1\).* False$")

    def test_a_bad_thread_count_is_an_error(self):
        for threads in ["0", "257", "'2'", "1.5", "True"]:
            done = run(sys.executable, "-c", f"import tessera_gl; tessera_gl.use({threads})")
            self.assertIn("ValueError: threads must be", done.stderr)

    def test_the_command_is_there_under_both_names(self):
        for command in [[Path(sys.executable).parent / "tessera"], [sys.executable, "-m", "tessera_gl"]]:
            self.assertRegex(run(*command, "info").stdout, r"Library folder: .*/tessera_gl/lib\nTest frame: +correct")
            self.assertEqual(run(*command, "run", "sh", "-c", "kill -PIPE $$").returncode, -signal.SIGPIPE)
            self.assertRegex(run(*command, "run", sys.executable, "-c", DRAW + "print(draw())").stdout, "^Tessera")

    def test_the_manuals_examples_run(self):
        examples = re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)
        self.assertGreater(len(examples), 1)
        for example in examples:
            output(example)


if __name__ == "__main__":
    unittest.main()
