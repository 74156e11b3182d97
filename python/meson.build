wheel_python.install_sources('tessera_gl/__init__.py', 'tessera_gl/__main__.py', 'tessera_gl/py.typed',
  subdir: 'tessera_gl', pure: false)
