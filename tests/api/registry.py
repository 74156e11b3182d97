#!/usr/bin/env python3
"""registry.py LIBOSMESA GL_XML: whatever the registry lists for our version and extensions is there."""

import ctypes
import sys
import unittest
from xml.etree import ElementTree

GL_RGBA, GL_UNSIGNED_BYTE, GL_VERSION, GL_EXTENSIONS = 0x1908, 0x1401, 0x1F02, 0x1F03

library = ctypes.CDLL(sys.argv[1])
registry = ElementTree.parse(sys.argv[2]).getroot()
library.OSMesaCreateContext.restype = ctypes.c_void_p
library.OSMesaGetProcAddress.restype = ctypes.c_void_p
library.glGetString.restype = ctypes.c_char_p
pixel = ctypes.create_string_buffer(4)
library.OSMesaMakeCurrent(ctypes.c_void_p(library.OSMesaCreateContext(GL_RGBA, None)), pixel, GL_UNSIGNED_BYTE, 1, 1)


def required(kind):
    version = float(library.glGetString(GL_VERSION).split()[0])
    extensions = library.glGetString(GL_EXTENSIONS).decode().split()
    parts = [f for f in registry.iter("feature") if f.get("api") == "gl" and float(f.get("number")) <= version]
    parts += [e for e in registry.iter("extension") if e.get("name") in extensions]
    return {item.get("name") for part in parts for require in part.iter("require")
            if require.get("api", "gl") == "gl" for item in require.iter(kind)}


def refused(group, call):
    names = required("enum")
    members = [e for e in registry.iter("enum") if e.get("name") in names and group in e.get("group", "").split(",")]
    assert len(members) > 50
    return {e.get("name") for e in members if (call(int(e.get("value"), 0)), library.glGetError())[1]}


class Registry(unittest.TestCase):
    def test_every_function_is_exported_and_is_not_the_stub(self):
        stub = library.OSMesaGetProcAddress(b"glDispatchCompute")
        names = required("command")
        self.assertGreater(len(names), 551)
        lacking = {name for name in names if library.OSMesaGetProcAddress(name.encode()) in (None, stub)}
        self.assertEqual(lacking | {name for name in names if not hasattr(library, name)}, set())

    def test_every_state_variable_can_be_asked_for(self):
        values = (ctypes.c_double * 64)()
        self.assertEqual(refused("GetPName", lambda name: library.glGetDoublev(name, values)), set())

    def test_every_capability_can_be_set_and_asked_for(self):
        self.assertEqual(refused("EnableCap", library.glDisable), set())
        self.assertEqual(refused("EnableCap", library.glIsEnabled), set())


unittest.main(argv=sys.argv[:1])
