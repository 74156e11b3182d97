"""Gives a wheel the tag that it truly needs, and prints its new path. Usage: tag_wheel.py WHEEL

meson-python takes our libraries for extension modules of one Python, and knows nothing of glibc's versions.
"""

import base64
import hashlib
import platform
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

OLDEST_MANYLINUX = 17


def glibc_needed(binary: bytes) -> int:
    """The minor version."""
    with tempfile.NamedTemporaryFile() as file:
        file.write(binary)
        file.flush()
        versions = subprocess.check_output(["readelf", "--version-info", file.name], text=True)
    return max(map(int, re.findall(r"Name: GLIBC_2\.(\d+)", versions)), default=0)


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def retag(path: Path) -> Path:
    with zipfile.ZipFile(path) as wheel:
        members = {member: wheel.read(member) for member in wheel.infolist() if not member.is_dir()}
    glibc = max(OLDEST_MANYLINUX, *(glibc_needed(data) for data in members.values() if data.startswith(b"\x7fELF")))
    tag = f"py3-none-manylinux_2_{glibc}_{platform.machine()}"
    description, record = (next(member for member in members if member.filename.endswith(f".dist-info/{name}"))
                           for name in ("WHEEL", "RECORD"))
    members[description] = re.sub(rb"(?m)^Tag: .*", f"Tag: {tag}".encode(), members[description])
    del members[record]
    lines = [record_line(member.filename, data) for member, data in members.items()]
    members[record] = "".join([*lines, f"{record.filename},,\n"]).encode()

    path.unlink()
    path = path.with_name("-".join([*path.name.split("-")[:2], tag]) + ".whl")
    with zipfile.ZipFile(path, "w") as wheel:
        for member, data in members.items():
            wheel.writestr(member, data, zipfile.ZIP_DEFLATED)
    return path


if __name__ == "__main__":
    print(retag(Path(sys.argv[1])))
