"""Reads the commands of our OpenGL version and extensions from Khronos's gl.xml."""

from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

VERSION = 2.1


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


def _declaration(element: ElementTree.Element) -> Parameter:
    name = element.findtext("name", "")
    return Parameter("".join(element.itertext()).removesuffix(name).strip(), name)


def _function(command: ElementTree.Element) -> Function:
    prototype = _declaration(command.findall("proto")[0])
    alias = command.find("alias")
    return Function(prototype.name, prototype.type, tuple(_declaration(p) for p in command.findall("param")),
                    None if alias is None else alias.attrib["name"])


def read_functions(registry: Path, extensions: list[str]) -> list[Function]:
    """Returns them sorted by name."""
    root = ElementTree.parse(registry).getroot()
    parts = [f for f in root.findall("feature") if f.get("api") == "gl" and float(f.attrib["number"]) <= VERSION]
    parts += [e for e in root.findall("extensions/extension") if e.get("name") in extensions]
    wanted = {command.attrib["name"]
              for part in parts for require in part.findall("require") if require.get("api", "gl") == "gl"
              for command in require.findall("command")}
    functions = [_function(c) for c in root.findall("commands/command") if c.findtext("proto/name") in wanted]
    return sorted(functions, key=lambda function: function.name)
