"""Checks the tubes. Each tap is bled in turn to see which sensor answers, and then the level is moved."""

from hydrostand import const
from hydrostand.calibration import still_water
from hydrostand.core import PER_MM_OF_WATER
from hydrostand.core.signals import is_fixed, is_gauge, sensor_name
from hydrostand.measure.levels import Refused, median
from hydrostand.measure.sampler import BELOW_RANGE, OUT_OF_RANGE
from hydrostand.measure.still import StillWater
from hydrostand.procedure.readouts import sensor_names
from hydrostand.ui import keypad, progress, widgets
from hydrostand.ui.buttons import BACK, OK
from hydrostand.ui.canvas import COLUMNS, shortened

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from hydrostand.core.shapes import Levels
    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen

_CLEAR_MOVE = const(25 * 979)  # 25 mm of water, in hundredths of a pascal
_RECOVERY_MS = const(5000)
_LEAST_STEP_MM = const(80)
_STEP_TOLERANCE_PCT = const(8)  # The nearest ranges in a catalogue, such as 6 kPa and 1 psi, differ by 15 %.


def check(bench: "Bench") -> "Screen[None]":
    panel, transducer = bench.panel, bench.instruments.transducer
    sensors = {
        index: sensor["taps"]
        for index, sensor in enumerate(bench.stand["sensors"])
        if "taps" in sensor and is_fixed(sensor) and not (transducer and transducer.index == index)
    }
    taps: list[str] = []
    for its_taps in sensors.values():
        taps += [tap for tap in its_taps if tap not in taps]
    yield from widgets.confirm(panel, "tubes", "tubes_start", "start")
    faults, has_ranges = 0, False
    with bench.busy:
        for tap in taps:
            faults += yield from _bleed(bench, tap, list(sensors))
        if gauges := [index for index in sensors if is_gauge(bench.stand["sensors"][index])]:
            odd = yield from _move_level(bench, gauges)
            faults, has_ranges = faults + (odd or 0), odd is not None and len(gauges) == len(sensors)
    if faults:
        yield from widgets.tell(panel, "tubes", "tubes_bad", faults)
    else:
        yield from widgets.tell(panel, "tubes", "tubes_good" if has_ranges else "tubes_good_but")


def _watch(bench: "Bench", show: "Callable[[], None]", is_over: "Callable[[], bool]") -> "Screen[bool]":
    """Keeps the sensors sampled until `is_over`, which is asked after each batch. Returns False if a key ends it."""
    sampler, seen = bench.instruments.sampler, bench.instruments.sampler.batches

    def step() -> bool:
        nonlocal seen
        sampler.want()
        is_new, seen = sampler.batches > seen, sampler.batches
        return is_new and seen > 1 and is_over()  # Some chips are still starting during the first batch.

    key = yield from progress.refreshed(bench.panel, show, step)
    if key == BACK:
        raise widgets.Cancelled
    return key is None


def _largest_move(bench: "Bench", indexes: list[int], before: list[int]) -> "tuple[int, int] | None":
    """The sensor that has moved most since `before`, and by how much. It is None if none has moved clearly."""
    moves = {}
    for index in indexes:
        old, new = before[index], bench.instruments.sampler.means[index]
        if old > OUT_OF_RANGE and new >= BELOW_RANGE:
            moves[index] = new - old if new > OUT_OF_RANGE else _CLEAR_MOVE * (2 if new == OUT_OF_RANGE else -2)
    gauges = [index for index in moves if is_gauge(bench.stand["sensors"][index])]
    common = median([moves[index] for index in gauges]) if len(gauges) > 2 else 0
    own = [(index, moves[index] - common * (index in gauges)) for index in moves]
    clear = [(index, move) for index, move in own if abs(move) > _CLEAR_MOVE]
    return max(clear, key=lambda each: abs(each[1])) if clear else None


def _bleed(bench: "Bench", tap: str, indexes: list[int]) -> "Screen[int]":
    """Returns 1 if it found a fault, and 0 if not."""
    panel, name = bench.panel, shortened(tap, COLUMNS)

    def showing(text: str, action: str = "") -> "Callable[[], None]":
        return lambda: panel.message("tubes", text, ("back", "", "", action), name)

    yield from _watch(bench, showing("tubes_wait"), lambda: True)
    before = list(bench.instruments.sampler.means)
    yield from _watch(bench, showing("tubes_open", "nothing"), lambda: bool(_largest_move(bench, indexes, before)))
    moved = _largest_move(bench, indexes, before)
    yield from _watch(bench, showing("tubes_shut", "next"), lambda: False)
    if not moved:
        yield from widgets.tell(panel, "tubes", "tube_silent", name)
        return 1
    index, move = moved
    sensor = bench.stand["sensors"][index]
    if tap != sensor["taps"][0 if move < 0 else -1]:  # Bleeding lowers the pressure at that port.
        port = sensor_name(sensor) + ("" if is_gauge(sensor) else " (+)" if move < 0 else " (-)")
        yield from widgets.tell(panel, "tubes", "tube_swapped", shortened(tap, 12), shortened(port, COLUMNS))
        return 1
    until = bench.clock.now() + _RECOVERY_MS
    yield from _watch(
        bench, showing("tubes_wait"), lambda: bench.clock.now() > until or not _largest_move(bench, [index], before)
    )
    if _largest_move(bench, indexes, before):
        yield from widgets.tell(panel, "tubes", "level_stuck", name)
        return 1
    return 0


def _still_levels(bench: "Bench", prompt: str) -> "Screen[Levels | None]":
    """Returns None if the technician skips it."""
    while (key := (yield from widgets.ask(bench.panel, "tubes", prompt, ("back", "skip", "", "start")))) == OK:
        try:
            return (yield from still_water.measure(bench, "tubes", StillWater(bench.instruments, True)))
        except Refused as refusal:
            yield from still_water.refuse(bench, refusal)
    if key == BACK:
        raise widgets.Cancelled
    return None


def _move_level(bench: "Bench", gauges: list[int]) -> "Screen[int | None]":
    """Every gauge must show the step that a ruler shows. Returns how many do not, or None if it cannot tell."""
    panel = bench.panel
    while True:
        first = yield from _still_levels(bench, "tubes_first")
        second = first and (yield from _still_levels(bench, "tubes_second"))
        if not (first and second):
            return None
        steps = {index: abs(new[0] - old[0]) for index in gauges if (old := first[index]) and (new := second[index])}
        by_ruler = yield from keypad.key_in(panel, panel.text("tubes"), "tubes_ruler", "u_mm", 0, 4, 0, False)
        usual = by_ruler * PER_MM_OF_WATER or median(list(steps.values()))
        if usual >= _LEAST_STEP_MM * PER_MM_OF_WATER:
            break
        yield from widgets.tell(panel, "refused", "small_step")
    stuck = [index for index in steps if 5 * steps[index] < usual]
    odd = [index for index in gauges if 100 * abs(steps.get(index, 0) - usual) > _STEP_TOLERANCE_PCT * usual]
    for text, indexes in (("level_stuck", stuck), ("wrong_range", [index for index in odd if index not in stuck])):
        if indexes:
            yield from widgets.tell(panel, "tubes", text, sensor_names(bench, indexes))
    return len(odd) if odd or by_ruler else None  # Without a ruler, all gauges could have the same error.
