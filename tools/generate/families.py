"""Maps each public function onto a command: one implementation for a whole family of types and sizes."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from registry import Function, Parameter

TYPE_ENUMS = {"d": "GL_DOUBLE", "f": "GL_FLOAT", "ui": "GL_UNSIGNED_INT", "us": "GL_UNSIGNED_SHORT"}
ANSWER_TYPES = {"GLboolean *": "BOOLEANS", "GLint *": "INTS", "GLuint *": "UINTS", "GLfloat *": "FLOATS",
                "GLdouble *": "DOUBLES"}
# The slot, and whether integers are normalised.
ATTRIBUTES = {"Color": ("ATTRIBUTE_COLOR", True), "Normal": ("ATTRIBUTE_NORMAL", True),
              "SecondaryColor": ("ATTRIBUTE_SECONDARY_COLOR", True), "FogCoord": ("ATTRIBUTE_FOG_COORD", False),
              "TexCoord": ("ATTRIBUTE_TEXCOORD", False), "Index": ("ATTRIBUTE_COLOR_INDEX", False)}

Argument = tuple[Parameter, str]


@dataclass(frozen=True)
class Call:
    """How a public function calls its command: a parameter and an expression for each argument."""

    command: str
    arguments: list[Argument]


def _unchanged(parameters: tuple[Parameter, ...]) -> list[Argument]:
    return [(parameter, parameter.name) for parameter in parameters]


def _as_float(expression: str, suffix: str, normalized: bool = False) -> str:
    if suffix == "f":
        return expression
    return f"normalized_{suffix}({expression})" if normalized and suffix != "d" else f"narrow_{suffix}({expression})"


def _components(parameters: tuple[Parameter, ...], size: int) -> list[str]:
    if parameters[0].is_pointer:
        return [f"{parameter.name}[{i}]" for parameter in parameters for i in range(size)]
    return [parameter.name for parameter in parameters]


def _floats(names: list[str], expressions: list[str], suffix: str) -> list[Argument]:
    return [(Parameter("GLfloat", name), _as_float(value, suffix)) for name, value in zip(names, expressions)]


def _vector(function: Function, match: re.Match[str]) -> Call:
    family, size, normalized, suffix = match.groups()
    lead = 1 if family in ("MultiTexCoord", "VertexAttrib") else 0
    slot, normalizes = ATTRIBUTES.get(family, ("", bool(normalized)))
    values = [_as_float(v, suffix, normalizes) for v in _components(function.parameters[lead:], int(size or 1))]
    vector = (Parameter("Vec4", "value"), f"(Vec4){{{', '.join(values + ['0', '0', '0', '1'][len(values):])}}}")
    if slot:
        return Call("Attribute", [(Parameter("int", "slot"), slot), vector])
    return Call(family, _unchanged(function.parameters[:lead]) + [vector])


def _edge_flag(function: Function, match: re.Match[str]) -> Call:
    flag = _components(function.parameters, 1)[0]
    return Call("Attribute", [(Parameter("int", "slot"), "ATTRIBUTE_EDGE_FLAG"),
                              (Parameter("Vec4", "value"), f"(Vec4){{{flag} ? EDGE_FLAG_SET : 0, 0, 0, 1}}")])


def _rect(function: Function, match: re.Match[str]) -> Call:
    corners = ", ".join(_as_float(value, match[1]) for value in _components(function.parameters, 2))
    return Call("Rect", [(Parameter("Vec4", "corners"), f"(Vec4){{{corners}}}")])


def _eval_coord(function: Function, match: re.Match[str]) -> Call:
    return Call(match[1], _floats(["u", "v"], _components(function.parameters, int(match[2])), match[3]))


def _narrowed(function: Function, match: re.Match[str]) -> Call:
    """Doubles become floats, and an array of either is passed with its type."""
    arguments: list[Argument] = []
    for parameter in function.parameters:
        if parameter.is_pointer:
            qualifier = "const " if parameter.type.startswith("const") else ""
            arguments += [(Parameter("GLenum", "type"), TYPE_ENUMS[match[2]]),
                          (Parameter(qualifier + "void *", parameter.name), parameter.name)]
        elif parameter.type == "GLdouble":
            arguments += _floats([parameter.name], [parameter.name], "d")
        else:
            arguments += _unchanged((parameter,))
    return Call(match[1], arguments)


def _matrix(function: Function, match: re.Match[str]) -> Call:
    transposed = "true" if match[2] else "false"
    return Call(match[1] + "Matrix",
                [(Parameter("const GLfloat *", "m"), f"matrix_from_{match[3]}(m, {transposed}).element")])


def _params(function: Function, match: re.Match[str]) -> Call:
    value = function.parameters[-1]
    source = f"{value.name}, true" if value.is_pointer else f"&{value.name}, false"
    params = (Parameter("const Params *", "params"), f"params_from_{match[2]}(&(Params){{0}}, pname, {source})")
    return Call(match[1], _unchanged(function.parameters[:-1]) + [params])


def _getter(function: Function, match: re.Match[str]) -> Call:
    out = function.parameters[-1]
    answer = (Parameter("Answer", "answer"), f"(Answer){{{out.name}, ANSWER_{ANSWER_TYPES[out.type]}}}")
    return Call(match[1], _unchanged(function.parameters[:-1]) + [answer])


def _uniform(function: Function, match: re.Match[str]) -> Call:
    is_matrix, first, second, suffix, is_array = match.groups()
    columns, rows = (first, second or first) if is_matrix else ("1", first)
    shape = f"{columns}, {rows}, {str(suffix == 'i').lower()}, {'transpose != 0' if is_matrix else 'false'}"
    scalars = function.parameters[1:]
    values = "value" if is_array else f"(const {scalars[0].type}[]){{{', '.join(p.name for p in scalars)}}}"
    return Call("Uniform", [(Parameter("GLint", "location"), "location"),
                            (Parameter("GLsizei", "count"), "count" if is_array else "1"),
                            (Parameter("UniformShape", "shape"), f"(UniformShape){{{shape}}}"),
                            (Parameter("const void *", "values"), values)])


def _counted_pointer(function: Function, match: re.Match[str]) -> Call:
    """EXT_vertex_array's count is only a hint."""
    kept = [Parameter(p.type.replace("GLboolean", "void"), p.name) for p in function.parameters if p.name != "count"]
    return Call(match[1], _unchanged(tuple(kept)))


