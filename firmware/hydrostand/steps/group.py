"""The number of the students' group. The number 0 means no group."""

from hydrostand import const
from hydrostand.storage import frames, summaries
from hydrostand.ui import keypad

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen


def key_in(bench: "Bench", prompt: str) -> "Screen[int]":
    """The default is the last group's number."""
    last = _of_last_run(bench) if bench.group is None else bench.group
    return keypad.key_in(bench.panel, bench.panel.text("group"), prompt, "", last, 2, 0, False)


def _of_last_run(bench: "Bench") -> int:
    try:
        _, summary = summaries.read(bench.log, bench.log.next_number - 1)
    except frames.Damaged:
        return 0
    return summary.get("group", 0)
