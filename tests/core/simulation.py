"""The simulation of many cores, on traces whose schedules can be worked out by hand. Usage: simulation.py CORES.PY"""
import runpy
import sys
import unittest

TOOL = runpy.run_path(sys.argv[1])
MS = 1_000_000


def run_pass(name, jobs):
    return [f"B {name} 0 0", *(f"J {name} {i} {time * MS}" for i, time in enumerate(jobs)), f"P {name} 0 0",
            f"D {name} 0 0"]


def milliseconds(lines, cores):
    return round(TOOL["Simulation"](TOOL["read_trace"](lines), cores).run() / MS)


class Schedules(unittest.TestCase):
    def test_jobs_spread_until_the_longest_is_left(self):
        trace = [f"S 1 5 {3 * MS}", *run_pass(1, [8, 2, 2, 2, 2])]
        self.assertEqual([milliseconds(trace, cores) for cores in (1, 2, 64)], [19, 11, 11])

    def test_a_pass_goes_beyond_its_first_phase_only_in_its_turn(self):
        rest = ["S 2 0 0", *run_pass(1, [5]), "P 2 0 0", *run_pass(2, [4])]
        self.assertEqual(milliseconds(["S 1 1 0", *rest], 4), 5)
        self.assertEqual(milliseconds(["S 1 1 0", "F 2 1 0", *rest], 4), 9)

    def test_offered_jobs_run_while_the_application_records(self):
        trace = [f"O 1 1 {MS}", f"S 1 2 {6 * MS}", *run_pass(1, [6, 1])]
        self.assertEqual([milliseconds(trace, cores) for cores in (1, 2)], [14, 8])


unittest.main(argv=sys.argv[:1])
