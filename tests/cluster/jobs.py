"""The cluster library, with several ranks on this machine. Usage: jobs.py MPIRUN DRIVER EXAMPLE CORE FOREIGN_GL"""
import ctypes.util
import os
import struct
import subprocess
import sys
import tempfile
import unittest
import zlib
from pathlib import Path

MPIRUN, DRIVER, EXAMPLE, CORE, FOREIGN_GL = (os.path.abspath(path) for path in sys.argv[1:6])
# For Open MPI: any user, more ranks than cores, and only loopback and shared memory. MPICH ignores these.
ENVIRONMENT = os.environ | {
    "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1", "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_hwloc_base_binding_policy": "none", "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_plm": "isolated", "OMPI_MCA_oob_tcp_if_include": "lo", "OMPI_MCA_pml": "ob1", "OMPI_MCA_osc": "sm",
    "OMPI_MCA_btl": "self,vader", "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    # Otherwise each rank looks for GPUs on every X display, and dies if another test is just closing one.
    "HWLOC_COMPONENTS": "-gl",
}


def job(scene, path, seed=0, frames="poster", width=232, height=171):
    return [str(word) for word in (scene, seed, frames, width, height, f"out/{path}")]


def image_data(png):
    at, data = 8, b""
    while at < len(png):
        size, name = struct.unpack_from(">I4s", png, at)
        data += png[at + 8:at + 8 + size] if name == b"IDAT" else b""
        at += size + 12
    return data


