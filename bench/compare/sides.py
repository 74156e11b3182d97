"""The two libraries that are compared, and what the comparisons share."""
import os
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Optional


class Failure(Exception):
    """Why a comparison has no figure."""


@dataclass
class Side:
    folder: Optional[Path]  # None for the system's libraries
    renderer: str = ""

    def environment(self) -> dict[str, str]:
        """With the folder first on the loader's path, and no waiting for the display."""
        folders = [str(self.folder or ""), os.environ.get("LD_LIBRARY_PATH", "")]
        return os.environ | {"LD_LIBRARY_PATH": ":".join(filter(None, folders)), "vblank_mode": "0"}

    def check_renderer(self, renderer: str) -> None:
        """The loader falls back to the system's libraries without a word, so every run has to say who drew it."""
        holds_tessera = self.folder is not None and any(self.folder.glob("libtessera-core.so*"))
        if renderer.startswith("Tessera") != holds_tessera:
            raise Failure(f"{self.folder or 'the system'} gave the wrong renderer, {renderer}")
        self.renderer = renderer

    def name(self) -> str:
        return self.renderer.split(" ")[0]


def choose(names: list[str], known: Collection[str], kind: str) -> list[str]:
    for name in names:
        if name not in known:
            raise Failure(f"there is no {kind} {name}; there are: {', '.join(known)}")
    return list(dict.fromkeys(names or known))


def figure(value: float) -> str:
    """Three digits, which is more than the noise leaves."""
    return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f}"


def ratio(value: float) -> str:
    return f"{value:.1f}×"


def print_table(words: list[str], figures: list[str], rows: Iterable[list[str]]) -> None:
    """In Markdown, with headings for the columns of words and then for those of figures."""
    lines = ["| " + " | ".join(row) + " |" for row in [words + figures, *rows]]
    if len(lines) > 1:
        print(lines[0], "|---" * len(words) + "|--:" * len(figures) + "|", *lines[1:], "", sep="\n")


def print_renderers(sides: list[Side]) -> None:
    if all(side.renderer for side in sides):
        print(" against ".join(f"`{side.renderer}`" for side in sides) + ".")
