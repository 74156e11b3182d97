"""Reads from Khronos's gl.xml what each of our APIs has: its version's functions and enums, and its extensions'."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree


@dataclass(frozen=True)
class Api:
    """A kind of context. `bit` is its value in gl/api.h, and `family` is the registry's name for it."""

    name: str
    bit: int
    family: str
    version: float

    @property
    def profile(self) -> str:
        return self.name if self.family == "gl" else "common"


COMPATIBILITY, CORE, ES, ES1 = APIS = (Api("compatibility", 1, "gl", 4.5), Api("core", 2, "gl", 4.5),
                                       Api("es", 4, "gles2", 3.1), Api("es1", 8, "gles1", 1.1))
# ES 1 names only the six clip planes that it must have.
UNLISTED_ES1_ENUMS = ("GL_CLIP_DISTANCE6", "GL_CLIP_DISTANCE7")
# Direct state access and separate programs, before they were standard. The registry does not call these aliases, since
# they also take names with no object yet. Libraries such as OpenSubdiv mix them with the standard ones.
EARLY_FORM = re.compile(r"gl\w*(Named|VertexArray|Program)\w*EXT")


@dataclass(frozen=True)
class Parameter:
    type: str
    name: str

    @property
    def is_pointer(self) -> bool:
        return "*" in self.type

    def __str__(self) -> str:
        return f"{self.type}{'' if self.type.endswith('*') else ' '}{self.name}"


@dataclass(frozen=True)
class Function:
    """A public function, such as glColor3ub."""

    name: str
    result: str
    parameters: tuple[Parameter, ...]
    alias_of: str | None
    apis: int


def read_extensions(path: Path) -> dict[str, int]:
    """Returns the mask of APIs for each, in the order of their names."""
    extensions: dict[str, int] = defaultdict(int)
    mask = 0
    for line in path.read_text().splitlines():
        if line.startswith("["):
            mask = sum(api.bit for api in APIS if api.name in line.strip("[]").split())
        elif line.startswith("GL_"):
            extensions[line] |= mask
    return dict(sorted(extensions.items()))


def _declaration(element: ElementTree.Element) -> Parameter:
    name = element.findtext("name", "")
    return Parameter("".join(element.itertext()).removesuffix(name).strip().replace("GLclampx", "GLfixed"), name)


def _types(command: ElementTree.Element) -> list[str]:
    return [_declaration(parameter).type for parameter in command.findall("param")]


class Registry:
    def __init__(self, gl_xml: Path, extensions_txt: Path) -> None:
        self.root = ElementTree.parse(gl_xml).getroot()
        self.extensions = read_extensions(extensions_txt)

    def _names(self, api: Api, kind: str) -> set[str]:
        parts = [f for f in self.root.findall("feature")
                 if f.get("api") == api.family and float(f.attrib["number"]) <= api.version]
        parts += [e for e in self.root.findall("extensions/extension")
                  if self.extensions.get(e.attrib["name"], 0) & api.bit]
        names: set[str] = set()
        for change in (change for part in parts for change in part):
            if change.get("api", api.family) == api.family and change.get("profile", api.profile) == api.profile:
                items = {item.attrib["name"] for item in change.findall(kind)}
                names = names | items if change.tag == "require" else names - items
        return names

    def _masks(self, kind: str) -> dict[str, int]:
        masks: dict[str, int] = defaultdict(int)
        for api in APIS:
            for name in self._names(api, kind):
                masks[name] |= api.bit
        return masks

    def functions(self) -> list[Function]:
        """Sorted by name. Programs call aliases without asking for their extensions, so all are among them."""
        masks = self._masks("command")
        functions = []
        commands = {command.findtext("proto/name"): command for command in self.root.findall("commands/command")}
        for command in commands.values():
            prototype = _declaration(command.findall("proto")[0])
            name, plain = prototype.name, prototype.name[:-3]
            alias_of = next((alias.attrib["name"] for alias in command.findall("alias")), None)
            # The registry leaves most of ES 1's aliases unmarked.
            if masks.get(name) == ES1.bit and name.endswith("OES") and plain in masks:
                alias_of = alias_of or plain
            if EARLY_FORM.fullmatch(name) and plain in masks and _types(command) == _types(commands[plain]):
                alias_of = alias_of or plain
            if name in masks or alias_of in masks:
                parameters = tuple(map(_declaration, command.findall("param")))
                functions.append(Function(name, prototype.type, parameters, alias_of, masks.get(name, 0)))
        return sorted(functions, key=lambda function: function.name)

    def enums(self) -> list[tuple[ElementTree.Element, int]]:
        """Each of our enums, with its mask of APIs."""
        masks = self._masks("enum")
        for name in UNLISTED_ES1_ENUMS:
            masks[name] |= ES1.bit
        return [(enum, masks[enum.attrib["name"]]) for enum in self.root.findall("enums/enum")
                if enum.attrib["name"] in masks]
