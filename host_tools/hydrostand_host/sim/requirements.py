"""Finds the two things that the virtual stand needs, and that not every platform gets with the package."""

import importlib.util
import os
import shutil
import subprocess
import sys
from functools import cache

from hydrostand_host.errors import Failure

_PROBE = (
    "import sys, deflate, framebuf, hashlib, select, uctypes, vfs; vfs.VfsLfs2, execfile;"
    "print(sys.implementation.version >= (1, 26) and sys.implementation._mpy & 255 == 6)"
)
_HOW = (
    "install the unix port of MicroPython 1.26 or later (`brew install micropython`, or build ports/unix), "
    "and put it on PATH or name it in HYDROSTAND_MICROPYTHON."
)


def check_requirements() -> None:
    if sys.platform == "win32":
        raise Failure("The virtual stand needs Linux or macOS. On Windows, run it under WSL.")
    micropython_command()
    if not importlib.util.find_spec("littlefs"):
        raise Failure(
            "The virtual stand needs littlefs-python, which has no wheel for this Python. Install Hydrostand "
            'with Python 3.11 to 3.14, or as ".[sim]" on a computer with a C compiler.'
        )


def micropython_command() -> list[str]:
    if named := os.environ.get("HYDROSTAND_MICROPYTHON"):
        if not (found := shutil.which(named)):
            raise Failure(
                f"HYDROSTAND_MICROPYTHON names {named}, which is not a program. Correct or unset this variable."
            )
        return [os.path.abspath(found)]
    spec = importlib.util.find_spec("micropython_unix")
    if spec and spec.origin:
        return [sys.executable, "-S", "-E", spec.origin]
    if not (found := shutil.which("micropython")):
        raise Failure(f"The virtual stand needs MicroPython, which is not included for this platform: {_HOW}")
    if not _is_usable(found):
        raise Failure(f"{found} is too old for the virtual stand, or lacks LittleFS or another module: {_HOW}")
    return [os.path.abspath(found)]


@cache
def _is_usable(program: str) -> bool:
    try:
        done = subprocess.run([program, "-c", _PROBE], stdin=subprocess.DEVNULL, capture_output=True, timeout=30)
    except (OSError, subprocess.TimeoutExpired):
        return False
    return done.stdout.strip() == b"True"
