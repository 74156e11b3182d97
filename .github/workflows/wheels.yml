name: Wheels

# Builds the wheels of a release, and keeps them with the run. It publishes nothing.
on:
  push:
    tags: ['*']

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    container: debian:12
    timeout-minutes: 30
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends bzip2 ca-certificates git python3-venv python3-opengl python3-moderngl
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      # For the old sysroot, and auditwheel.
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: ./dev package
      - name: Check that it needs no glibc after 2.28, and that it draws
        run: |
          ls build/dist/*.whl | grep -E 'manylinux_2_(1[7-9]|2[0-8])_'
          python3 -m venv --system-site-packages /tmp/venv
          /tmp/venv/bin/pip install --no-index build/dist/*.whl
          /tmp/venv/bin/python tests/python/package.py
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ runner.arch }}
          path: build/dist/*.whl
