#!/usr/bin/env python3
"""Writes the GL layer's generated C: generate.py GL_XML EXTENSIONS_TXT OUTPUT_FOLDER

commands.h   a gl_ prototype for each command
dispatch.h   the dispatch table, and what display lists need
dispatch.c   the tables, and the recording and replaying of commands
tables.c     the extensions and the enums of each API
exported.c   the public functions
es1.c        only those of OpenGL ES 1
addresses.c  a private copy of them, found by name
"""

import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from commands import FIXED_ARRAYS, Command
from families import Call, call_of
from registry import APIS, COMPATIBILITY, ES1, Function, Parameter, Registry

# These cannot fail, so they need not say who they are.
ANONYMOUS = ("Vertex", "Attribute")


@dataclass
class Interface:
    functions: list[Function]
    calls: dict[str, Call]  # of each function that is no alias
    commands: dict[str, Command]
    apis: dict[str, int]  # of each command
    registry: Registry

    @property
    def listed(self) -> list[Command]:
        return [c for c in self.commands.values() if c.is_listed and self.apis[c.title] & COMPATIBILITY.bit]

    def original(self, function: Function) -> str:
        return function.name if function.name in self.calls else str(function.alias_of)


def read_interface(registry: Registry) -> Interface:
    functions = registry.functions()
    names = {function.name for function in functions}
    api = Interface(functions, {}, {}, defaultdict(int), registry)
    for function in functions:
        if function.alias_of not in names:
            call = api.calls[function.name] = call_of(function)
            parameters = tuple(parameter for parameter, _ in call.arguments)
            api.commands.setdefault(call.command, Command(call.command, function.result, parameters))
    for function in functions:
        api.apis[api.calls[api.original(function)].command] |= function.apis
    return api


def define(prototype: str, *statements: str) -> str:
    return "\n".join([prototype, "{", *(f"    {line}" for line in statements if line), "}", ""])


def give(result: str, expression: str) -> str:
    return f"{expression};" if result == "void" else f"return {expression};"


def commands_header(api: Interface) -> list[str]:
    return ["#pragma once", '#include "gl/values.h"',
            *(f"{c.prototype('gl_' + c.name)};" for c in api.commands.values())]


def dispatch_header(api: Interface) -> list[str]:
    return ["#pragma once", '#include "gl/commands.h"',
            "struct Dispatch {", *(f"    {c.prototype(f'(*{c.name})')};" for c in api.commands.values()), "};",
            "extern const Dispatch no_context_dispatch, compile_dispatch;",
            *(f"extern const Dispatch {kind.name}_dispatch;" for kind in APIS), "const Dispatch *dispatch_of(Api api);",
            "enum {", *(f"    OPCODE_{c.name.upper()}," for c in api.listed), "    OPCODE_COUNT,", "};",
            "void replay_command(GlContext *gl, int opcode, const void *arguments);",
            *(f"{c.prototype(prefix + c.name)};" for c in api.listed if c.is_saved_by_hand
              for prefix in ("save_", "record_"))]


def executor_of(command: Command) -> str:
    return ("execute_" if command.guard else "gl_") + command.name


def guarded(command: Command) -> str:
    is_void = command.result == "void"
    call = command.call("gl_" + command.name)
    return define("static " + command.prototype(executor_of(command)),
                  f"if (!command_enter(gl, {command.guard}))", "    return;" if is_void else "    return 0;",
                  f"{call};" if is_void else f"{Parameter(command.result, 'result')} = {call};",
                  f"command_leave(gl, {command.guard});", "" if is_void else "return result;")


def is_copied(parameter: Parameter) -> bool:
    return parameter.is_pointer and parameter.name in FIXED_ARRAYS


def recorder(command: Command) -> list[str]:
    fields = [f"{p.type.removeprefix('const ').removesuffix('*')}{p.name}[{FIXED_ARRAYS[p.name]}]"
              if is_copied(p) else str(p) for p in command.parameters]
    stores = [f"memcpy(saved->{p.name}, {p.name}, sizeof saved->{p.name});" if is_copied(p)
              else f"saved->{p.name} = {p.name};" for p in command.parameters]
    record = f"list_record(gl, OPCODE_{command.name.upper()}, {'sizeof *saved' if fields else '0'})"
    prototype = ("" if command.is_saved_by_hand else "static ") + command.prototype("record_" + command.name)
    if not fields:
        return [define(prototype, f"{record};")]
    return [f"typedef struct {{ {'; '.join(fields)}; }} Saved{command.title};",
            define(prototype, f"Saved{command.title} *saved = {record};", "if (!saved)", "    return;", *stores)]


def compiler(command: Command) -> str:
    save = ("save_" if command.is_saved_by_hand else "record_") + command.name
    return define("static " + command.prototype("compile_" + command.name), f"{command.call(save)};",
                  "if (list_also_executes(gl))", f"    {command.call(executor_of(command))};")


def replay_case(command: Command) -> str:
    arguments = ["gl", *(f"((const Saved{command.title} *)arguments)->{p.name}" for p in command.parameters)]
    return f"case OPCODE_{command.name.upper()}: {executor_of(command)}({', '.join(arguments)}); break;"


def table(name: str, entries: list[str]) -> str:
    return "\n".join([f"const Dispatch {name} = {{", *(f"    {entry}," for entry in entries), "};", ""])


def doing_nothing(command: Command, prefix: str, statement: str = "") -> str:
    return define("static " + command.prototype(prefix + command.name), statement,
                  "" if command.result == "void" else "return 0;")


