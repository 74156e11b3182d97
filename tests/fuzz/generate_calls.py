"""Writes a function for each OpenGL call, which takes its arguments from a fuzzer's input.

usage: generate_calls.py gl.xml extensions.txt OUTPUT.c
"""
import re
import sys
from collections import defaultdict
from pathlib import Path

from registry import COMPATIBILITY, CORE, Registry

# Their numbers are sizes of memory that a later call reads, or of a job that would rightly take hours.
TAKES_SIZES = re.compile(r"PixelStore|DrawArrays|EvalMesh|GenLists|DeleteLists|Storage|CopyTexImage|CopyPixels"
                         r"|Instanced|Multisample")
# Their counts are whatever a buffer holds, so a situation makes these calls.
LEFT_OUT = re.compile(r"(Draw|Dispatch)\w+Indirect")
ARRAY = re.compile(r"^gl(?!Get)\w+Pointer|InterleavedArrays")
NOT_PIXELS = re.compile(r"Buffer(Sub)?Data|BufferStorage|ClearTex|CallLists|Debug|Label")
LISTS = {"GLuint": "take_names", "GLint": "take_integers", "GLenum": "take_integers", "GLsizei": "take_sizes",
         "GLfixed": "take_integers", "GLfloat": "take_floats", "GLdouble": "take_doubles", "GLchar": "take_text",
         "GLcharARB": "take_text"}


def pointer_argument(function, parameter):
    pointee = parameter.type.replace("const", "").replace("*", "").strip()
    if parameter.type.count("*") == 2 and "const" in parameter.type:
        return "take_index_lists(input)" if pointee == "void" else "take_texts(input)"
    if "const" not in parameter.type:
        packs = re.search(r"Readn?Pixels|Tex\w*Image|PixelMap|PolygonStipple", function.name)
        result = "room_for_results()"
        return f"take_offset_or(input, GL_PIXEL_PACK_BUFFER_BINDING, {result})" if packs else result
    if ARRAY.search(function.name):
        return "take_array_offset(input)"
    if pointee == "GLint" and parameter.name == "length":
        return "take_sizes(input)"
    if pointee != "void" or NOT_PIXELS.search(function.name):
        return f"{LISTS.get(pointee, 'take_data')}(input)"
    binding = "ELEMENT_ARRAY" if "Elements" in function.name else "PIXEL_UNPACK"
    return f"take_offset_or(input, GL_{binding}_BUFFER_BINDING, take_data(input))"


def argument(function, parameter, group):
    has_pointer = any(p.is_pointer for p in function.parameters)
    if parameter.is_pointer:
        return pointer_argument(function, parameter)
    if parameter.type.startswith("GLDEBUGPROC"):
        return "NULL"
    if parameter.type == "GLsync":
        return "take_sync(input)"
    if parameter.type == "GLeglImageOES":
        return "(void *)(intptr_t)take_integer(input)"
    if group:
        return f"take_enum(input, {group}, COUNT_OF({group}))"
    if parameter.type in ("GLenum", "GLbitfield"):
        return "take_enum(input, NULL, 0)"
    if parameter.type in ("GLuint", "GLhandleARB"):
        return "take_name(input)"
    if TAKES_SIZES.search(function.name) or (has_pointer and parameter.type.startswith("GLsizei")):
        return "take_size(input)"
    if parameter.type in ("GLfloat", "GLdouble", "GLclampf", "GLclampd"):
        return "take_float(input)"
    return "take_modest(input)" if "stride" in parameter.name and has_pointer else "take_integer(input)"


def read_groups(registry):
    """Returns our enums' values by group, with all of them under "all_enums"."""
    groups = defaultdict(set)
    for enum, _ in registry.enums():
        if int(enum.get("value"), 0) < 1 << 32:
            for group in ["all_enums"] + enum.get("group", "all_enums").split(","):
                groups[group].add(int(enum.get("value"), 0))
    return groups


def main(gl_xml, extension_list, output):
    registry = Registry(Path(gl_xml), Path(extension_list))
    root = registry.root
    groups = read_groups(registry)
    group_of = {(command.findtext("proto/name"), parameter.findtext("name")): parameter.get("group")
                for command in root.findall("commands/command") for parameter in command.findall("param")}
    functions = registry.functions()
    names = {function.name for function in functions}
    functions = [f for f in functions if f.alias_of not in names and not LEFT_OUT.search(f.name)]

    used, bodies = set(), []
    for function in functions:
        bodies.append(f"static void call_{function.name}(Input *input)\n{{\n    (void)input;")
        for parameter in function.parameters:
            group = group_of[function.name, parameter.name]
            group = group if group in groups and not parameter.is_pointer else None
            used.add(group)
            bodies.append(f"    {parameter}_ = {argument(function, parameter, group)};")
        call = f"{function.name}({', '.join(p.name + '_' for p in function.parameters)})"
        bodies.append(f"    {'last_sync = ' if function.result == 'GLsync' else ''}{call};\n}}")
    lines = ['#include "tests/fuzz/arguments.h"']
    # The desktop's headers lack what only OpenGL ES has.
    lines += [f"{f.result} {f.name}({', '.join(map(str, f.parameters)) or 'void'});"
              for f in functions if not f.apis & (COMPATIBILITY.bit | CORE.bit)]
    lines += [f"{'' if group == 'all_enums' else 'static '}const GLenum {group}[] = "
              f"{{{', '.join(hex(value) for value in sorted(groups[group]))}}};"
              for group in sorted(used - {None} | {"all_enums"})]
    lines += bodies + ["const Call all_calls[] = {"] + [f'    {{"{f.name}", call_{f.name}}},' for f in functions]
    lines += ["};", "const int call_count = COUNT_OF(all_calls), enum_count = COUNT_OF(all_enums);", ""]
    Path(output).write_text("\n".join(lines))


if __name__ == "__main__":
    main(*sys.argv[1:])
