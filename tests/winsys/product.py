"""The libraries, the command and the examples, as a user meets them. Usage: product.py BUILD_DIR"""

import ctypes
import os
import re
import shutil
import signal
import subprocess
import sys
import sysconfig
import tempfile
import unittest
from pathlib import Path

from x_server import x_server

BUILD = Path(sys.argv[1]).resolve()
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
LIB, TESSERA = BUILD / "lib", BUILD / "bin/tessera"
SYSTEM_LIB = Path("/usr/lib") / sysconfig.get_config_var("MULTIARCH")
DROP_INS = ["libGL.so.1", "libGLX.so.0", "libOpenGL.so.0", "libGLESv1_CM.so.1", "libGLESv2.so.2", "libEGL.so.1",
            "libOSMesa.so.8"]
ALL_LIBRARIES = [*DROP_INS, "libtessera-core.so.0", "libGLX_tessera.so.0", "libEGL_tessera.so.0"]
CLEAN = {"PATH": os.environ["PATH"]}


def run(*command, **variables):
    return subprocess.run(command, env=CLEAN | variables, capture_output=True, text=True)


def output(*command, **variables):
    done = run(*command, **variables)
    assert done.returncode == 0, done.stderr
    return done.stdout


def exports(library):
    return {line.split()[2].split("@")[0] for line in output("nm", "-D", "--defined-only", library).splitlines()}


def needed(binary):
    return set(re.findall(r"\(NEEDED\).*\[(.*)\]", output("readelf", "-d", binary)))


def read_png(path):
    """Returns RGBA rows, bottom first."""
    class Image(ctypes.Structure):
        _fields_ = [("opaque", ctypes.c_void_p), ("version", ctypes.c_uint32), ("width", ctypes.c_uint32),
                    ("height", ctypes.c_uint32), ("rest", ctypes.c_char * 128)]
    png, image = ctypes.CDLL("libpng16.so.16"), Image(version=1)
    assert png.png_image_begin_read_from_file(ctypes.byref(image), bytes(path))
    pixels = (ctypes.c_ubyte * 4 * image.width * image.height)()
    assert png.png_image_finish_read(ctypes.byref(image), None, pixels, -4 * image.width, None)
    return pixels


class InScratch(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.scratch)


