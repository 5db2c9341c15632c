"""amendments.toml. Each command adds one entry at its end, and the entries apply in their order."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, ValidationError

from hydrostand_host.errors import BadInput
from hydrostand_host.files import write_atomically
from hydrostand_host.link.local_files import exists
from hydrostand_host.stand.fields import Table
from hydrostand_host.stand.toml_file import parse_toml, read_toml
from hydrostand_host.user_text import quote, suggest

FILE_NAME = "amendments.toml"
FORMAT = 1
LONGEST_NOTE = 500
MOST_GROUP = 99

_MOST_BYTES = 1_000_000
_MOST_RUNS = 100_000
_RUNS = r"^\d{1,9}(-\d{1,9})?(,\d{1,9}(-\d{1,9})?)*$"
_OPENING = f"""\
# Corrections to the runs in this folder. `hydrostand amend` adds to this file, and `hydrostand pull` applies it.
# The entries apply from the top down. An entry with undo = true cancels the earlier ones for its runs.
format = {FORMAT}
"""
_FIX = "Correct the file, or restore it from a backup."


class Amendment(Table):
    log: Annotated[str, Field(min_length=1, max_length=100)]  # the name of its folder under raw/
    runs: Annotated[str, Field(pattern=_RUNS)]
    made: datetime | None = None
    group: Annotated[int, Field(ge=0, le=MOST_GROUP)] | None = None
    struck: bool | None = None
    note: Annotated[str, Field(min_length=1, max_length=LONGEST_NOTE)] | None = None
    undo: bool | None = None
    stand: dict[str, Any] | None = None  # the keys of a stand file that a calculation uses

    def spans(self) -> list[range]:
        ends = [[int(end) for end in span.split("-")] for span in self.runs.split(",")]
        return [range(span[0], span[-1] + 1) for span in ends]


@dataclass(frozen=True)
class Amendments:
    path: Path
    text: str = ""
    entries: tuple[Amendment, ...] = ()

    @classmethod
    def of(cls, folder: Path) -> "Amendments":
        path = folder / FILE_NAME
        if not exists(path):
            return cls(path)
        text, keys = read_toml(path, _MOST_BYTES)
        return cls(path, text, tuple(_entries(path, keys)))

    def with_more(self, entries: list[Amendment]) -> "Amendments":
        import tomlkit  # Only `amend` needs it, and it is slow to import.

        added = tomlkit.dumps({"amendment": [entry.model_dump(exclude_none=True) for entry in entries]})
        text = f"{(self.text or _OPENING).rstrip()}\n\n{added}"
        if len(text.encode()) > _MOST_BYTES:
            raise BadInput(
                f"{self.path} would be larger than {_MOST_BYTES // 1000} kB. Remove the entries that were undone."
            )
        return Amendments(self.path, text, tuple(_entries(self.path, parse_toml(text, self.path))))

    def save(self) -> None:
        write_atomically(self.path, self.text.encode())


def as_spans(numbers: Iterable[int]) -> str:
    """For example "1,3-5"."""
    in_order = enumerate(sorted(set(numbers)))
    spans = [[number for _, number in span] for _, span in groupby(in_order, lambda each: each[1] - each[0])]
    return ",".join(f"{span[0]}-{span[-1]}" if len(span) > 1 else str(span[0]) for span in spans)


def _entries(path: Path, keys: dict[str, Any]) -> Iterable[Amendment]:
    version, listed = keys.get("format"), keys.get("amendment", [])
    if type(version) is int and version > FORMAT:
        raise BadInput(f"{path} has format {version}, and this Hydrostand reads format {FORMAT}. Update Hydrostand.")
    if type(version) is not int or version != FORMAT:
        raise BadInput(f"{path} does not begin with the line format = {FORMAT}. {_FIX}")
    if unknown := set(keys) - {"format", "amendment"}:
        raise BadInput(f"{path} has the unknown key {quote(min(unknown))}. {_FIX}")
    if not isinstance(listed, list):
        raise BadInput(f"{path}: each correction must begin with an [[amendment]] line. {_FIX}")
    for number, its_keys in enumerate(listed, 1):
        try:
            entry = Amendment.model_validate(its_keys)
        except ValidationError as error:
            raise BadInput(f"{path}: amendment {number}, {_first_problem(error)} {_FIX}") from None
        if not all(entry.spans()) or sum(map(len, entry.spans())) > _MOST_RUNS:
            raise BadInput(
                f"{path}: amendment {number}, key runs: a range goes from high to low, or is far too long. {_FIX}"
            )
        yield entry


def _first_problem(error: ValidationError) -> str:
    problem = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
    key = str(problem["loc"][0]) if problem["loc"] else ""
    if problem["type"] == "extra_forbidden":
        return f"unknown key {quote(key)}. {suggest(key, Amendment.model_fields)}"
    if key == "runs":
        return 'key runs: write it like "1,3-5".'
    return f"key {key}: {problem['msg'].lower()}." if key else "it is not a table of keys."
