#!/usr/bin/env python3
"""Simulates how much faster a program would draw on many cores than on one.

It runs the program on one thread, with a trace of what each job costs and must wait for (core/schedule/trace.h), and
then plays the second half of the trace through the pool's rules. Memory is taken to keep up, and caches to behave as
they did on one thread, so the result is a bound. The program must draw from one thread.
"""

import argparse
import heapq
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

# Assumed, in nanoseconds, but for the spin, which is the pool's.
CLAIM = 100  # taking a job from a counter that other cores write
WAKE = 50_000  # a sleeping thread's start
SPIN = 200_000  # how long an idle thread stays awake


@dataclass
class Phase:
    jobs: list[int] = field(default_factory=list)
    ending: int = 0  # the time that one thread takes to move on


@dataclass(eq=False)
class Pass:
    phases: list[Phase] = field(default_factory=lambda: [Phase()])
    follows: list["Pass"] = field(default_factory=list)

    def cost(self) -> int:
        return sum(sum(phase.jobs) + phase.ending for phase in self.phases)


@dataclass(frozen=True)
class Step:
    """The application runs for `time`, and then offers jobs of a pass (O), submits it (S) or waits for it (D)."""

    time: int
    event: str
    subject: Pass
    count: int


def read_trace(lines: Iterable[str]) -> list[Step]:
    steps: list[Step] = []
    passes: dict[str, Pass] = {}
    time = 0
    for line in lines:
        event, name, number, nanoseconds = line.split()
        subject = passes.setdefault(name, Pass())
        if event == "J":
            subject.phases[-1].jobs.append(int(nanoseconds))
        elif event == "P":
            subject.phases[-1].ending = int(nanoseconds)
            subject.phases.append(Phase())
        else:
            time += int(nanoseconds)
        if event == "F" and number in passes:
            subject.follows.append(passes[number])
        if event in "OSD":
            steps.append(Step(time, event, subject, int(number)))
            time = 0
        if event == "D":
            passes.pop(name).phases.pop()
    return steps


def second_half(steps: list[Step]) -> list[Step]:
    """The passes of the second half that were finished: by then a program has loaded, and its memory is warm.

    What the application does after its last submission is its clearing up, and does not count.
    """
    done = [step.subject for step in steps if step.event == "D"]
    kept = set(done[len(done) // 2:])
    steps = [step for step in steps if step.subject in kept and len(done) > 1]
    end = max((index + 1 for index, step in enumerate(steps) if step.event == "S"), default=0)
    return steps[:end] + [replace(step, time=0) for step in steps[end:]]


@dataclass
class Progress:
    """How far a pass has come."""

    offered: int = 0
    is_submitted: bool = False
    phase: int = 0
    started: int = 0
    running: int = 0
    is_ending: bool = False


class Simulation:
    """Thread 0 is the application's, which runs jobs only while it waits."""

    def __init__(self, steps: list[Step], threads: int) -> None:
        self.steps: Iterator[Step] = iter(steps)
        self.now = 0
        self.listed: dict[Pass, Progress] = {}
        self.awaited: Pass | None = None
        self.idle = [(thread, 0) for thread in range(1, threads)]  # with the time since when; the latest last
        self.busy: list[tuple[int, int]] = []
        self.doing: dict[int, Pass | Step] = {}

    def start(self, thread: int, time: int, what: Pass | Step) -> None:
        heapq.heappush(self.busy, (self.now + time, thread))
        self.doing[thread] = what

    def take_work(self) -> tuple[int, Pass] | None:
        for subject, progress in self.listed.items():
            phase = subject.phases[progress.phase]
            if progress.started < len(phase.jobs) and (progress.is_submitted or progress.started < progress.offered):
                progress.started += 1
                progress.running += 1
                return phase.jobs[progress.started - 1] + CLAIM, subject
            has_turn = progress.is_submitted and not any(other in self.listed for other in subject.follows)
            if has_turn and not progress.running and not progress.is_ending:
                progress.is_ending = True
                return phase.ending, subject
        return None

    def finish(self, what: Pass | Step) -> None:
        if isinstance(what, Step):
            if what.event == "D":
                self.awaited = what.subject
            else:
                progress = self.listed.setdefault(what.subject, Progress())
                progress.offered, progress.is_submitted = what.count, what.event == "S"
            return
        progress = self.listed[what]
        if not progress.is_ending:
            progress.running -= 1
        elif progress.phase + 1 < len(what.phases):
            self.listed[what] = Progress(is_submitted=True, phase=progress.phase + 1)
        else:
            del self.listed[what]

    def employ_application(self) -> None:
        if self.awaited not in self.listed:
            self.awaited = None
            if step := next(self.steps, None):
                self.start(0, step.time, step)
        elif work := self.take_work():
            self.start(0, *work)

    def run(self) -> int:
        """Returns the time that it all takes."""
        while True:
            if 0 not in self.doing:
                self.employ_application()
            while self.idle and (work := self.take_work()):
                thread, since = self.idle.pop()
                self.start(thread, work[0] + (WAKE if self.now - since > SPIN else 0), work[1])
            if not self.busy:
                return self.now
            self.now, thread = heapq.heappop(self.busy)
            self.finish(self.doing.pop(thread))
            if thread:
                self.idle.append((thread, self.now))


def report(steps: list[Step], cores: list[int]) -> str:
    passes = {step.subject for step in steps}
    application = sum(step.time for step in steps)
    total = application + sum(subject.cost() for subject in passes)
    gains = ", ".join(f"{total / Simulation(steps, count).run():.1f}x on {count}" for count in cores)
    return (f"simulated: {gains}; from {len(passes)} passes in {total / 1e6:.0f} ms, "
            f"{100 * application / total:.1f}% of it outside jobs")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cores", type=int, action="append", help="may be repeated; by default 2, 16 and 64")
    parser.add_argument("command", nargs=argparse.REMAINDER, help="a program that draws on Tessera, and its arguments")
    arguments = parser.parse_args()
    cores = arguments.cores or [2, 16, 64]
    if not arguments.command or min(cores) < 1:
        parser.error("it needs a command, and at least one core")
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder) / "trace"
        trace.touch()
        try:
            subprocess.run(arguments.command, env=os.environ | {"TESSERA_TRACE": str(trace)}, check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"cores.py: {error}")
        with trace.open() as lines:
            steps = second_half(read_trace(line for line in lines if line.endswith("\n")))
    if not steps:
        sys.exit("cores.py: the program drew too little on Tessera; does it need `tessera run`?")
    print(report(steps, cores))


if __name__ == "__main__":
    main()
