"""The labs that can be continued, one of each title. docs/formats.md describes the file.

The file is written when a series is opened, and not after each run. It says from which run on the log belongs to
that series. So a power cut cannot leave a run saved in the log but missing from its series.
"""

from hydrostand import const
from hydrostand.storage import RUNS_IN_A_SERIES, config, frames, small_file

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.storage.log import Log
    from hydrostand.storage.shapes import StoredLab

PATH = "/labs.bin"


def _stamp(log: "Log") -> list[int]:
    """It changes with the stand file, whose checksum is its last four bytes, and when runs are erased."""
    log.find_end()
    with open(config.PATH, "rb") as file:
        file.seek(-4, 2)
        return [int.from_bytes(file.read(4), "little"), log.first]


def load(log: "Log") -> "dict[str, StoredLab]":
    """The stored labs by title. It is empty if the file is damaged or out of date. A read error raises OSError."""
    try:
        stored = small_file.read(PATH, frames.LABS)
    except frames.Damaged:
        return {}
    if not stored or stored["stamp"] != _stamp(log) or stored["next_run"] > log.next_number:
        return {}
    labs: dict[str, StoredLab] = stored["labs"]
    if stored["open"] and stored["next_run"] < log.next_number:
        title, element = stored["open"]
        numbers = labs[title]["series"][element]
        numbers.extend(range(max(stored["next_run"], log.next_number - RUNS_IN_A_SERIES), log.next_number))
        numbers[:-RUNS_IN_A_SERIES] = []
        labs[title]["needs_check"] = 1
    return labs


def save(log: "Log", title: str, lab: "StoredLab", open_series: "int | None") -> None:
    """The runs that are saved from now on belong to `open_series`, which is a key of the lab's `series`."""
    labs = load(log)
    labs[title] = {
        "group": lab["group"],
        "has_zero": int(lab["has_zero"]),  # Our CBOR has no booleans.
        "needs_check": int(lab["needs_check"]),
        "series": lab["series"],
    }
    opened = None if open_series is None else (title, open_series)
    small_file.write(
        PATH, frames.LABS, {"stamp": _stamp(log), "labs": labs, "open": opened, "next_run": log.next_number}, True
    )