def _renamed(function: Function, match: re.Match[str]) -> Call:
    return Call(match[1], _unchanged(function.parameters))


FAMILIES: list[tuple[str, Callable[[Function, re.Match[str]], Call]]] = [
    (r"(Vertex|Color|Normal|SecondaryColor|FogCoord|TexCoord|Index|MultiTexCoord|VertexAttrib|RasterPos|WindowPos)"
     r"(\d?)(N?)(u?[bsi]|f|d)v?", _vector),
    (r"EdgeFlagv?", _edge_flag),
    (r"Rect([sifd])v?", _rect),
    (r"(EvalCoord(\d))([fd])v?", _eval_coord),
    (r"(Rotate|Scale|Translate|MapGrid\d|Map\d|PixelMap|GetPixelMap)(f|d|ui|us)v?", _narrowed),
    (r"(Load|Mult)(Transpose)?Matrix([fd])", _matrix),
    (r"(Fog|Light|LightModel|Material|PixelStore|PixelTransfer|PointParameter|TexEnv|TexGen|TexParameter)([ifd])v?",
     _params),
    (r"(Get\w*Pointer)v", _renamed),
    (r"(Get)(?:Boolean|Integer|Float|Double)v", _getter),
    (r"(Get\w+?)(?:u?i|f|d)v(?:ARB)?", _getter),
    (r"Uniform(Matrix)?(\d)(?:x(\d))?([if])(v?)", _uniform),
    (r"(\w+Pointer)EXT", _counted_pointer),
    (r"(AreTexturesResident|DeleteTextures|GenTextures|IsTexture|ActiveStencilFace)EXT", _renamed),
    (r"(\w+?)(?:ARB)?", _renamed),
]


def call_of(function: Function) -> Call:
    for pattern, rule in FAMILIES:
        if match := re.fullmatch(pattern, function.name.removeprefix("gl")):
            return rule(function, match)
    raise ValueError(f"no family takes {function.name}")
