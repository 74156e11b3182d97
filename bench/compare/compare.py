"""Compares Tessera's speed with another OpenGL library's, and prints tables in Markdown.

  scenes     the project's own workloads, the time to a first frame, and the time to compile
  programs   unmodified programs, under Xvfb
  cores      Tessera alone: the scenes on two threads, and a simulation of 16 and 64

docs/performance.md has the method.
"""
import argparse
import sys
from pathlib import Path

from programs import compare_programs
from scenes import Runner, compare_cores, compare_scenes
from sides import Failure, Side


def compare(arguments: argparse.Namespace) -> bool:
    against = arguments.against and arguments.against.resolve()
    if against and not any(any(against.glob(f"lib{name}*.so*")) for name in ("GL", "EGL", "OSMesa")):
        raise Failure(f"{arguments.against} is not a folder with a libGL, a libEGL or a libOSMesa in it")
    sides = [Side(arguments.build.resolve() / "lib"), Side(against)]
    if arguments.what == "programs":
        return compare_programs(sides, arguments.names, arguments.rounds or 1, arguments.seconds or 3)
    runner = Runner(arguments.build / "bench/draw-scene", arguments.rounds or 3, arguments.seconds or 0.4)
    if arguments.what == "cores":
        return compare_cores(runner, sides[0], arguments.names)
    return compare_scenes(runner, sides, arguments.names)


def main() -> int:
    parser = argparse.ArgumentParser("./dev compare", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", choices=["scenes", "programs", "cores"])
    parser.add_argument("names", nargs="*", default=[], metavar="NAME", help="by default, all")
    parser.add_argument("--against", type=Path, metavar="FOLDER", help="the other library's; by default the system's")
    parser.add_argument("--rounds", type=int, help="turns for each library; by default 3, and 1 for programs")
    parser.add_argument("--seconds", type=float, help="of a turn; by default 0.4, and 3 for programs")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_intermixed_args()
    if any(value is not None and not 0 < value <= 100 for value in (arguments.rounds, arguments.seconds)):
        parser.error("--rounds and --seconds must be above 0, and at most 100")
    try:
        return 0 if compare(arguments) else 1
    except Failure as failure:
        sys.exit(f"compare: {failure}")


if __name__ == "__main__":
    sys.exit(main())
