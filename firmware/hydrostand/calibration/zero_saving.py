"""Saves a zero or its closing check, and says what was found."""

from hydrostand import const
from hydrostand.calibration.saving import save
from hydrostand.core import doubts
from hydrostand.procedure import zero_notes
from hydrostand.procedure.log_records import append_to_log
from hydrostand.procedure.readouts import sensor_names
from hydrostand.storage import frames, labs
from hydrostand.ui import widgets

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Calibration
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import Lab, NewZero
    from hydrostand.storage.shapes import ZeroCheck
    from hydrostand.ui.widgets import Screen


def _doubt_runs(bench: "Bench", drifted: list[int]) -> None:
    zero_notes.add_doubts(bench, [doubts.about("zero_drift", [index]) for index in drifted])


def save_zero(bench: "Bench", found: "NewZero") -> "Screen[None]":
    levels, (advice, sensors) = found["levels"], found["advice"]
    bench.pause("calibration", "saving")
    _doubt_runs(bench, found["jumped"])
    part: Calibration = {"zero": levels, "still": found["still"]} if "still" in found else {"zero": levels}
    yield from save(bench, part, zero_notes.of_new_zero(bench))
    bench.note_zero_age(is_new=True)
    if failed := [index for index, level in enumerate(levels) if not level and "taps" in bench.stand["sensors"][index]]:
        yield from widgets.tell(bench.panel, "zero", "zeroed_but", sensor_names(bench, failed))
    else:
        yield from widgets.tell(bench.panel, "zero", "zeroed")
    if sensors:
        yield from widgets.tell(bench.panel, "zero", advice, sensor_names(bench, sensors))


def save_check(bench: "Bench", found: "ZeroCheck", lab: "Lab | None") -> "Screen[None]":
    bench.pause("zero_check", "saving")
    drifted = found["drifted"]
    _doubt_runs(bench, drifted)
    if append_to_log(bench, frames.ZERO_CHECK, (found,)) is None:
        yield from widgets.tell(bench.panel, "not_saved", "not_saved_why")
    if bench.zero_notes["first_run"] != bench.log.next_number:
        bench.zero_notes["first_run"] = bench.log.next_number  # Later doubts do not apply to runs before this check.
        zero_notes.save(bench)
    if lab:
        lab["needs_check"] = False
        try:
            labs.save(bench.log, lab["title"], lab, None)
        except OSError:
            pass  # The check itself is in the log. At worst, the lab will offer it again.
    silent = [index for index, (zero, move) in enumerate(zip(found["zero"], found["drift"])) if zero and not move]
    if drifted or silent:
        text = "zero_drifted" if drifted else "zero_unchecked"
        yield from widgets.tell(bench.panel, "zero_check", text, sensor_names(bench, drifted or silent))
    else:
        yield from widgets.tell(bench.panel, "zero_check", "zero_held")
