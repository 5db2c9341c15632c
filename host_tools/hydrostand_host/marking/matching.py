"""Tells from a file's runs and readings which hand-out it is."""

from dataclasses import dataclass
from math import isclose
from pathlib import Path

from hydrostand_host.errors import BadInput
from hydrostand_host.handout.contents import Handout
from hydrostand_host.handout.issuing import issued
from hydrostand_host.handout.quantities import QUANTITIES
from hydrostand_host.handout.source import Log
from hydrostand_host.handout.tasks import Task
from hydrostand_host.marking.tables import Entry, Line, Returned, line_key
from hydrostand_host.report.words import LANGUAGES


@dataclass(frozen=True)
class Match:
    handout: Handout
    lines: list[Line | None]  # one for each of its tasks
    foreign: int  # the count of lines with readings that match none of its tasks


def is_same(entry: Entry, key: str, si: float) -> bool:
    return any(isclose(number.value, si, rel_tol=1e-6, abs_tol=1e-12) for number in entry.numbers(key))


def _identity(task: Task) -> tuple[object, ...]:
    return task.run.board, task.run.run, task.element.name, task.element.setting


class Handouts:
    """Every hand-out that a group may hold: as the log is now, as it was handed out, and before any correction."""

    def __init__(self, folder: Path, log: Log) -> None:
        self.current = [Handout(group, runs) for group, runs in log.by_group().items()]
        recorded, self.complaints = issued(folder)
        unamended = log.before_amending()
        earlier = [Handout(group, runs) for group, runs in unamended.by_group().items()] if unamended else []
        self._keyed = [
            (each, [[line_key(task.label, task.name(language)) for language in LANGUAGES] for task in each.tasks])
            for each in (*self.current, *recorded, *earlier)
        ]
        self._now = {_identity(task): (each.group, task) for each in self.current for task in each.tasks}

    def as_it_is_now(self, task: Task) -> tuple[int, Task] | None:
        """The task's group and numbers in the log as it is now. None if its run has been struck out."""
        return self._now.get(_identity(task))

    def match(self, returned: Returned) -> Match:
        scored = []
        for handout, keys in self._keyed:
            lines = [next((returned.lines[key] for key in its if key in returned.lines), None) for its in keys]
            if found := len(lines) - lines.count(None):
                same, different, same_sizes = _agreement(handout.tasks, lines)
                if same >= different:
                    scored.append(((same, found, same_sizes, -len(lines)), handout, lines))
        if not scored:
            raise BadInput(
                "Its runs and readings do not match any group in this folder. "
                "It is from another class, or most of its readings were changed."
            )
        best, handout, lines = max(scored, key=lambda each: each[0])
        if not best[0] and len({other.group for score, other, _ in scored if score == best}) > 1:
            raise BadInput("Its readings were deleted, and its run numbers fit more than one group.")
        used = {id(line) for line in lines}
        others = [key for key, line in returned.lines.items() if id(line) not in used and _is_filled(line)]
        return Match(handout, lines, len(others))


def _is_filled(line: Line) -> bool:
    """A note or a mean that a student wrote under a table has fewer cells than any row of readings."""
    return any(line.entries.get(symbol) for symbol in ("h1", "h", "Δh", "W", "T"))


def _agreement(tasks: list[Task], lines: list[Line | None]) -> tuple[int, int, int]:
    """How many readings are the same, how many differ, and how many sizes are the same."""
    same = different = same_sizes = 0
    for task, line in zip(tasks, lines, strict=True):
        for key, value in task.given_si().items():
            if line and (entries := line.under(key, task.run.course)):
                agrees = is_same(entries[0], key, value)
                if QUANTITIES[key].is_size:
                    same_sizes += agrees
                else:
                    same, different = same + agrees, different + (not agrees)
    return same, different, same_sizes
