#!/usr/bin/env python3
"""registry.py LIBOSMESA GL_XML: whatever the registry lists for a context's version and extensions is there."""

import ctypes
import re
import sys
import unittest
from pathlib import Path
from xml.etree import ElementTree

GL_VERSION, GL_EXTENSIONS, GL_NUM_EXTENSIONS, GL_INVALID_ENUM = 0x1F02, 0x1F03, 0x821D, 0x0500
EGL_NONE, EGL_OPENGL_ES_API, EGL_OPENGL_API, EGL_PLATFORM_SURFACELESS = 0x3038, 0x30A0, 0x30A2, 0x31DD
EGL_MAJOR_VERSION, EGL_MINOR_VERSION, EGL_PROFILE_MASK = 0x3098, 0x30FB, 0x30FD

folder = Path(sys.argv[1]).parent
registry = ElementTree.parse(sys.argv[2]).getroot()
egl = ctypes.CDLL(str(folder / "libEGL.so.1"))
for function in (egl.eglGetPlatformDisplay, egl.eglCreateContext, egl.eglGetProcAddress):
    function.restype = ctypes.c_void_p
display = ctypes.c_void_p(egl.eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS, None, None))
egl.eglInitialize(display, None, None)


class Checks:
    """A subclass says which context to make, and which library exports its functions."""

    # The registry's groups do not say which command takes a name. These are for the indexed queries, or for objects.
    NOT_PLAIN = re.compile(r"_BUFFER_(START|SIZE)|COMPUTE_WORK_GROUP_(COUNT|SIZE)|GL_VERTEX_BINDING_|SAMPLE_MASK_VALUE"
                           r"|COLOR_TABLE")  # of the imaging subset, which 4.5 names only for glGetnColorTable

    def setUp(self):
        egl.eglBindAPI(self.egl_api)
        attributes = [EGL_MAJOR_VERSION, self.version[0], EGL_MINOR_VERSION, self.version[1],
                      *self.attributes, EGL_NONE]
        context = egl.eglCreateContext(display, None, None, (ctypes.c_int * len(attributes))(*attributes))
        self.assertTrue(context and egl.eglMakeCurrent(display, None, None, ctypes.c_void_p(context)))
        self.gl = ctypes.CDLL(str(folder / self.library))
        self.gl.glGetString.restype = ctypes.c_char_p

    def extensions(self):
        count = ctypes.c_int()
        self.gl.glGetIntegerv(GL_NUM_EXTENSIONS, ctypes.byref(count))
        self.gl.glGetStringi.restype = ctypes.c_char_p
        return [self.gl.glGetStringi(GL_EXTENSIONS, i).decode() for i in range(count.value)]

    def required(self, kind, with_extensions=True):
        version = float(re.search(rb"\d\.\d", self.gl.glGetString(GL_VERSION))[0])
        self.assertEqual(version, float("%d.%d" % self.version))
        extensions = self.extensions() if with_extensions else []
        parts = [f for f in registry.iter("feature")
                 if f.get("api") == self.family and float(f.get("number")) <= version]
        parts += [e for e in registry.iter("extension") if e.get("name") in extensions]
        names = set()
        for change in (change for part in parts for change in part):
            if change.get("api", self.family) == self.family and change.get("profile", self.profile) == self.profile:
                (names.update if change.tag == "require" else names.difference_update)(
                    item.get("name") for item in change.iter(kind))
        return names

    def refused(self, group, call):
        names = self.required("enum")
        if not self.has_fixed_function:  # where these are only targets, or kinds of object
            names = {name for name in names
                     if not re.fullmatch(r"GL_(TEXTURE_(.D|CUBE_MAP|RECT\w+)|VERTEX_ARRAY)", name)}
        members = [e for e in registry.iter("enum") if e.get("name") in names and
                   group in e.get("group", "").split(",") and not self.NOT_PLAIN.search(e.get("name"))]
        self.assertGreater(len(members), 10)
        return {e.get("name") for e in members
                if (call(int(e.get("value"), 0)), self.gl.glGetError())[1] == GL_INVALID_ENUM}

    def test_every_function_is_there_and_is_not_the_stub(self):
        stub = egl.eglGetProcAddress(b"glNoSuchFunction")
        names = self.required("command")
        self.assertGreater(len(names), self.least_functions)
        self.assertEqual({name for name in names if egl.eglGetProcAddress(name.encode()) in (None, stub)}, set())
        self.assertEqual({name for name in self.required("command", False) if not hasattr(self.gl, name)}, set())

    def test_every_state_variable_can_be_asked_for(self):
        values = (ctypes.c_float * 256)()
        self.assertEqual(self.refused("GetPName", lambda name: self.gl.glGetFloatv(name, values)), set())

    def test_every_capability_can_be_set_and_asked_for(self):
        self.assertEqual(self.refused("EnableCap", self.gl.glDisable), set())
        self.assertEqual(self.refused("EnableCap", self.gl.glIsEnabled), set())


class Compatibility(Checks, unittest.TestCase):
    family, profile, library, least_functions = "gl", "compatibility", "libGL.so.1", 1000
    version, has_fixed_function = (4, 5), True
    egl_api, attributes = EGL_OPENGL_API, [EGL_PROFILE_MASK, 2]


class Core(Checks, unittest.TestCase):
    family, profile, library, least_functions = "gl", "core", "libOpenGL.so.0", 650
    version, has_fixed_function = (4, 5), False
    egl_api, attributes = EGL_OPENGL_API, [EGL_PROFILE_MASK, 1]


class Es(Checks, unittest.TestCase):
    family, profile, library, least_functions = "gles2", "common", "libGLESv2.so.2", 314
    version, has_fixed_function = (3, 1), False
    egl_api, attributes = EGL_OPENGL_ES_API, []


class Es1(Checks, unittest.TestCase):
    family, profile, library, least_functions = "gles1", "common", "libGLESv1_CM.so.1", 144
    version, has_fixed_function = (1, 1), True
    egl_api, attributes = EGL_OPENGL_ES_API, []

    def extensions(self):
        return self.gl.glGetString(GL_EXTENSIONS).decode().split()


unittest.main(argv=sys.argv[:1])
