"""Measures the zero before an experiment, and checks it afterwards."""

from hydrostand import const
from hydrostand.calibration import still_water
from hydrostand.core import MILLION
from hydrostand.core.signals import is_gauge
from hydrostand.measure.levels import Refused, check_even, jumped, zero_drift
from hydrostand.measure.still import StillWater
from hydrostand.procedure.readouts import sensor_names
from hydrostand.procedure.warming import warmed_mk
from hydrostand.ui import widgets
from hydrostand.ui.buttons import BACK, OK

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Levels
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import NewZero
    from hydrostand.storage.shapes import ZeroCheck
    from hydrostand.ui.widgets import Screen

_UNKNOWN_AGE_S = const(365 * 24 * 3600)
_SCATTER_OF_MIDDLE = const(100)  # The level at which the gains were matched is stored only to 1 Pa.


def _prompt(bench: "Bench", title: str, keys: tuple[str, ...]) -> "Screen[int]":
    level = bench.instruments.stand.get("zero_level_mm")
    if level is None:
        return (yield from widgets.ask(bench.panel, title, "shut_flow", keys))
    return (yield from widgets.ask(bench.panel, title, "shut_flow_at_level", keys, level // MILLION))


def measure(bench: "Bench", is_in_lab: bool) -> "Screen[NewZero | None]":
    """Returns None if the zero was skipped."""
    refused_for = ""
    while (key := (yield from _prompt(bench, "zero", ("back", "skip" * is_in_lab, "", "start")))) == OK:
        try:
            found = yield from _read_levels(bench)
            check_even(bench.instruments.stand, found["levels"], bench.instruments.stand.get("zero_level_mm"))
            found["jumped"] = yield from _compare_with_last_zero(bench, found["levels"], refused_for, is_in_lab)
            return found
        except Refused as refusal:
            refused_for = refusal.args[0]
            yield from still_water.refuse(bench, refusal)
        except widgets.Cancelled:
            pass
    if key == BACK:
        raise widgets.Cancelled
    return None


def _read_levels(bench: "Bench") -> "Screen[NewZero]":
    still = StillWater(bench.instruments)
    with bench.busy:
        levels = yield from still_water.measure(bench, "zero", still)
    bench.pause("zero", "computing")
    return {"levels": levels, "jumped": [], "advice": still.why_unread(levels)}


def _compare_with_last_zero(bench: "Bench", levels: "Levels", refused_for: str, is_in_lab: bool) -> "Screen[list[int]]":
    """Refuses a zero that is far from the last one.

    The last one may have been wrong, so if the second try gives the same refusal, the user can accept the new zero.
    """
    gains, has_age = bench.calibration.get("gain"), bench.memo.zeroed and "zero" in bench.calibration
    last = bench.calibration.get("zero") or [
        (100 * gain[2], _SCATTER_OF_MIDDLE) if gain and len(gain) > 2 else None for gain in gains or ()
    ]
    age_s, moved = bench.zero_age_s() if has_age else _UNKNOWN_AGE_S, []
    try:
        if last and (moved := jumped(bench.instruments.stand, last, gains, levels, age_s, warmed_mk(bench))):
            raise Refused("wrong_level" if "zero_level_mm" in bench.instruments.stand else "level_jumped", *moved)
    except Refused as refusal:
        # In a lab, a zero with heads that fall along the line cannot be accepted.
        if refusal.args[0] != refused_for or (is_in_lab and not moved):
            raise
        keys, names = ("", "accept", "", "ok"), [sensor_names(bench, moved)] if moved else []
        if (yield from widgets.ask(bench.panel, "refused", "same_again" if moved else "same_fall", keys, *names)) == OK:
            raise widgets.Cancelled
    return moved if has_age else []  # A jump while the power was off says nothing about the runs before that.


def check(bench: "Bench") -> "Screen[ZeroCheck | None]":
    """Returns None if the check was skipped."""
    zeros, gains = bench.calibration["zero"], bench.calibration.get("gain")
    while (yield from _prompt(bench, "zero_check", ("skip", "", "", "start"))) == OK:
        still = StillWater(bench.instruments, are_tubes_on_trial=True)
        try:
            with bench.busy:
                levels = yield from still_water.measure(bench, "zero_check", still)
            bench.pause("zero_check", "saving")
            moves, drifted = zero_drift(
                bench.instruments.stand, zeros, gains, levels, bench.zero_age_s(), warmed_mk(bench)
            )
        except Refused as refusal:
            yield from still_water.refuse(bench, refusal)
            continue
        # In still water a differential sensor should read 0. If it is off its scale, its zero has drifted.
        advice, unread = still.why_unread(levels)
        off_scale = [
            index for index in unread if zeros[index] and not is_gauge(bench.instruments.stand["sensors"][index])
        ]
        drifted = sorted(set(drifted + still.swinging + still.blocked + off_scale * (advice != "in_alarm")))
        return {"time": bench.clock.date(), "zero": zeros, "drift": moves, "drifted": drifted}
    return None
