"""Runs unmodified programs on a virtual X server, and reads their frame rates from what they print."""
import contextlib
import os
import re
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from sides import Failure, Side, choose, figure, print_renderers, print_table, ratio

INPUTS = Path(__file__).resolve().parent / "inputs"
TIME_LIMIT = 120


@dataclass(frozen=True)
class Program:
    description: str
    packages: str  # Debian's
    command: str  # words apart by spaces; {inputs}, {seconds} and {sixth} (of the seconds) are filled in
    renderer: str = r"GL_RENDERER\s*[:=]\s*(.+)"
    rate: str = r"frames a second: ([\d.]+)"
    # For a program that prints no rate, but a line for each frame: the frames to pass over, and those to time.
    counted: tuple[int, int] = (0, 0)
    started: str = ""  # what it prints once its work is loaded; no rate counts before that


PROGRAMS = {
    "glxgears": Program("three lit gears at 300 × 300", "mesa-utils", "stdbuf -oL glxgears -info",
                        rate=r"= +([\d.]+) FPS"),
    "glmark2": Program("its score, at 800 × 600", "glmark2-x11", "glmark2 -b :duration={sixth}",
                       rate=r"glmark2 Score: (\d+)"),
    # With its default memory the game cannot load the match, and shows its menu instead.
    "openarena": Program("a game's recorded match", "openarena",
                         "/usr/games/openarena +set r_mode -1 +set r_customwidth 1280 +set r_customheight 720 "
                         "+set r_fullscreen 0 +set s_initsound 0 +set net_enabled 0 +set com_speeds 1 +set timedemo 1 "
                         "+set com_hunkmegs 512 +demo demo088-test1", rate=r"^frame:", counted=(50, 200),
                         started="CL_InitCGame:"),
    "qt_quick": Program("a user interface of cards and text", "qml-qt6 qml6-module-qtquick qml6-module-qtquick-window "
                        "qml6-module-qtqml-workerscript", "/usr/lib/qt6/bin/qml {inputs}/cards.qml -- {seconds}",
                        renderer=r"RENDERER: (.+?) VERSION"),
    "vtk": Program("an isosurface and a translucent shell", "python3-vtk9",
                   "/usr/bin/python3 {inputs}/isosurface.py {seconds}"),
    "pymol": Program("a protein as a cartoon and spheres", "pymol",
                     "/usr/bin/python3 -m pymol -x -i -W 1280 -H 720 {inputs}/protein.pml -- {seconds}"),
    "godot": Program("a game engine's lit scene with shadows", "godot3",
                     "godot3 --audio-driver Dummy --resolution 1280x720 -s {inputs}/yard.gd {seconds}",
                     renderer=r"Renderer: (.+)"),
    "mpv": Program("video scaled up from 360p, in OpenGL ES", "mpv",
                   "mpv --no-config --vo=gpu --gpu-context=x11egl --opengl-es=yes --gpu-sw --untimed --quiet "
                   "--framedrop=no --geometry=1280x720 --msg-level=vo=v --script={inputs}/rate.lua "
                   "--script-opts=seconds={seconds} av://lavfi:testsrc2=size=640x360:rate=25",
                   renderer=r"GL_RENDERER='(.+)'"),
}


def is_installed(program: Program) -> bool:
    """Without dpkg we cannot tell, so the program is tried."""
    if not shutil.which("dpkg-query"):
        return True
    packages = program.packages.split()
    states = subprocess.run(["dpkg-query", "-W", "-f", "${db:Status-Status} ", *packages], capture_output=True)
    return states.stdout.split().count(b"installed") >= len(packages)


@contextlib.contextmanager
def virtual_display() -> Iterator[str]:
    if not shutil.which("Xvfb"):
        raise Failure("Xvfb is not installed")
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1920x1080x24", "-nolisten", "tcp", "-noreset"],
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            number = server.stdout.readline().strip() if server.stdout else ""
            if not number:
                raise Failure("Xvfb does not start")
            yield ":" + number
        finally:
            server.terminate()


@contextlib.contextmanager
def output_of(command: list[str], environment: dict[str, str], folder: str) -> Iterator[Iterator[str]]:
    """The lines of a program, which is ended with its children when the reader has had enough, or at the limit."""
    try:
        process = subprocess.Popen(command, env=environment, cwd=folder, stdin=subprocess.DEVNULL, text=True,
                                   stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace",
                                   start_new_session=True)
    except OSError as error:
        raise Failure(error) from error

    def end() -> None:
        os.killpg(process.pid, signal.SIGKILL)

    timer = threading.Timer(TIME_LIMIT, end)
    timer.start()
    with process:
        try:
            yield iter(process.stdout or [])
        finally:
            timer.cancel()
            end()


def frame_rate(program: Program, side: Side, display: str, home: str, seconds: float) -> float:
    command = [word.format(inputs=INPUTS, seconds=seconds, sixth=seconds / 6) for word in program.command.split()]
    environment = {key: value for key, value in side.environment().items() if not key.startswith(("XDG_", "WAYLAND"))}
    environment |= {"DISPLAY": display, "HOME": home, "XDG_RUNTIME_DIR": home, "QSG_INFO": "1", "QSG_NO_VSYNC": "1",
                    "QT_QPA_UPDATE_IDLE_TIME": "0", "PYTHONUNBUFFERED": "1"}
    # Mesa keeps the shaders that it has compiled before, as it would for the user.
    environment.setdefault("MESA_SHADER_CACHE_DIR", os.environ.get("XDG_CACHE_HOME") or str(Path.home() / ".cache"))
    passed_over, timed = program.counted
    said, times, has_renderer, has_started = [], [], False, False
    with output_of(command, environment, home) as lines:
        for line in lines:
            said.append(line)
            if renderer := re.search(program.renderer, line):
                side.check_renderer(renderer[1].strip())
                has_renderer = True
            has_started |= program.started in line
            if has_renderer and has_started and (rate := re.search(program.rate, line)):
                times.append(time.monotonic())
                if len(times) > passed_over + timed:
                    return timed / (times[-1] - times[passed_over]) if timed else float(rate[1])
    raise Failure(f"no {'frame rate' if has_renderer else 'renderer'} from {side.folder or 'the system'}; "
                  f"its last words:\n{''.join(said[-8:])}")


def compare_programs(sides: list[Side], names: list[str], rounds: int, seconds: float) -> bool:
    names = choose(names, PROGRAMS, "program")
    rows, ratios, all_right = [], [], True
    # An empty home keeps the user's settings out, and the programs' files out of the user's home.
    with virtual_display() as display, tempfile.TemporaryDirectory() as home:
        for name in names:
            program = PROGRAMS[name]
            if not is_installed(program):
                print(f"{name}: skipped; it needs the packages {program.packages}", file=sys.stderr)
                continue
            try:
                rates = [[frame_rate(program, side, display, home, seconds) for side in sides] for _ in range(rounds)]
            except Failure as failure:
                print(f"{name}: {failure}", file=sys.stderr)
                all_right = False
                continue
            ours, theirs = (max(turn[side] for turn in rates) for side in (0, 1))
            ratios.append(ours / theirs)
            rows.append([f"`{name}`", program.description, figure(ours), figure(theirs), ratio(ratios[-1])])
    if ratios:
        rows.append([f"Geometric mean of {len(ratios)}", "", "", "", f"**{ratio(statistics.geometric_mean(ratios))}**"])
    print_table(["Program", "Draws"], [*(f"{side.name()}, frames/s" for side in sides), "Ratio"], rows)
    print_renderers(sides)
    return all_right
