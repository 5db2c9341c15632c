"""One board's log as a pulled folder keeps it. Its files only ever grow.

Where a board's file no longer begins with what was pulled, it gets a further copy: NAME.2, NAME.3 and so on.
"""

import io
import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Self

from hydrostand.storage import frames, log
from hydrostand_host.files import make_folder, write_atomically
from hydrostand_host.link.local_files import MISSING, entries, exists, is_folder
from hydrostand_host.results import Json

RAW = "raw"

_ORIGIN = "origin.json"
_NAMES = "names-ru.json"


@dataclass(frozen=True)
class RawLog:
    folder: Path

    @classmethod
    def of(cls, pulled: Path, board_id: str, file_name: str) -> Self:
        _, tag = log.parse_name(file_name) or (0, "")
        return cls(pulled / RAW / f"{board_id}-{tag}")

    @classmethod
    def all_in(cls, pulled: Path) -> list[Self]:
        """In the order of their first pulls."""
        logs = [cls(path) for path in entries(pulled / RAW) if "-" in path.name and is_folder(path)]
        return sorted(logs, key=lambda raw: int(raw.origin().get("order", len(logs))))

    @property
    def board_id(self) -> str:
        return self.folder.name.partition("-")[0]

    def named_contents(self) -> Iterator[bytes]:
        """Each file's path in the pulled folder and its bytes, for a digest."""
        for path in entries(self.folder):
            if not is_folder(path):
                yield path.relative_to(self.folder.parents[1]).as_posix().encode() + path.read_bytes()

    def origin(self) -> Json:
        try:
            found = json.loads((self.folder / _ORIGIN).read_bytes())
            return {"order": int(found["order"]), "simulated": bool(found["simulated"])}
        except (*MISSING, ValueError, LookupError, TypeError):
            return {}

    def note_origin(self, simulated: bool) -> None:
        if not self.origin():
            make_folder(self.folder)
            order = max(raw.origin().get("order", 0) for raw in self.all_in(self.folder.parents[1])) + 1
            write_atomically(self.folder / _ORIGIN, json.dumps({"order": order, "simulated": simulated}).encode())

    def russian_names(self) -> dict[str, dict[str, str]]:
        """The Russian names, by stand. Log records do not hold them, so each pull saves them in the folder."""
        try:
            found = json.loads((self.folder / _NAMES).read_bytes())
            return {stand: {name: str(russian) for name, russian in names.items()} for stand, names in found.items()}
        except (*MISSING, ValueError, AttributeError):
            return {}

    def note_names(self, stand: str, names: dict[str, str]) -> None:
        known = self.russian_names()
        merged = known | {stand: known.get(stand, {}) | names}
        if merged != known:
            write_atomically(self.folder / _NAMES, json.dumps(merged, ensure_ascii=False).encode())

    def names(self) -> list[str]:
        names = {path.name.rstrip("0123456789").removesuffix(".") for path in self.folder.iterdir()}
        return sorted(name for name in names if log.parse_name(name) and self.copies(name))

    def copies(self, name: str) -> list[Path]:
        """Oldest first."""
        alike = entries(self.folder, starting_with=name)
        found = [path for path in alike if path.name == name or path.suffix[1:].isdigit()]
        return sorted(found, key=lambda path: (len(path.name), path.name))

    def new_copy(self, name: str) -> Path:
        paths = (self.folder / (f"{name}.{number}" if number > 1 else name) for number in count(1))
        return next(path for path in paths if not exists(path))

    def best_bytes(self, name: str) -> bytes:
        """The newest copy, repaired from the older ones.

        Undamaged records that only the older copies hold go in front.
        """
        *earlier, newest = (path.read_bytes() for path in self.copies(name))
        best, others = bytearray(newest), dict[bytes, None]()
        for copy in reversed(earlier):
            taken = _whole_records(bytes(best))
            for start, end in _whole_records(copy):
                if best[start:end] == copy[start:end]:
                    continue
                if any(start < its_end and its_start < end for its_start, its_end in taken):
                    others[copy[start:end]] = None
                else:
                    best[:] = best[:start] + copy[len(best) : start] + copy[start:end] + best[end:]
        return b"".join(others) + best


def _whole_records(data: bytes) -> list[tuple[int, int]]:
    file, spans = io.BytesIO(data), []
    for start, end, kind, _ in frames.scan(file):
        try:
            frames.read(file, start, kind, 0)
        except frames.Damaged:
            continue
        spans.append((start, end))
    return spans


def append_records(path: Path, chunks: Iterable[bytes]) -> None:
    """Whole records at a time, so that an interrupted pull leaves nothing that looks damaged."""
    with path.open("ab") as file:
        pending = b""
        for chunk in chunks:
            pending += chunk
            whole = max((end for _, end, _, _ in frames.scan(io.BytesIO(pending)) if end <= len(pending)), default=0)
            file.write(pending[:whole])
            file.flush()
            pending = pending[whole:]
        file.write(pending)
        file.flush()
        os.fsync(file.fileno())  # `erase` may follow
