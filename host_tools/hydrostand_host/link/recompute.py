"""Calculates the runs of a pulled log, and caches each file's results for later pulls."""

import hashlib
import json
import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from hydrostand_host import paths, records
from hydrostand_host.errors import BadInput
from hydrostand_host.files import write_atomically
from hydrostand_host.link.raw_log import RAW, RawLog
from hydrostand_host.records import Contents
from hydrostand_host.results import Json

CACHE = ".cache"

File = tuple[str, bytes]


@cache
def formulas() -> bytes:
    """A digest of the whole program, so that results which other code calculated are never used again."""
    digest = hashlib.sha256()
    for package in (paths.FIRMWARE_PACKAGE, paths.HOST_PACKAGE):
        for name, content in _files_in(str(package)):
            digest.update(f"{name} {len(content)} ".encode() + content)
    return digest.digest()


def _files_in(folder: str) -> Iterator[File]:
    """Python's own caches and hidden files change while the program stays the same, so they are left out."""
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.name == "__pycache__" or entry.name.startswith("."):
            continue
        if entry.is_dir():
            yield from ((f"{entry.name}/{name}", content) for name, content in _files_in(entry.path))
        else:
            with open(entry, "rb") as file:
                yield entry.name, file.read()


class Recomputer:
    def __init__(self, pulled: Path) -> None:
        self._folder = pulled / RAW / CACHE
        self._known: dict[str, Contents] = {}

    def prepare(self, raw: RawLog, name: str) -> None:
        self._read(raw, [_file(raw, name)])

    def read_log(self, raw: RawLog) -> list[Contents]:
        return [contents for _, contents in self._stretches(raw)]

    def recalculated(self, raw: RawLog, stands: dict[int, Json]) -> dict[int, Json]:
        """The runs with those numbers, each calculated with its corrected stand."""
        found: dict[int, Json] = {}
        for files, contents in self._stretches(raw) if stands else ():
            if theirs := {run["run"]: stands[run["run"]] for run in contents.runs if run["run"] in stands}:
                found |= {run["run"]: run for run in self._read(raw, files, theirs).runs if run["run"] in theirs}
                if missing := theirs.keys() - found.keys():
                    raise BadInput(f"Run {min(missing)} cannot be calculated with the corrected stand file.")
        return found

    def _stretches(self, raw: RawLog) -> list[tuple[list[File], Contents]]:
        """Groups the files for caching. A group is one file, unless a failed zero check flags runs in earlier files."""
        stretches: list[tuple[list[File], Contents]] = []
        for name in raw.names():
            files = [_file(raw, name)]
            checks = self._read(raw, files).zero_checks
            reaches_back = bool(checks and checks[0]["drifted"])
            while reaches_back and stretches:
                earlier, contents = stretches.pop()
                files, reaches_back = earlier + files, not contents.zero_checks
            stretches.append((files, self._read(raw, files)))
        return stretches

    def drop_unused(self) -> None:
        for path in self._folder.glob("*.json"):
            if path.stem not in self._known:
                path.unlink(missing_ok=True)

    def _read(self, raw: RawLog, files: list[File], stands: dict[int, Json] | None = None) -> Contents:
        inputs = b"".join(name.encode() + data for name, data in files) + json.dumps(stands).encode()
        key = hashlib.sha256(formulas() + inputs).hexdigest()[:32]
        if key not in self._known:
            path = self._folder / f"{key}.json"
            try:
                self._known[key] = Contents(**json.loads(path.read_bytes()))
            except (OSError, ValueError, TypeError):  # nothing is lost, since it can be calculated again
                text = json.dumps(vars(records.read_log(raw.board_id, files, stands)))
                write_atomically(path, text.encode())
                self._known[key] = Contents(**json.loads(text))
        return self._known[key]


def _file(raw: RawLog, name: str) -> File:
    return f"{RAW}/{raw.folder.name}/{name}", raw.best_bytes(name)