class Libraries(InScratch):
    def test_whatever_the_systems_library_exports_resolves(self):
        for name in DROP_INS:
            if (SYSTEM_LIB / name).exists():
                self.assertEqual(exports(SYSTEM_LIB / name) - exports(LIB / name), set(), name)

    def test_only_the_public_api_is_exported(self):
        public = r"gl[A-Z]|egl[A-Z]|OSMesa|__(glX|GLX|glx_Main|egl_Main|bss_start)|_edata$|_end$"
        for name in DROP_INS:
            self.assertEqual([symbol for symbol in exports(LIB / name) if not re.match(public, symbol)], [])
        in_archive = output("nm", "--defined-only", "--extern-only", "-j", LIB / "libtessera.a").split()
        self.assertEqual([s for s in in_archive if not re.match(public + r"|libtessera\.o", s)], [])
        self.assertIn("OSMesaMakeCurrent", in_archive)

    def test_they_need_only_libc_and_libm(self):
        for name in ALL_LIBRARIES:
            others = {n for n in needed(LIB / name) if not re.match(r"lib(c|m|dl|pthread|tessera-core)\.so|ld-", n)}
            self.assertEqual(others, set(), name)

    def test_they_are_small(self):
        for name in ALL_LIBRARIES:
            output("strip", "-o", self.scratch / name, LIB / name)
        self.assertLess(sum(path.stat().st_size for path in self.scratch.iterdir()), 5_000_000)

    def test_a_program_records_only_the_standard_name(self):
        program = self.scratch / "window"
        output("cc", EXAMPLES / "window.c", "-o", program, f"-L{LIB}", "-lGL", "-lX11")
        self.assertEqual({name for name in needed(program) if "GL" in name or "tessera" in name}, {"libGL.so.1"})
        self.assertNotIn("TESSERA", output("readelf", "-V", program))

    def test_pkg_config_puts_a_programs_toolkit_on_tessera_too(self):
        (self.scratch / "tessera").symlink_to(LIB)
        flags = output("pkg-config", f"--define-variable=libdir={self.scratch}", "--libs",
                       BUILD / "packaging/tessera.pc").split()
        source, program = self.scratch / "main.c", self.scratch / "main"
        source.write_text("int main(void) { return 0; }")
        output("cc", source, "-o", program, "-Wl,--as-needed", *flags)
        loaded = output("ldd", program)
        for name in DROP_INS:
            self.assertIn(f"{name} => {self.scratch}/tessera/{name}", loaded)

    def test_a_headless_process_loads_no_x_library(self):
        loaded = run(BUILD / "examples/egl", self.scratch / "a.png", LD_DEBUG="files").stderr
        self.assertIn("libtessera-core", loaded)
        self.assertNotIn("libX11", loaded)

    def test_glvnd_alone_reaches_the_vendor_libraries(self):
        for name in ["libGLX_tessera.so.0", "libEGL_tessera.so.0"]:
            (self.scratch / name).symlink_to(LIB / name)
        glvnd = {"LD_LIBRARY_PATH": f"{self.scratch}:{SYSTEM_LIB}", "LD_DEBUG": "files",
                 "__GLX_VENDOR_LIBRARY_NAME": "tessera", "__EGL_VENDOR_LIBRARY_FILENAMES": LIB / "90_tessera.json"}
        with x_server() as display:
            for example, argument in [("window", "2"), ("egl", self.scratch / "a.png")]:
                done = run(BUILD / "examples" / example, argument, DISPLAY=display, **glvnd)
                self.assertRegex(done.stdout, "^Tessera")
                self.assertIn("libGLdispatch", done.stderr)
                self.assertEqual(done.returncode, 0)

    def test_a_refusal_says_what_was_asked_for(self):
        script = ("import ctypes; ctypes.CDLL('libOSMesa.so.8')"
                  ".OSMesaCreateContextAttribs((ctypes.c_int * 5)(0x36, 4, 0x37, 6, 0), None)")
        self.assertIn("OpenGL 4.6", run(TESSERA, "run", sys.executable, "-c", script, TESSERA_DEBUG="errors").stderr)
        self.assertEqual(run(TESSERA, "run", sys.executable, "-c", script).stderr, "")

    def run_with_egl(self, libraries, statements, egl="libEGL.so.1", **variables):
        script = f"""if True:
            from ctypes import *
            libraries = [CDLL(name) for name in {libraries}]
            egl = CDLL("{egl}")
            egl.eglGetDisplay.restype = egl.eglCreateContext.restype = c_void_p
            display = c_void_p(egl.eglGetDisplay(None))
            assert egl.eglInitialize(display, None, None)
            {statements}"""
        return run(TESSERA, "run", sys.executable, "-c", script, **variables)

    def test_with_no_api_bound_the_version_and_the_libraries_decide(self):
        desktop, es, es1, version_2 = "0x30a2 4", "0x30a0 3", "0x30a0 1", "(c_int * 3)(0x3098, 2, 0x3038)"
        for egl in ["libEGL.so.1", SYSTEM_LIB / "libEGL.so.1"]:
            for libraries, attributes, api in [
                    ([], None, desktop), (["libGL.so.1"], None, desktop), (["libGLESv2.so.2"], None, es),
                    (["libGLESv2.so.2", "libOpenGL.so.0"], None, desktop), (["libGL.so.1"], version_2, es),
                    (["libGLESv1_CM.so.1"], None, es1), (["libGLESv1_CM.so.1", "libGL.so.1"], None, desktop)]:
                done = self.run_with_egl(libraries, (
                    f"context = c_void_p(egl.eglCreateContext(display, None, None, {attributes})); api = c_int(); "
                    "egl.eglQueryContext(display, context, 0x3097, byref(api)); major = c_int(); "
                    "egl.eglQueryContext(display, context, 0x3098, byref(major)); "
                    "print(hex(api.value), major.value)"), egl)
                self.assertEqual(done.stdout.strip(), api, (egl, libraries, attributes, done.stderr))

    def test_a_program_with_only_the_library_of_es_2_never_gets_es_1_unasked(self):
        done = self.run_with_egl(["libGLESv2.so.2"], (
            "assert egl.eglBindAPI(0x30A0); number = c_int(); "
            "assert egl.eglChooseConfig(display, (c_int * 3)(0x3040, 1, 0x3038), None, 0, byref(number)); "
            "context = c_void_p(egl.eglCreateContext(display, None, None, None)); "
            "egl.eglQueryContext(display, context, 0x3098, byref(number)); print(number.value)"))
        self.assertEqual(done.stdout.strip(), "3", done.stderr)

    def test_refusals_are_explained_under_glvnd_too(self):
        done = self.run_with_egl([], (
            "egl.eglChooseConfig(display, (c_int * 3)(0x3025, 99, 0x3038), None, 0, byref(c_int())); "
            "egl.eglCreateContext(display, None, None, (c_int * 3)(0x3098, 7, 0x3038))"),
            SYSTEM_LIB / "libEGL.so.1", TESSERA_DEBUG="errors")
        self.assertIn("EGL_DEPTH_SIZE=99", done.stderr)
        self.assertIn("OpenGL ES 7.0", done.stderr)


