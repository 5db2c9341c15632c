"""Copies the stand file and the end of the log from the running firmware, a little at a time, and decodes them."""

import io
import json
import struct
import time
from dataclasses import dataclass, field

from hydrostand.storage import frames
from hydrostand_host import record_shapes, records
from hydrostand_host.link.console import Console
from hydrostand_host.results import Json

_PIECES = 16  # in one request, which then takes about half a second
_PIECE_BYTES = 192
_HEADER_BYTES = 14
_RUNS_PER_FILE = 32
_BACKLOG_BYTES = 20_000  # How much of the earlier log is read at the start. The largest record fits.
_FILES_KEPT = 2
_LOOK_EVERY_S = 5  # A run that is struck out changes nothing in the live readings.
_UNREADABLE = (frames.Damaged, ValueError, LookupError, TypeError)


class UnreadableStand(Exception):
    """The stand file is damaged, or a newer Hydrostand wrote it."""


@dataclass(frozen=True)
class Setup:
    """What the page needs of the stand file. The technician's PIN is left out."""

    packed: bytes
    stand: Json
    language: str
    names_ru: dict[str, str]
    readings_only: bool


@dataclass(frozen=True)
class SavedRun:
    results: Json  # as in results.json
    summary: Json  # as the board stored it. It has the reading of each sensor.


@dataclass
class _Copy:
    """The end of one file of the log."""

    start: int
    data: bytes = b""
    is_behind: bool = True


@dataclass
class Stored:
    """Make a new one for each connection, because the board or its stand file may have changed."""

    setup: Setup | None = None
    runs: tuple[SavedRun, ...] = ()
    _config: bytes = b""
    _copies: dict[int, _Copy] = field(default_factory=dict)  # by the file's first run
    _unvisited: list[int] = field(default_factory=list)  # runs whose files are still to be read in this round
    _latest: int = -1
    _next_look: float = 0

    def look_soon(self) -> None:
        self._next_look = 0

    def fetch_some(self, console: Console, latest: int) -> bool:
        """Makes one request at most, so that the live readings go on. True if another should follow at once."""
        if not self.setup:
            return self._fetch_setup(console)
        if latest != self._latest or (not self._unvisited and time.monotonic() >= self._next_look):
            # A closing check goes into the file of the next run, which may be a new file.
            self._latest, self._unvisited = latest, sorted({*self._copies, latest, latest + 1} - {0})
            for copy in self._copies.values():
                copy.is_behind = True
        if not self._unvisited:
            return False
        self._fetch_log(console)
        if not self._unvisited:
            self._next_look = time.monotonic() + _LOOK_EVERY_S
        return bool(self._unvisited)

    def _fetch_setup(self, console: Console) -> bool:
        piece = console.read_stored(0, len(self._config), _PIECES // 2)
        if not piece or piece.first_run:
            return False
        self._config += piece.data
        if parts := _first_two_parts(self._config):
            self.setup = _setup_of(*parts)
        elif not piece.data:
            raise UnreadableStand
        return True

    def _fetch_log(self, console: Console) -> None:
        run = self._unvisited[0]
        first = next((first for first in self._copies if first <= run < first + _RUNS_PER_FILE), None)
        if first is None:
            piece = console.read_stored(run, 0, 1)
            if piece and piece.first_run and piece.first_run not in self._copies:
                is_new = any(piece.first_run > known for known in self._copies)
                self._copies[piece.first_run] = _Copy(0 if is_new else max(piece.file_size - _BACKLOG_BYTES, 0))
                self._copies = dict(sorted(self._copies.items())[-_FILES_KEPT:])
                if piece.first_run in self._copies:
                    self._unvisited.insert(0, piece.first_run)
                    return
        elif self._copies[first].is_behind and self._extend(console, first):
            return
        self._unvisited.pop(0)

    def _extend(self, console: Console, first: int) -> bool:
        """True if the file has more."""
        copy = self._copies[first]
        end = copy.start + len(copy.data)
        piece = console.read_stored(first, end, 1)
        if not piece or piece.first_run != first:
            return False
        copy.data += piece.data
        left = piece.file_size - end - len(piece.data)
        if left > 0:
            more = console.read_stored(first, end + len(piece.data), min(-(-left // _PIECE_BYTES), _PIECES))
            if more and more.first_run == first:
                copy.data += more.data
                left = more.file_size - copy.start - len(copy.data)
        copy.is_behind = left > 0
        if piece.data and not copy.is_behind:
            self.runs = self._decoded()
        return copy.is_behind

    def _decoded(self) -> tuple[SavedRun, ...]:
        """Runs that were made with another stand file are left out, because their sensors may be others."""
        assert self.setup
        summaries = {}
        for copy in self._copies.values():
            file = io.BytesIO(copy.data)
            for start, _, kind, number in list(frames.scan(file)):
                try:
                    packed, summary = frames.read(file, start, frames.RUN, 2) if kind == frames.RUN else (b"", b"")
                    if packed == self.setup.packed:
                        summaries[number] = record_shapes.read(record_shapes.Summary, summary)
                except _UNREADABLE:
                    continue  # `pull` reports it.
        log = records.read_log("live", [(str(first), copy.data) for first, copy in self._copies.items()])
        return tuple(SavedRun(run, summaries[run["run"]]) for run in log.runs if run["run"] in summaries)


def _first_two_parts(frame: bytes) -> list[bytes] | None:
    """The third part is the TOML, which is long and is not needed. Each piece had its own checksum."""
    parts, at = [], _HEADER_BYTES
    for _ in range(2):
        if len(frame) < at + 4:
            return None
        (size,) = struct.unpack_from("<I", frame, at)
        parts.append(frame[at + 4 : at + 4 + size])
        at += 4 + size
    return parts if at <= len(frame) else None


def _setup_of(packed: bytes, wiring_json: bytes) -> Setup:
    try:
        stand, wiring = record_shapes.read_stand(packed), json.loads(wiring_json)
        readings_only = bool(wiring.get("teaching", {}).get("readings_only"))
        return Setup(packed, stand, wiring["language"], wiring.get("names_ru", {}), readings_only)
    except _UNREADABLE:
        raise UnreadableStand from None
