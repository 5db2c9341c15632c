"""A summary of the last pull. With it, a pull that finds nothing new need not read the whole log or its results."""

import hashlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from hydrostand_host import results
from hydrostand_host.files import write_atomically
from hydrostand_host.link.pulled_results import CSV_NAME, amendments_in
from hydrostand_host.link.raw_log import RAW, RawLog
from hydrostand_host.link.recompute import CACHE, formulas
from hydrostand_host.results import Json

_NAME = "receipt"


@dataclass(frozen=True)
class Receipt:
    board: str  # a digest of its name, its stand and its language
    folder: str  # a digest of the folder as the pull left it
    runs: int
    undated: int
    simulated: bool
    warnings: list[str]
    newest: list[str]  # the name of the board's last file, and of the one that would follow it
    reset_on_open: bool = False  # applies only to this pull, so it is not stored

    @classmethod
    def of(cls, document: Json, board: str, folder: Path, newest: list[str]) -> Self:
        runs = document["runs"]
        warnings = document["damage"] + [
            f"Run {run['run']} of board {run['board']} gives a different result on this computer: {run['mismatch'][0]}."
            for run in runs
            if "mismatch" in run
        ]
        undated = sum(run["time"] is None for run in runs)
        return cls(board, _state_of(folder), len(runs), undated, bool(document.get("simulated")), warnings, newest)

    @classmethod
    def still_true_in(cls, folder: Path) -> Self | None:
        """The stored receipt, if the folder has not changed.

        One with warnings is not used, because a damaged file may read differently the next time.
        """
        try:
            receipt = cls(**json.loads((folder / RAW / CACHE / _NAME).read_bytes()))
            return receipt if receipt.folder == _state_of(folder) and not receipt.warnings else None
        except (OSError, ValueError, TypeError, RecursionError):
            return None

    def keep_in(self, folder: Path) -> None:
        if (folder / RAW / CACHE).is_dir():
            write_atomically(folder / RAW / CACHE / _NAME, json.dumps(asdict(self)).encode())


def digest_of(*facts: object) -> str:
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()


def _state_of(folder: Path) -> str:
    digest = hashlib.sha256(formulas() + amendments_in(folder))
    for written in ((folder / name).stat() for name in (results.FILE_NAME, CSV_NAME)):
        digest.update(f"{written.st_size} {written.st_mtime_ns}".encode())
    for raw in RawLog.all_in(folder):
        digest.update(b"".join(raw.named_contents()))
    return digest.hexdigest()