class Command(InScratch):
    def test_run_passes_on_arguments_status_and_signals(self):
        self.assertEqual(output(TESSERA, "run", "printf", "[%s]", "a b", "--stats", ""), "[a b][--stats][]")
        self.assertEqual(run(TESSERA, "run", "sh", "-c", "exit 42").returncode, 42)
        self.assertEqual(run(TESSERA, "run", "sh", "-c", "kill -TERM $$").returncode, -signal.SIGTERM)

    def test_run_adds_to_what_is_set(self):
        names = ["LD_LIBRARY_PATH", "TESSERA_THREADS", "TESSERA_DEBUG", "TESSERA_HEAT_MAP"]
        printed = output(TESSERA, "run", "--threads", "3", "--stats", "--heat-map=a.ppm", "--", "printenv", *names,
                         LD_LIBRARY_PATH="/opt/mine", TESSERA_DEBUG="errors")
        self.assertEqual(printed.splitlines(), [f"{LIB}:/opt/mine", "3", "stats,errors", f"{Path.cwd()}/a.ppm"])

    def test_misuse_is_named(self):
        for arguments, status, message in [
                (["frob"], 2, "frob"), (["run"], 2, "needs a program"), (["run", "--threads"], 2, "1 to 256"),
                (["run", "--threads=0", "true"], 2, "1 to 256"), (["run", "--fast", "true"], 2, "--fast"),
                (["run", "--heat-map", "--stats", "true"], 2, "name of a file"),
                (["run", "--heat-map=/no/such/a.ppm", "true"], 1, "cannot write /no/such/a.ppm"),
                (["run", "--heat-map=/", "true"], 1, "folder"),
                (["run", "/no/such"], 127, "/no/such"), (["run", "/"], 126, "cannot run"), ([], 2, "usage")]:
            done = run(TESSERA, *arguments)
            self.assertEqual(done.returncode, status, arguments)
            self.assertIn(message, done.stderr)

    def test_help_may_come_among_the_options(self):
        for arguments in [["run", "-h"], ["run", "--threads=2", "--help"], ["env", "--stats", "--help"]]:
            self.assertEqual(output(TESSERA, *arguments), output(TESSERA, "--help"))

    def test_stats_and_the_heat_map_come_at_exit(self):
        heat_map = self.scratch / "heat.ppm"
        done = run(TESSERA, "run", "--stats", "--heat-map", heat_map, TESSERA, "info")
        self.assertRegex(done.stderr, rf"stippled out +{256 * 256 // 2}\n")
        self.assertTrue(heat_map.read_bytes().startswith(b"P6\n256 256\n255\n"))

    def test_a_bad_setting_gets_one_warning_and_the_default(self):
        usual = output(TESSERA, "info")
        for name, value in [("TESSERA_THREADS", "0"), ("TESSERA_THREADS", "257"), ("TESSERA_THREADS", "2x"),
                            ("TESSERA_SIMD", "mmx"), ("TESSERA_DEBUG", "all,more")]:
            done = run(TESSERA, "info", **{name: value})
            self.assertEqual(done.stdout, usual)
            self.assertRegex(done.stderr, rf"\Atessera: ignoring .*{name}={value}: .*\n\Z")

    def install_in(self, name):
        home = self.scratch / name
        (home / "bin").mkdir(parents=True)
        (home / "lib").mkdir()
        shutil.copy(TESSERA, home / "bin")
        for library in ALL_LIBRARIES:
            shutil.copy(LIB / library, home / "lib")
        return home

    def test_a_folder_that_the_loader_would_expand_is_refused(self):
        for name, is_refused in [("$LIB", True), ("a${ORIGIN}b", True), ("$PLATFORM.1", True), ("$LIBRARY", False)]:
            done = run(self.install_in(name) / "bin/tessera", "run", "true")
            self.assertEqual((done.returncode, "would expand" in done.stderr), (is_refused, is_refused), name)

    def test_run_wins_over_an_osmesa_on_the_run_path(self):
        source, program, script = self.scratch / "a.c", self.scratch / "program", self.scratch / "script"
        source.write_text("int other;")
        names = ["libOSMesa.so", "libOSMesa.so.6", "libOSMesa.so.8"]
        for name in names:
            output("cc", "-shared", source, "-o", self.scratch / name)
        source.write_text('#include <dlfcn.h>\nint main(int n, char **words) '
                          '{ return !dlsym(dlopen(words[n - 1], RTLD_NOW), "OSMesaMakeCurrent"); }')
        output("cc", source, "-o", program, "-ldl", "-Wl,--disable-new-dtags,-rpath,$ORIGIN")
        script.write_text(f"#!/usr/bin/env {program}\n")
        script.chmod(0o755)
        for name in names:
            self.assertEqual(run(program, name, LD_LIBRARY_PATH=LIB).returncode, 1)
            for command in [[program], ["env", "A=b", program], [script]]:
                output(TESSERA, "run", *command, name)
        self.assertEqual(run(TESSERA, "run", "printenv", "LD_PRELOAD").stdout, "")
        done = run(self.install_in("a b") / "bin/tessera", "run", program, "libOSMesa.so")
        self.assertIn(f"run path puts {self.scratch}/libOSMesa.so first", done.stderr)

    def test_env_survives_any_folder_name(self):
        home = self.install_in("it's a \"$(false)\" `odd` \\ näme")
        script = 'eval "$("$0" env)"; printenv LD_LIBRARY_PATH'
        self.assertEqual(output("sh", "-c", script, home / "bin/tessera"), f"{home}/lib\n")
        self.assertEqual(output("sh", "-c", script, home / "bin/tessera", LD_LIBRARY_PATH="/a b"), f"{home}/lib:/a b\n")
        self.assertRegex(output(TESSERA, "env", "--dockerfile"), r"\AENV LD_LIBRARY_PATH='")

    def test_info_describes_what_it_rendered_with(self):
        printed = output(TESSERA, "info", TESSERA_THREADS="3", TESSERA_SIMD="portable")
        facts = dict(re.findall(r"^(.*?): +(.*)$", printed, re.MULTILINE))
        self.assertEqual([facts[name] for name in ["Kernels", "Threads", "Library folder", "Test frame"]],
                         ["portable", "3", str(LIB), "correct"])
        self.assertEqual(output(TESSERA, "--version"), f"tessera {facts['Version']}\n")

    @unittest.skipUnless((BUILD / "bench/tessera-bench").exists(), "the benchmark is not built")
    def test_bench_is_the_benchmark(self):
        self.assertEqual(output(TESSERA, "bench", "--help"), output(BUILD / "bench/tessera-bench", "--help"))


