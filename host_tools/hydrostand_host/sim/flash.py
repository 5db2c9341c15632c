"""The board's NOR flash, which holds a LittleFS image, and power cuts in the middle of a write."""

import mmap
import os
import random
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from littlefs import LittleFS, LittleFSError, UserContext

from hydrostand_host.errors import BadInput
from hydrostand_host.files import write_atomically
from hydrostand_host.sim.on_board.wire import BLOCK_COUNT, BLOCK_SIZE

SIZE = BLOCK_SIZE * BLOCK_COUNT
# Typical of a 25Q32, in µs.
PROGRAM_US_PER_BYTE = 3
ERASE_US = 45_000

_ERASED = b"\xff" * BLOCK_SIZE


class PowerCut(Exception):
    pass


def _scratch_file() -> int:
    if hasattr(os, "memfd_create"):
        return os.memfd_create("flash")
    with tempfile.TemporaryFile() as file:
        return os.dup(file.fileno())


class Flash:
    """It lives in a file, which the interpreter reads for itself."""

    def __init__(self, image: bytes | None = None, file: int | None = None) -> None:
        """With no image and no open file, it is formatted and empty."""
        self._file = _scratch_file() if file is None else file
        weakref.finalize(self, os.close, self._file)
        if file is None:
            os.write(self._file, image or _ERASED * BLOCK_COUNT)
        self.data = mmap.mmap(self._file, SIZE)
        self.slowness = 1  # A factor on the real delays. At 0, the flash's contents cannot change the simulated time.
        self.writes = 0
        self._cut_at: int | None = None
        self._tear: random.Random | None = None
        if image is None and file is None:
            with self.mounted(blank=True):
                pass

    def fileno(self) -> int:
        return self._file

    @classmethod
    def kept_in(cls, path: Path) -> "Flash":
        """Every write goes straight to the file, which is made if it is not there."""
        if not path.exists():
            write_atomically(path, bytes(cls().data))
        refusal = BadInput(
            f"{path} is not a flash image of the virtual stand. Give the name of a new file to create one."
        )
        if not path.is_file() or path.stat().st_size != SIZE:
            raise refusal
        flash = cls(file=os.open(path, os.O_RDWR))
        try:
            flash.files("/log")
        except LittleFSError:
            raise refusal from None
        return flash

    def cut_power(self, after_writes: int, tear: random.Random | None = None) -> None:
        """That many more writes succeed. The next is lost or, with `tear`, done in part."""
        self._cut_at, self._tear = self.writes + after_writes, tear

    def program(self, at: int, data: bytes) -> None:
        old = self.data[at : at + len(data)]
        self._write(at, (int.from_bytes(old) & int.from_bytes(data)).to_bytes(len(data)))

    def erase(self, at: int) -> None:
        self._write(at, _ERASED)

    def _write(self, at: int, new: bytes) -> None:
        if self.writes == self._cut_at:
            self._cut_at = None
            if self._tear:
                done = self._tear.randrange(len(new))
                self.data[at : at + done] = new[:done]
                unsure = self._tear.getrandbits(8)
                self.data[at + done] = self.data[at + done] & unsure | new[done] & ~unsure
            raise PowerCut
        self.writes += 1
        self.data[at : at + len(new)] = new

    @contextmanager
    def mounted(self, blank: bool = False) -> Iterator[LittleFS]:
        """The file system as stock MicroPython mounts it. Change it only while the board is off."""
        context = UserContext(buffer=bytearray(self.data))
        files = LittleFS(
            context,
            mount=False,
            block_size=BLOCK_SIZE,
            block_count=BLOCK_COUNT,
            read_size=32,
            prog_size=32,
            cache_size=128,
            lookahead_size=32,
        )
        if blank:
            files.format()
        files.mount()
        yield files
        if context.buffer != self.data[:]:
            self.data[:] = context.buffer

    def put(self, contents: dict[str, bytes]) -> None:
        with self.mounted() as files:
            for path, content in contents.items():
                if (folder := str(PurePosixPath(path).parent)) != "/":
                    files.makedirs(folder, exist_ok=True)
                with files.open(path, "wb") as file:
                    file.write(content)

    def files(self, under: str = "/") -> dict[str, bytes]:
        found = {}
        with self.mounted() as files:
            for folder, _, names in files.walk("/"):
                for path in (str(PurePosixPath(folder, name)) for name in names):
                    if path.startswith(under):
                        with files.open(path, "rb") as file:
                            found[path] = file.read()
        return found
