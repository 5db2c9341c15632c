"""On a board the compiled modules are one file, which is mounted as a folder. docs/formats.md has its layout.

As files of their own they would take four look-ups each to import, and a block of the flash each to store.
"""

import io
import struct
from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from io import BufferedReader

_MOUNTED_AT = "/.modules"
_ASKS_BUFFER_SIZE = 11
_ENOENT = 2
_ENTRY_SIZE = 8
_FILE, _FOLDER = (0x8000,) + (0,) * 9, (0x4000,) + (0,) * 9

_archive: "Archive | None" = None


class _ModuleFile(io.IOBase):
    """Reads the archive from its current position. `import` closes this object, but the archive stays open."""

    def __init__(self, file: "BufferedReader") -> None:
        self.readinto = file.readinto

    def ioctl(self, request: int, argument: int) -> int:
        return 255 if request == _ASKS_BUFFER_SIZE else 0


class Archive:
    """The part of the file system interface that `import` uses."""

    def __init__(self, path: str) -> None:
        self._file = open(path, "rb")  # noqa: SIM115  # for as long as it is mounted
        index_size, self._names_size = struct.unpack("<HH", self._file.read(4))
        self._index = self._file.read(index_size)  # Each entry is the CRC of a module's path, and where it starts.

    def _start(self, path: str) -> int:
        at = self._index.find(struct.pack("<I", crc32(path[1:-4].encode())))
        if at % _ENTRY_SIZE:
            raise OSError(_ENOENT)
        start: int = struct.unpack_from("<I", self._index, at + 4)[0]
        return start

    def paths(self) -> list[str]:
        self._file.seek(4 + len(self._index))
        return self._file.read(self._names_size).decode().split()

    def mount(self, readonly: bool, mkfs: bool) -> None:
        pass

    def ilistdir(self, path: str) -> "Iterator[object]":
        return iter(())  # empty, so that a copy of the whole flash skips this folder

    def stat(self, path: str) -> tuple[int, ...]:
        if path.endswith(".mpy"):
            self._start(path)
            return _FILE
        if path.rfind("/") or "." in path:  # Packages exist only at the top level.
            raise OSError(_ENOENT)
        return _FOLDER

    def open(self, path: str, mode: str) -> _ModuleFile:
        self._file.seek(4 + len(self._index) + self._names_size + self._start(path))
        return _ModuleFile(self._file)


def module_names() -> list[str]:
    """The names by which the modules in the archive are imported."""
    paths = _archive.paths() if _archive else []
    return ["hydrostand." + path.replace("/__init__", "").replace("/", ".") for path in paths]


def mounted(folder: str) -> str:
    """Where the package's modules are: in the archive, or in its own folder if there is none."""
    import vfs  # A PC has no such module, and may import this file.

    global _archive
    try:
        _archive = Archive(folder + "/modules.bin")
    except OSError:
        return folder
    vfs.mount(_archive, _MOUNTED_AT)
    return _MOUNTED_AT
