"""Times the scenes of draw-scene, each in a process of its own."""
import re
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from sides import Failure, Side, choose, figure, print_renderers, print_table, ratio

MOST_DIFFERING = 0.02
LEAST_DRAWN = 0.1
# These scenes are measured for their start, not for their later frames.
STARTS = {
    "first_frame": {"start_ms": "From loading the library to a first frame of {}, ms",
                    "peak_mib": "Peak memory of that process, MiB"},
    "large_shader": {"link_ms": "Compiling and linking {}, ms",
                     "link_and_draw_ms": "The same, and the first draw, ms"},
}
SIMULATOR = Path(__file__).resolve().parents[2] / "tools/simulate/cores.py"

Figures = dict[str, float]


def output_of(command: list[str], environment: dict[str, str]) -> str:
    result = subprocess.run(command, env=environment, capture_output=True, text=True)
    if result.returncode != 0:
        raise Failure(result.stderr.strip() or f"{command[0]} ended with status {result.returncode}")
    return result.stdout


def read_fields(text: str) -> dict[str, str]:
    return dict(line.split("\t", 1) for line in text.splitlines() if "\t" in line)


def library_of(side: Side) -> str:
    """EGL comes first, because Mesa's OSMesa copies each frame once more."""
    if side.folder is None:
        return "libEGL.so.1"
    found = sorted(side.folder.glob("libEGL.so*")) + sorted(side.folder.glob("libOSMesa.so*"))
    if not found:
        raise Failure(f"{side.folder} holds neither a libEGL nor a libOSMesa")
    return str(found[0])


@dataclass
class Runner:
    program: Path
    rounds: int
    seconds: float

    def descriptions(self) -> dict[str, str]:
        return read_fields(output_of([str(self.program)], Side(None).environment()))

    def command(self, side: Side, name: str) -> list[str]:
        return [str(self.program), library_of(side), name, str(0 if name in STARTS else self.seconds)]

    def run(self, side: Side, name: str, *picture: str, **settings: str) -> Figures:
        environment = side.environment() | {"EGL_PLATFORM": "surfaceless"} | settings
        if name == "large_shader":
            environment["MESA_SHADER_CACHE_DISABLE"] = "true"
        fields = read_fields(output_of([*self.command(side, name), *picture], environment))
        side.check_renderer(fields.pop("renderer"))
        return {key: statistics.median(map(float, values.split())) for key, values in fields.items()}

    def take_turns(self, sides: list[Side], name: str) -> list[Figures]:
        """Each side's best figures. The first round compares the pictures too."""
        with tempfile.TemporaryDirectory() as folder:
            runs = [[self.run(side, name, f"{folder}/picture.ppm")] for side in sides]
        if min(own[0]["drawn"] for own in runs) < LEAST_DRAWN:
            raise Failure("a picture is nearly empty")
        if runs[1][0]["differing"] > MOST_DIFFERING:
            raise Failure(f"{runs[1][0]['differing']:.1%} of the pixels differ")
        for _ in range(self.rounds - 1):
            for side, own in zip(sides, runs):
                own.append(self.run(side, name))
        return [{key: min(run[key] for run in own if key in run) for key in own[0]} for own in runs]


def compare_scenes(runner: Runner, sides: list[Side], names: list[str]) -> bool:
    descriptions = runner.descriptions()
    names = choose(names, descriptions, "scene")
    library_of(sides[1])
    frames, starts, all_right = [], [], True
    for name in names:
        try:
            ours, theirs = runner.take_turns(sides, name)
        except Failure as failure:
            print(f"{name}: {failure}", file=sys.stderr)
            all_right = False
            continue

        def columns(key: str) -> list[str]:
            return [figure(ours[key]), figure(theirs[key]), ratio(theirs[key] / ours[key])]

        if name in STARTS:
            starts += [[text.format(descriptions[name]), *columns(key)] for key, text in STARTS[name].items()]
        else:
            frames.append([f"`{name}`", descriptions[name], *columns("frames_ms"),
                           f"{ours['peak_mib']:.0f} : {theirs['peak_mib']:.0f}", f"{theirs['differing']:.2%}"])
    headings = [side.name() for side in sides]
    print_table(["Scene", "Draws"], [*(f"{text}, ms" for text in headings), "Ratio", "Peak MiB", "Pixels that differ"],
                frames)
    print_table(["Starting"], [*headings, "Ratio"], starts)
    print_renderers(sides)
    return all_right


def compare_cores(runner: Runner, side: Side, names: list[str]) -> bool:
    rows = []
    for name in choose(names, [name for name in runner.descriptions() if name not in STARTS], "scene"):
        pairs = [[runner.run(side, name, TESSERA_THREADS=threads)["frames_ms"] for threads in "12"]
                 for _ in range(runner.rounds)]
        one, two = (min(pair[i] for pair in pairs) for i in (0, 1))
        report = output_of([sys.executable, str(SIMULATOR), *runner.command(side, name)], side.environment())
        gains = {cores: float(gain) for gain, cores in re.findall(r"([\d.]+)x on (\d+)", report)}
        rows.append([f"`{name}`", ratio(one / two), *(ratio(gains[cores]) for cores in ("2", "16", "64"))])
    print_table(["Scene"], ["Measured on 2", "Simulated on 2", "Simulated on 16", "Simulated on 64"], rows)
    return True
