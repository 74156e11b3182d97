project('tessera', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'warning_level=2', 'optimization=2', 'debug=false'])

cc = meson.get_compiler('c')

# Fused or reordered arithmetic would give other bytes on other CPUs.
add_project_arguments(
  '-D_GNU_SOURCE', '-DTESSERA_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-ffp-contract=off', '-fno-math-errno', '-fno-strict-aliasing', '-fvisibility=hidden', '-Wno-psabi',
    '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla'),
  language: 'c')

# Meson gives a subproject the other project's optimisation level, and its default is none.
if meson.is_subproject() and get_option('buildtype') == 'debug'
  add_project_arguments('-O2', '-g0', language: 'c')
endif

for_wheel = get_option('wheel')
if for_wheel
  add_project_link_arguments('-s', language: 'c')
  wheel_python = import('python').find_installation()
  package_dir = wheel_python.get_install_dir(pure: false) / 'tessera_gl'
endif

root_include = include_directories('.')
system_deps = [dependency('threads'), cc.find_library('m')]

subdir('packaging/requirements')
subdir('simd')
subdir('core')
subdir('gl')
subdir('lib')
if for_wheel
  subdir('tools/tessera')
  subdir('bin')
  subdir('python')
elif not meson.is_subproject()
  subdir('bench')
  subdir('tools/cluster')
  subdir('tools/demo')
  subdir('tools/tessera')
  subdir('bin')
  subdir('examples')
  subdir('packaging')
  if get_option('tests').allowed()
    subdir('tests')
  endif
endif
