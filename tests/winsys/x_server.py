"""Runs a program on a private Xvfb. Usage: x_server.py PROGRAM [XVFB_OPTION...]"""

import contextlib
import os
import subprocess
import sys


@contextlib.contextmanager
def x_server(*options):
    """Yields its DISPLAY."""
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "640x600x24", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield ":" + server.stdout.readline().strip()
        finally:
            server.terminate()


if __name__ == "__main__":
    with x_server(*sys.argv[2:]) as display:
        sys.exit(subprocess.run([sys.argv[1]], env=os.environ | {"DISPLAY": display}).returncode != 0)
