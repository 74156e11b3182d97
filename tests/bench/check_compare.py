"""Draws each scene of `./dev compare` for two frames, and checks its messages. No speed is judged."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

COMPARE = Path(__file__).resolve().parents[2] / "bench/compare/compare.py"
DRAW_SCENE, LIBRARY = (Path(name).resolve() for name in sys.argv[1:3])


def run(*command):
    return subprocess.run(command, capture_output=True, text=True)


def fields(*arguments):
    output = subprocess.check_output([DRAW_SCENE, *arguments], text=True)
    return dict(line.split("\t") for line in output.splitlines())


def compare(*arguments):
    return run(sys.executable, "-B", COMPARE, f"--build={DRAW_SCENE.parents[1]}", *arguments)


class Compare(unittest.TestCase):
    def test_every_scene_draws_a_picture_of_its_own(self):
        names = list(fields())
        self.assertIn("stipple_flat", names)
        with tempfile.TemporaryDirectory() as folder:
            for name in names:
                with self.subTest(name):
                    # The first scene writes the picture, and the others are compared with it.
                    said = fields(LIBRARY, name, "0", f"{folder}/picture.ppm")
                    self.assertGreater(float(said["drawn"]), 0.1)
                    if name != names[0]:
                        self.assertGreater(float(said["differing"]), 0.1)

    def test_a_library_agrees_with_itself(self):
        result = compare("scenes", "--against", LIBRARY.parent, "--rounds=1", "--seconds=0.001", "stipple_flat")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertRegex(result.stdout, r"\| `stipple_flat` \|.*× \|.* 0\.00% \|")

    def test_bad_input_is_named(self):
        with tempfile.TemporaryDirectory() as empty:
            for arguments, message in [(["scenes", "teapot"], "there is no scene teapot; there are: stipple_flat"),
                                       (["programs", "doom"], "there is no program doom; there are: glxgears"),
                                       (["scenes", "--against", empty], f"{empty} is not a folder with a libGL"),
                                       (["scenes", "--rounds=0"], "must be above 0")]:
                result = compare(*arguments)
                self.assertNotEqual(result.returncode, 0)
                self.assertIn(message, result.stderr)
                self.assertEqual(result.stdout, "")

    def test_the_wrong_renderer_gets_no_figure(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, LIBRARY.name).symlink_to(LIBRARY)
            result = run("env", f"LD_LIBRARY_PATH={LIBRARY.parent}", sys.executable, "-B", COMPARE,
                         f"--build={DRAW_SCENE.parents[1]}", "scenes", "--against", folder, "first_frame")
        self.assertIn("gave the wrong renderer, Tessera", result.stderr)
        self.assertEqual((result.returncode, result.stdout), (1, ""))


unittest.main(argv=sys.argv[:1])