class Jobs(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.out = self.folder / "out"
        self.out.mkdir()

    def run_program(self, *command, succeeds=True, **environment):
        result = subprocess.run(command, cwd=self.folder, env=ENVIRONMENT | environment, text=True, timeout=120,
                                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(result.returncode == 0, succeeds, result.stdout)
        return result.stdout

    def results(self, ranks):
        """What each job returned, which every rank must agree on."""
        reports = [(self.folder / f"rank-{rank}.txt").read_text().splitlines() for rank in range(ranks)]
        self.peak_bytes = max(int(report.pop()) for report in reports) * 1024
        self.assertEqual(reports, [reports[0]] * ranks)
        return reports[0]

    def render(self, ranks, *jobs, **environment):
        self.run_program(MPIRUN, "-n", str(ranks), DRIVER, "render", *sum(jobs, []), **environment)
        return self.results(ranks)

    def assert_as_whole_window(self, *jobs):
        self.run_program(DRIVER, "compare", *sum(jobs, []))

    def assert_renders(self, ranks, *jobs, **environment):
        self.assertEqual(self.render(ranks, *jobs, **environment), ["done"] * len(jobs))
        self.assert_as_whole_window(*jobs)

    def files(self):
        return {path.name: path.read_bytes() for path in self.out.iterdir()}

    def test_files_equal_a_whole_window_and_are_the_same_for_any_number_of_ranks(self):
        jobs = [job("features", "features.png"), job("features", "tall.png", 1, width=150, height=1024),
                job("example", "pixel.png", width=1, height=1), job("own-rows", "own-rows.png"),
                job("features", "frame-", frames=5), job("read", "read-", 1, frames=2), job("example", "no-", frames=0)]
        self.assert_renders(1, *jobs)
        alone = self.files()
        self.assertEqual(len(alone), 11)
        self.assertEqual(len(zlib.decompress(image_data(alone["tall.png"]))), (150 * 4 + 1) * 1024)
        for ranks in (2, 7):
            for path in self.out.iterdir():
                path.unlink()
            self.assert_renders(ranks, *jobs)
            self.assertEqual(self.files(), alone)

    def test_random_scenes_equal_a_whole_window(self):
        seeds = range(int(40 * float(os.environ.get("TEST_EFFORT", "1"))))
        self.assert_renders(3, *(job("random", f"{seed}.png", seed) for seed in seeds))

    def test_the_comparison_notices_another_picture(self):
        self.render(2, job("features", "a.png", seed=1))
        self.assertIn("differs", self.run_program(DRIVER, "compare", *job("features", "a.png", seed=2), succeeds=False))

    def test_memory_is_that_of_a_band(self):
        self.assertEqual(self.render(2, job("example", "a.png", width=32768, height=2112)), ["done"])
        self.assertLess(self.peak_bytes, 32768 * 2112 * 4 / 2)

    def test_a_poster_of_several_rounds_equals_a_whole_window(self):
        self.assert_renders(1, job("example", "a.png", width=32768, height=530))

    def test_reading_outside_the_band_fails_the_job(self):
        message = "rank 0, rows 96 to 170: the drawing function read or copied pixels of the window outside these rows"
        self.assertEqual(self.render(2, *(job("read", "a.png", call) for call in range(5))), [message] * 5)
        self.assertEqual(self.files(), {})

    def test_a_failed_rank_is_named_and_the_old_file_stays(self):
        (self.out / "old.png").write_bytes(b"old")
        later = job("features", "later.png")
        refused, erred, frames, done = self.render(
            3, job("refuse", "old.png"), job("error", "a.png"), job("refuse", "frame-", 4, frames=9), later)
        self.assertEqual(refused, "rank 2, rows 0 to 63: the drawing function returned false")
        self.assertRegex(erred, "^rank 2, rows 0 to 63: .* left an OpenGL error")
        self.assertEqual(frames, "rank 1, frame 4: the drawing function returned false")
        self.assertEqual(done, "done")
        self.assertEqual(set(self.files()), {"old.png", "later.png", *(f"frame-0000{i}.png" for i in range(3))})
        self.assertEqual(self.files()["old.png"], b"old")
        self.assert_as_whole_window(later, job("example", "frame-", frames=3))

    def test_a_killed_rank_leaves_no_file(self):
        self.run_program(MPIRUN, "-n", "3", DRIVER, "render", *job("die", "a.png"), succeeds=False)
        self.assertTrue((self.folder / "rank-2.txt").exists())
        self.assertEqual(self.files(), {})

    def test_a_full_disk_leaves_no_file(self):
        results = self.render(3, job("features", "a.png", height=2000), job("features", "b-", frames=4),
                              TEST_FILE_LIMIT="5000")
        self.assertEqual(results, [f"rank 0: cannot write out/{name}: File too large"
                                   for name in ("a.png", "b-00000.png")])
        self.assertEqual(self.files(), {})

    def test_a_file_that_fails_to_close_is_not_kept(self):
        results = self.render(1, job("example", "a.png"), TEST_LATE_FAILURE="1")
        self.assertEqual(results, ["rank 0: cannot write out/a.png: Disk quota exceeded"])
        self.assertEqual(self.files(), {})

    def test_a_file_system_without_links_gets_a_copy(self):
        self.assert_renders(2, job("features", "a.png"), TEST_NO_LINKS="1")
        self.assertEqual(set(self.files()), {"a.png"})

    def test_bad_arguments_are_refused_before_any_drawing(self):
        cases = {"No such file or directory": job("die", "absent/a.png"), "Is a directory": job("die", ""),
                 "File name too long": job("die", "a" * 300), "0 x 171": job("die", "a.png", width=0),
                 "from 1 to 32768": job("die", "a.png", height=32769), "negative": job("die", "a", frames=-1),
                 "function is NULL": job("none", "a.png")}
        for cause, result in zip(cases, self.render(2, *cases.values())):
            self.assertIn(cause, result)
        self.assertEqual(self.files(), {})

    def test_ranks_that_differ_in_size_are_refused(self):
        self.run_program(MPIRUN, "-n", "1", DRIVER, "render", *job("example", "a.png"), ":",
                         "-n", "1", DRIVER, "render", *job("example", "a.png", height=64))
        self.assertRegex(self.results(2)[0], "the ranks differ")

    @unittest.skipUnless(ctypes.util.find_library("GL"), "there is no other OpenGL")
    def render_with(self, library):
        self.run_program(MPIRUN, "-n", "1", "env", f"LD_PRELOAD={library}", DRIVER, "render", *job("example", "a.png"))

    def test_the_functions_of_glvnd_draw_too(self):
        cache = subprocess.check_output(["/sbin/ldconfig", "-p"], text=True).split()
        self.render_with(next(word for word in cache if word.endswith("/libGL.so.1")))
        self.assert_as_whole_window(job("example", "a.png"))

    def test_another_opengl_is_an_error_and_not_a_blank_picture(self):
        self.render_with(FOREIGN_GL)
        self.assertIn("come from another library", self.results(1)[0])

    def test_the_example_renders_its_poster_and_frames(self):
        self.folder = self.out
        self.run_program(MPIRUN, "-n", "2", EXAMPLE)
        self.folder = self.out.parent
        self.assert_as_whole_window(job("example", "poster.png", width=4096, height=4096),
                                    job("example", "frame-", frames=12, width=512, height=512))

    def test_the_renderer_does_not_need_mpi(self):
        self.assertIn("libmpi", self.run_program("readelf", "-d", EXAMPLE))
        self.assertNotIn("libmpi", self.run_program("readelf", "-d", CORE))


if __name__ == "__main__":
    outcome = unittest.main(argv=sys.argv[:1] + sys.argv[6:], exit=False).result
    failed = len(outcome.failures) + len(outcome.errors)
    print(f"{outcome.testsRun - failed - len(outcome.skipped)} passed, {failed} failed")
    sys.exit(failed != 0)
