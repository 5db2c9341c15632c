"""Marks add facts to a run after it is saved: that it is struck out or in doubt, and its date.

A mark goes into the run's own file.
"""

from hydrostand import const
from hydrostand.storage import cbor, frames

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from hydrostand.core.shapes import Doubt
    from hydrostand.storage.log import Log

_SHORTEST_FILE = const(16)  # the fewest runs in any file except the last


def _append(log: "Log", first_run: int, kind: int, number: int, parts: "Sequence[bytes]") -> None:
    """This works even when the log is full, because it uses the space that the log keeps in reserve."""
    with log.open_file(first_run, "ab") as file:
        frames.write(file, kind, number, parts)
    log.forget_index()


def strike(log: "Log", number: int, is_struck: bool) -> None:
    _append(log, log.file_of(number), frames.STRUCK if is_struck else frames.RESTORED, number, ())


def _append_from(log: "Log", first: int, kind: int, part: bytes) -> None:
    """Appends the mark to each file that holds a run from `first` on."""
    numbers = list(range(max(first, log.first), log.next_number, _SHORTEST_FILE))
    for first_run in sorted({log.file_of(number) for number in numbers + [log.next_number - 1] * bool(numbers)}):
        _append(log, first_run, kind, first, (part,))


def doubt(log: "Log", first: int, doubts: "list[Doubt]") -> None:
    """The doubts hold for the runs from `first` to the newest. They replace an earlier mark with the same `first`."""
    _append_from(log, first, frames.DOUBTED, bytes(cbor.encode({"last": log.next_number - 1, "doubts": doubts})))


def date(log: "Log", power_on: int, began: int) -> None:
    """`power_on` is the first run made since the power came on, which was `began` seconds after 2000."""
    _append_from(log, power_on, frames.DATED, began.to_bytes(4, "little"))


def is_struck(log: "Log", number: int) -> bool:
    """This and the two functions below use the marks of the file that was last read."""
    return log.marks.get((frames.STRUCK, number), -1) > log.marks.get((frames.RESTORED, number), -1)


def beginning(log: "Log", number: int, power_on: int) -> "int | None":
    """When the power came on for a run, in seconds after 2000. It is None if no host has dated the run."""
    if (frames.DATED, power_on) not in log.marks:
        return None
    try:
        with log.open_file(log.file_of(number), "rb") as file:
            return int.from_bytes(frames.read(file, log.marks[frames.DATED, power_on], frames.DATED, 1)[0], "little")
    except (OSError, IndexError, frames.Damaged):
        return None


def later_doubts(log: "Log", number: int) -> "list[Doubt]":
    """The doubts about a run that were found after it was saved."""
    firsts = [first for kind, first in log.marks if kind == frames.DOUBTED and first <= number]
    if not firsts:
        return []
    try:
        with log.open_file(log.file_of(number), "rb") as file:
            mark = cbor.decode(frames.read(file, log.marks[frames.DOUBTED, max(firsts)], frames.DOUBTED, 1)[0])
    except (OSError, IndexError, ValueError, frames.Damaged):
        return []
    doubts: list[Doubt] = mark["doubts"] if number <= mark["last"] else []
    return doubts
