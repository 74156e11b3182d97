"""Maps each public function onto a command: one implementation for a whole family of types and sizes."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from registry import Function, Parameter

TYPE_ENUMS = {"d": "GL_DOUBLE", "f": "GL_FLOAT", "i": "GL_INT", "ui": "GL_UNSIGNED_INT", "us": "GL_UNSIGNED_SHORT"}
ANSWER_TYPES = {"GLboolean *": "BOOLEANS", "GLint *": "INTS", "GLuint *": "UINTS", "GLfloat *": "FLOATS",
                "GLdouble *": "DOUBLES", "GLint64 *": "INT64S", "GLuint64 *": "INT64S"}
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
    return f"{'normalized' if normalized and suffix not in 'dx' else 'narrow'}_{suffix}({expression})"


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


def _integer_vector(function: Function, match: re.Match[str]) -> Call:
    """Integers travel as the bits of a vector of floats."""
    values = _components(function.parameters[1:], int(match[1]))
    bits = f"(Vec4)(IntVec4){{{', '.join(f'(GLint){v}' for v in values + ['0', '0', '0', '1'][len(values):])}}}"
    return Call("VertexAttrib", _unchanged(function.parameters[:1]) + [(Parameter("Vec4", "value"), bits)])


def _double_vector(function: Function, match: re.Match[str]) -> Call:
    values = _components(function.parameters[1:], int(match[1]))
    vector = f"(DoubleVec4){{{{{', '.join(values + ['0', '0', '0', '1'][len(values):])}}}}}"
    return Call("VertexAttribLong", _unchanged(function.parameters[:1]) + [(Parameter("DoubleVec4", "value"), vector)])


def _packed_vector(function: Function, match: re.Match[str]) -> Call:
    family, size = match.groups()
    slot, normalizes = ATTRIBUTES.get(family, ("", False))
    normalized = "normalized != 0" if family == "VertexAttrib" else str(normalizes).lower()
    word = _components(function.parameters[-1:], 1)[0]
    vector = (Parameter("PackedVector", "value"), f"(PackedVector){{type, {word}, {size}, {normalized}}}")
    if slot:
        return Call("AttributePacked", [(Parameter("int", "slot"), slot), vector])
    return Call(family + "Packed", _unchanged(function.parameters[:family != "Vertex"]) + [vector])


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


def _from_fixed(function: Function, match: re.Match[str]) -> Call:
    return Call(match[1], [(Parameter("GLfloat", p.name), _as_float(p.name, "x")) if p.type == "GLfixed"
                           else (p, p.name) for p in function.parameters])


def _clip_plane(function: Function, match: re.Match[str]) -> Call:
    values = [f"widen_x({v})" if match[1] == "x" else v for v in _components(function.parameters[1:], 4)]
    equation = (Parameter("const GLdouble *", "equation"), f"(const GLdouble[]){{{', '.join(values)}}}")
    return Call("ClipPlane", _unchanged(function.parameters[:1]) + [equation])


def _matrix(function: Function, match: re.Match[str]) -> Call:
    transposed = "true" if match[2] else "false"
    return Call(match[1] + "Matrix",
                [(Parameter("const GLfloat *", "m"), f"matrix_from_{match[3]}(m, {transposed}).element")])


def _params(function: Function, match: re.Match[str]) -> Call:
    value = function.parameters[-1]
    source = f"{value.name}, true" if value.is_pointer else f"&{value.name}, false"
    size = "buffer == GL_COLOR ? 4 : 1" if match[1].startswith("Clear") else "parameter_size(pname)"
    size = "pname" if match[3] == "x" else size
    start = f"&(Params){{.is_unconverted = {str(bool(match[2])).lower()}}}"
    params = (Parameter("const Params *", "params"), f"params_from_{match[3]}({start}, {size}, {source})")
    return Call(match[1], _unchanged(function.parameters[:-1]) + [params])


def _getter(function: Function, match: re.Match[str]) -> Call:
    out = function.parameters[-1]
    is_unconverted = str(re.search(r"Iu?iv", function.name) is not None).lower()
    answer = (f"answer_in_x({function.parameters[-2].name}, {out.name})" if out.type == "GLfixed *"
              else f"(Answer){{{out.name}, ANSWER_{ANSWER_TYPES[out.type]}, {is_unconverted}}}")
    return Call(match[1] + ("Indexed" if function.name.endswith("_v") else ""),
                _unchanged(function.parameters[:-1]) + [(Parameter("Answer", "answer"), answer)])


def _uniform(function: Function, match: re.Match[str]) -> Call:
    command, is_matrix, first, second, suffix, is_array = match.groups()
    lead = 1 + command.startswith("Program")
    columns, rows = (first, second or first) if is_matrix else ("1", first)
    shape = f"{columns}, {rows}, {TYPE_ENUMS[suffix]}, {'transpose != 0' if is_matrix else 'false'}"
    scalars = function.parameters[lead:]
    values = "value" if is_array else f"(const {scalars[0].type}[]){{{', '.join(p.name for p in scalars)}}}"
    return Call(command, [*_unchanged(function.parameters[:lead]),
                          (Parameter("GLsizei", "count"), "count" if is_array else "1"),
                          (Parameter("UniformShape", "shape"), f"(UniformShape){{{shape}}}"),
                          (Parameter("const void *", "values"), values)])


def _query_into_buffer(function: Function, match: re.Match[str]) -> Call:
    answer_type = "ANSWER_" + ANSWER_TYPES[f"GL{match[2]}int{match[3]} *"]
    return Call(match[1], [*_unchanged(function.parameters), (Parameter("AnswerType", "type"), answer_type)])


def _rectangle_at(function: Function, match: re.Match[str]) -> Call:
    values = _components(function.parameters[1:], 4)
    kind = "GLfloat" if match[1] == "ViewportIndexed" else "GLint"
    sides = [(Parameter(kind, name), value) for name, value in zip(("x", "y", "width", "height"), values)]
    return Call(match[1], _unchanged(function.parameters[:1]) + sides)


def _counted_pointer(function: Function, match: re.Match[str]) -> Call:
    """EXT_vertex_array's count is only a hint."""
    kept = [Parameter(p.type.replace("GLboolean", "void"), p.name) for p in function.parameters if p.name != "count"]
    return Call(match[1], _unchanged(tuple(kept)))


