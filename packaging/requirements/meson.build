# Names everything that is missing at once, for someone who has only typed `pip install`. Nothing of these is linked.
headers = {
  'simde/x86/avx2.h': 'libsimde-dev',
  'GL/gl.h': 'libgl-dev',
  'GL/glx.h': 'libglx-dev',
  'GL/glxproto.h': 'x11proto-dev',
  'EGL/egl.h': 'libegl-dev',
  'X11/Xlibint.h': 'libx11-dev',
  'X11/extensions/XShm.h': 'libxext-dev',
}
if not meson.is_subproject()
  headers += {'glvnd/libglxabi.h': 'libglvnd-core-dev'}
endif

missing = []
missing_packages = []
foreach header, package : headers
  if not cc.has_header(header)
    missing += header
    missing_packages += package
  endif
endforeach
if not import('fs').is_file('/usr/share/khronos-api/gl.xml')
  missing += '/usr/share/khronos-api/gl.xml'
  missing_packages += 'khronos-api'
endif
if missing.length() > 0
  error('To build, Tessera needs @0@. On Debian and Ubuntu: apt-get install @1@'.format(
    ', '.join(missing), ' '.join(missing_packages)))
endif
