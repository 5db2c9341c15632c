"""The log: frames appended to files of 32 runs, each named after its first run and the log's random tag.

LittleFS makes an append visible only when the file is closed, so a power cut leaves a run whole or absent.
"""

import os

from hydrostand import const
from hydrostand.storage import INLINE_BYTES, PIECE_BYTES, frames, is_missing

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import BinaryIO

    from hydrostand.storage.shapes import Part

    Known = tuple[int | None, int, int, str]  # bytes left, the first run, the last file's first run, the tag

FOLDER = "/log"
SUFFIX = ".hsl"

_RUNS_PER_FILE = const(32)
# Left for settings and a new stand file. statvfs counts each folder twice, which leaves about 32 kB more.
_RESERVE = const(56 * 1024)
_ENOSPC = const(28)
_RUNS_FOR_SLOW_SCAN = const(200)


def file_name(first_run: int, tag: str) -> str:
    return "%06d-%s%s" % (first_run, tag, SUFFIX)


def parse_name(name: str) -> "tuple[int, str] | None":
    """The first run and the tag, if this is a file of the log."""
    first, _, tag = name[: -len(SUFFIX)].partition("-")
    return (int(first), tag) if name.endswith(SUFFIX) and first.isdigit() and tag else None


class Log:
    def __init__(self, folder: str = FOLDER, known: "Known | None" = None) -> None:
        """Listing many files is slow. To skip it, pass the `survey()` of an earlier Log as `known`."""
        self._folder, self._has_scanned, self._is_end_known = folder, False, False
        self._free: int | None = None
        self.first = self._last_file = self.next_number = 1
        self.tag = ""
        self.forget_index()
        try:
            self.find_end(known)
        except OSError:
            pass  # `append` tries again, and reports the error.

    def find_end(self, known: "Known | None" = None) -> None:
        """Finds the number of the next run. It reads the flash only at first, and after an append that failed."""
        if self._is_end_known:
            return
        self._free, self.first, self._last_file, self.tag = known or self._listed()
        try:
            has_damaged_end = self._index(self._last_file)
        except OSError as error:
            if not is_missing(error):
                raise
            has_damaged_end = False
        # If the file ends in damage, skip one number, because the damaged frame may have been a run.
        self.next_number = max([self._last_file - 1] + list(self._starts)) + 1 + has_damaged_end
        self._is_end_known = True

    def forget_index(self) -> None:
        self._opened = 0  # the file that `_starts` and `marks` describe
        self._starts: dict[int, int] = {}
        self.marks: dict[tuple[int, int], int] = {}  # the file offset of the last mark of each kind and number

    def _listed(self) -> "Known":
        try:
            names = sorted(os.listdir(self._folder))  # by their first run
        except OSError as error:
            if not is_missing(error):
                raise
            names = []
        first, tag = self._nearest(names) or (1, os.urandom(4).hex())
        last_file, tag = self._nearest(names[::-1]) or (first, tag)
        return None, first, last_file, tag

    def survey(self) -> "Known":
        return self.room(), self.first, self._last_file, self.tag

    @staticmethod
    def _nearest(names: list[str]) -> "tuple[int, str] | None":
        for name in names:
            if parse_name(name):
                return parse_name(name)
        return None

    def _path(self, first_run: int) -> str:
        return self._folder + "/" + file_name(first_run, self.tag)

    def open_file(self, first_run: int, mode: str) -> "BinaryIO":
        return open(self._path(first_run), mode)  # type: ignore[return-value]

    def _index(self, first_run: int) -> bool:
        """Note where a file's runs and marks start. True if it ends in damage."""
        self.forget_index()
        self._opened, end = first_run, 0
        with self.open_file(first_run, "rb") as file:
            for start, end, kind, number in frames.scan(file):  # noqa: B007
                if kind == frames.RUN:
                    self._starts[number] = start
                elif kind != frames.ZERO_CHECK:
                    self.marks[kind, number] = start
            return end != file.seek(0, 2)

    def room(self) -> int:
        """Bytes left for runs. The result is cached, because LittleFS scans every file to find its free space."""
        if self._free is None:
            block_size, _, blocks, free_blocks = os.statvfs("/")[:4]
            # statvfs counts folders twice, so its count of free blocks can go below zero and wrap around.
            self._free = block_size * free_blocks - _RESERVE if free_blocks <= blocks else 0
        return max(self._free, 0)

    def get_ready(self) -> None:
        """LittleFS scans every file before it allocates its first block.

        This does that now, so that saving a run does not wait for it.
        """
        if self._has_scanned or self.next_number - self.first < _RUNS_FOR_SLOW_SCAN:
            return
        self._has_scanned, scratch = True, self._folder + ".new"
        try:
            with open(scratch, "wb") as file:
                for _ in range(INLINE_BYTES // PIECE_BYTES + 1):
                    file.write(bytes(PIECE_BYTES))
            os.remove(scratch)
        except OSError:
            pass  # saving will say what is wrong

    def append(self, kind: int, parts: "Sequence[Part]") -> int:
        """Returns the run's number once it is safe on the flash. A full flash is an OSError."""
        self.find_end()
        size, number = frames.size_of(parts), self.next_number
        if self.room() < size:
            raise OSError(_ENOSPC)
        first = number if number - self._last_file >= _RUNS_PER_FILE else self._last_file
        free, self._free = self.room() - size, None
        if first == number:
            try:
                os.mkdir(self._folder)
            except OSError:
                pass  # it is there, or the open below says what is wrong
        # If an error stops this write, we must read the file to know whether the frame was saved.
        self._is_end_known = False
        with self.open_file(first, "ab") as file:
            start = file.seek(0, 2)
            lacking = INLINE_BYTES - start - size
            frames.write(file, kind, number, parts if lacking < 0 else list(parts) + [bytes(lacking)])
        if first == self._last_file:
            self._free = free
        self._last_file = first
        if kind == frames.RUN:
            self.next_number += 1
            if self._opened == first:
                self._starts[number] = start
        self._is_end_known = True
        return number

    def holds(self, number: int) -> bool:
        """Whether a run is on the flash and is whole, even if the append that wrote it ended in an error."""
        try:
            self.find_end()
            self.read(number, 0)
        except (OSError, frames.Damaged):
            return False
        return True

    def is_at_hand(self, number: int) -> bool:
        """Whether `read` can go straight to a run, without first looking through its file."""
        return number in self._starts

    def read(self, number: int, wanted: int) -> list[bytes]:
        """The first parts of a run. One that is missing or damaged raises frames.Damaged."""
        try:
            if number not in self._starts:
                self._index(self.file_of(number))
            with self.open_file(self._opened, "rb") as file:
                return frames.read(file, self._starts[number], frames.RUN, wanted)
        except (OSError, KeyError):
            raise frames.Damaged("missing")

    def file_of(self, number: int) -> int:
        """The first run of the file that holds a run."""
        if number >= self._last_file:
            return self._last_file
        # Files are full unless the log was erased or damaged, so the name can usually be calculated without a listing.
        likely = number - (number - self._last_file) % _RUNS_PER_FILE
        try:
            os.stat(self._path(likely))
            return likely
        except OSError:
            pass
        limit = file_name(number, self.tag)
        earlier = [name for name in os.listdir(self._folder) if name <= limit]
        first, _ = self._nearest(sorted(earlier, reverse=True)) or (0, "")
        return first