def _indexed(function: Function, match: re.Match[str]) -> Call:
    return Call(match[1] + "Indexed", _unchanged(function.parameters))


def _imaging(function: Function, match: re.Match[str]) -> Call:
    return Call("GetImagingState", [])


def _renamed(function: Function, match: re.Match[str]) -> Call:
    return Call(match[1], _unchanged(function.parameters))


FAMILIES: list[tuple[str, Callable[[Function, re.Match[str]], Call]]] = [
    (r"(Vertex|Color|Normal|SecondaryColor|FogCoord|TexCoord|Index|MultiTexCoord|VertexAttrib|RasterPos|WindowPos)"
     r"(\d?)(N?)(u?[bsi]|[fdx])v?", _vector),
    (r"VertexAttribI(\d)u?[bsi]v?", _integer_vector),
    (r"VertexAttribL(\d)dv?", _double_vector),
    (r"(\w+)P(\d)uiv?", _packed_vector),
    (r"EdgeFlagv?", _edge_flag),
    (r"Rect([sifd])v?", _rect),
    (r"(EvalCoord(\d))([fd])v?", _eval_coord),
    (r"(Rotate|Scale|Translate|MapGrid\d|Map\d|PixelMap|Getn?PixelMap)(f|d|ui|us)v?(?:ARB)?", _narrowed),
    (r"(Load|Mult)(Transpose)?Matrix([fdx])", _matrix),
    (r"(AlphaFunc|ClearColor|ClearDepth|DepthRange|Frustum|LineWidth|Ortho|PointSize|PolygonOffset|Rotate"
     r"|SampleCoverage|Scale|Translate)x", _from_fixed),
    (r"ClipPlane([fx])", _clip_plane),
    (r"(GetClipPlane)[fx]?", _getter),
    (r"(Fog|Light|LightModel|Material|PixelStore|PixelTransfer|PointParameter|TexEnv|TexGen|TexParameter"
     r"|TextureParameter|SamplerParameter|ClearBuffer|ClearNamedFramebuffer)(I?)(u?i|[fdx])v?", _params),
    (r"(Get\w*Pointer)v", _renamed),
    (r"Getn(ColorTable|ConvolutionFilter|SeparableFilter|Histogram|Minmax)(?:ARB)?", _imaging),
    (r"(GetQueryBufferObject)(u?)i((?:64)?)v", _query_into_buffer),
    (r"(GetVertexArrayIndexed(?:64)?)iv", _getter),
    (r"(GetTransformFeedback)i(?:64)?_v", _getter),
    (r"(Get)(?:Boolean|Integer|Integer64|Float|Double|Fixed)(?:i_)?v", _getter),
    (r"(Get\w+?)(?:I?u?i|u?i64|[fdx])v(?:ARB|EXT|KHR)?", _getter),
    (r"((?:Program)?Uniform)(Matrix)?(\d)(?:x(\d))?(u?i|f|d)(v?)", _uniform),
    (r"(Enable|Disable|IsEnabled|ColorMask|SampleMask|GetString|Blend\w+)i", _indexed),
    (r"(ViewportIndexed|ScissorIndexed)f?v?", _rectangle_at),
    (r"(ClearDepth|DepthRange|Frustum|Ortho)f", _renamed),
    (r"(DepthRangeArray|DepthRangeIndexed|ViewportArray|ScissorArray|UniformSubroutines|CreateShaderProgram)"
     r"(?:d|ui)?v?(?:NV)?", _renamed),
    (r"(\w+Pointer)EXT", _counted_pointer),
    # These take names that were never generated, and their namesakes do not.
    (r"(Bind(?:Frame|Render)bufferEXT|(?:Un)?[lL]ockArraysEXT)", _renamed),
    (r"(\w+?)(?:ARB|EXT|KHR|OES|NV)?", _renamed),
]


def call_of(function: Function) -> Call:
    for pattern, rule in FAMILIES:
        if match := re.fullmatch(pattern, function.name.removeprefix("gl")):
            return rule(function, match)
    raise ValueError(f"no family takes {function.name}")