class Examples(InScratch):
    def test_the_c_examples_stipple_a_triangle_over_a_square(self):
        for name in ["osmesa", "egl"]:
            self.assertRegex(output(BUILD / "examples" / name, self.scratch / "a.png"), "^Tessera")
            pixels = read_png(self.scratch / "a.png")
            for x, y in [(x, y) for x in range(250, 254) for y in range(250, 254)]:
                self.assertEqual(list(pixels[y][x]) == [255] * 4, (x + y) % 2 == 1, (name, x, y))
            self.assertGreater(pixels[480][256][2], 240, "the blue corner is at the top")

    def test_the_window_example_runs(self):
        with x_server("-extension", "GLX") as display:
            self.assertRegex(output(BUILD / "examples/window", "3", DISPLAY=display), "^Tessera")

    def test_the_python_example_stipples_a_square(self):
        picture = self.scratch / "a.ppm"
        printed = output(TESSERA, "run", "/usr/bin/python3", EXAMPLES / "pyopengl.py", picture,
                         PYOPENGL_PLATFORM="osmesa")
        self.assertRegex(printed, "^Tessera")
        reds = picture.read_bytes()[-512 * 512 * 3::3]
        self.assertEqual(reds.count(255), 256 * 256 // 2)


if __name__ == "__main__":
    result = unittest.main(argv=[sys.argv[0], *sys.argv[2:]], exit=False).result
    failed = len(result.failures) + len(result.errors)
    print(f"{result.testsRun - failed - len(result.skipped)} passed, {failed} failed")
    sys.exit(failed != 0)
