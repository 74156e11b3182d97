"""Runs the benchmark for one frame a case, and checks what it reports. No speed is judged."""
import json
import math
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

BENCH, LIBRARY = (str(Path(name).resolve()) for name in sys.argv[1:3])


def bench(*flags):
    return subprocess.run([BENCH, f"--tessera={LIBRARY}", "--chart=", "--benchmark_min_time=0", *flags],
                          capture_output=True, text=True)


def results(run):
    return json.loads(run.stdout)["benchmarks"]


class Report(unittest.TestCase):
    def test_rates_count_the_pixels_that_triangles_cover(self):
        run = bench("--benchmark_format=json", "--benchmark_filter=draw/flat/fill/size:48/pattern:(off|empty)")
        self.assertEqual(len(results(run)), 2)
        for result in results(run):
            self.assertAlmostEqual(result["pixels_covered"] / result["triangles"], math.sqrt(3) / 4 * 48 ** 2, delta=1)
        self.assertIn("pixels covered, not pixels shaded", run.stderr)

    def test_every_pipeline_mode_and_kernel_runs(self):
        run = bench("--benchmark_format=json", "--benchmark_filter=size:256/pattern:off|^kernel/")
        self.assertEqual(run.returncode, 0, run.stderr)
        words = {word for result in results(run) for word in result["name"].split("/")}
        self.assertLessEqual({"flat", "depth", "blend", "texture", "fill", "line", "point", "kernel"}, words)

    def test_formats_are_drawn_to_and_sampled(self):
        run = bench("--benchmark_format=json", "--benchmark_filter=draw/(blend|texture)/.*/format:(rgba8|rgba16f)/")
        self.assertEqual((run.returncode, len(results(run))), (0, 4), run.stderr)
        self.assertRegex(run.stderr, r"texture +fill +screen .* rgba16f .* \d+\.\d\dx\n")

    def test_chart_keeps_a_file_name_as_text(self):
        with tempfile.TemporaryDirectory() as folder:
            pattern, chart = Path(folder, "<b>&.pbm"), Path(folder, "chart.svg")
            pattern.write_text("P1 2 1 1 0")
            run = bench("--pattern", pattern, f"--chart={chart}", f"--against={LIBRARY}",
                        "--benchmark_filter=flat/fill/size:256/pattern:user")
            self.assertRegex(run.stdout, r"flat +fill +256 user .* \d+\.\d\dx\n")
            svg = ElementTree.parse(chart).getroot()
        self.assertIn("<b>&.pbm", "".join(svg.itertext()))
        self.assertEqual(len(svg.findall("{*}circle[@class='other']")), 2)

    def test_a_comparison_with_itself_gets_a_warning(self):
        self.assertIn("this same Tessera", bench("--against=libOSMesa.so.8", "--benchmark_list_tests").stderr)
        self.assertEqual(bench("--benchmark_list_tests").stderr, "")

    def test_mistakes_are_named(self):
        for flag, cause in [("--patern=x", "no such flag"), ("--pattern", "needs a value"),
                            ("--pattern=/nowhere", "No such file"), ("--against=libm.so.6", "neither OSMesa nor EGL"),
                            ("--benchmark_filter=nothing", "Failed to match")]:
            run = bench(flag)
            self.assertEqual(run.returncode, 1)
            self.assertIn(cause, run.stderr)


unittest.main(argv=sys.argv[:1])