def dispatch_source(api: Interface) -> list[str]:
    commands, listed = list(api.commands.values()), api.listed

    def executor_in(bit: int, command: Command) -> str:
        return executor_of(command) if api.apis[command.title] & bit else "refuse_" + command.name

    return ['#include "gl/api/guard.h"', '#include "gl/list/record.h"', "#include <string.h>",
            '#pragma GCC diagnostic ignored "-Wunused-parameter"',
            *(guarded(c) for c in commands if c.guard),
            *(text for c in api.listed for text in [*recorder(c), compiler(c)]),
            define("void replay_command(GlContext *gl, int opcode, const void *arguments)",
                   "switch (opcode) {", *map(replay_case, api.listed), "}"),
            *(doing_nothing(c, "ignore_") for c in commands),
            *(doing_nothing(c, "refuse_", "raise_not_in_api(gl);") for c in commands
              if any(not api.apis[c.title] & kind.bit for kind in APIS)),
            table("no_context_dispatch", ["ignore_" + c.name for c in commands]),
            *(table(kind.name + "_dispatch", [executor_in(kind.bit, c) for c in commands]) for kind in APIS),
            define("const Dispatch *dispatch_of(Api api)",
                   *(f"if (api == {kind.bit}) return &{kind.name}_dispatch;" for kind in APIS), "return NULL;"),
            *(doing_nothing(c, "compile_", 'raise_error(gl, GL_INVALID_OPERATION, "a display list cannot hold it");')
              for c in commands if c.is_refused_in_lists),
            table("compile_dispatch", ["compile_" + c.name if c in listed or c.is_refused_in_lists
                                       else executor_in(COMPATIBILITY.bit, c) for c in commands])]


def tables_source(api: Interface) -> list[str]:
    enums: dict[int, int] = defaultdict(int)
    for enum, mask in api.registry.enums():
        enums[int(enum.attrib["value"], 0)] |= mask
    values = sorted(value for value in enums if 0 <= value < 1 << 16)
    extensions = api.registry.extensions
    return ['#include "gl/api/tables.h"',
            f"const int enum_row_count = {len(values)}, extension_row_count = {len(extensions)};",
            "const EnumRow enum_rows[] = {", *(f"    {{{value:#x}, {enums[value]}}}," for value in values), "};",
            "const ExtensionRow extension_rows[] = {",
            *(f'    {{"{name}", {mask}}},' for name, mask in extensions.items()), "};"]


def signature(function: Function, name: str) -> str:
    return f"{Parameter(function.result, name)}({', '.join(map(str, function.parameters)) or 'void'})"


def entry_point(api: Interface, function: Function, number: int) -> str:
    call = api.calls[function.name]
    arguments = ", ".join(["tessera_thread.gl", *(expression for _, expression in call.arguments)])
    return define("static " + signature(function, "entry_" + function.name),
                  "" if call.command in ANONYMOUS else f"tessera_thread.function = {number};",
                  give(function.result, f"tessera_thread.dispatch->{api.commands[call.command].name}({arguments})"))


def entry_points(api: Interface, functions: list[Function]) -> list[str]:
    originals = {api.original(function) for function in functions}
    return ['#include "gl/api/fixed_point.h"', '#include "gl/api/thread.h"', '#include "gl/dispatch.h"',
            '#pragma GCC diagnostic ignored "-Wunused-parameter"',
            *(entry_point(api, f, number) for number, f in enumerate(api.functions) if f.name in originals)]


def exports(api: Interface, functions: list[Function]) -> list[str]:
    return [*entry_points(api, functions),
            *(f'extern __typeof__(entry_{api.original(f)}) public_{f.name} __asm__("{f.name}") '
              f'__attribute__((visibility("default"), alias("entry_{api.original(f)}")));' for f in functions)]


def exported_source(api: Interface) -> list[str]:
    return exports(api, api.functions)


def es1_source(api: Interface) -> list[str]:
    return exports(api, [function for function in api.functions if function.apis & ES1.bit])


def addresses_source(api: Interface) -> list[str]:
    """Offsets and a switch, because arrays of pointers would be relocated at every start."""
    offsets = [0]
    for function in api.functions:
        offsets.append(offsets[-1] + len(function.name) + 1)
    return ['#include "gl/api/functions.h"', *entry_points(api, api.functions),
            f"const int function_count = {len(api.functions)};",
            define("const char *function_name(int function)", "static const char names[] =",
                   *(f'    "{f.name}\\0"' for f in api.functions), ";",
                   f"static const uint16_t offsets[] = {{{', '.join(map(str, offsets[:-1]))}}};",
                   "return names + offsets[function];"),
            define("GlProc function_address(int function)", "switch (function) {",
                   *(f"case {i}: return (GlProc)entry_{api.original(f)};" for i, f in enumerate(api.functions)),
                   "}", "return NULL;")]


def main() -> None:
    registry, extensions, folder = map(Path, sys.argv[1:])
    api = read_interface(Registry(registry, extensions))
    for name, write in {"commands.h": commands_header, "dispatch.h": dispatch_header, "dispatch.c": dispatch_source,
                        "tables.c": tables_source, "es1.c": es1_source,
                        "exported.c": exported_source, "addresses.c": addresses_source}.items():
        text = "\n".join(["/* Generated by tools/generate. */", *write(api), ""])
        path = folder / name
        if not path.exists() or path.read_text() != text:  # an unchanged header rebuilds nothing
            path.write_text(text)


if __name__ == "__main__":
    main()
