"""The parts of the procedure that several labs share."""

from hydrostand import const, steps
from hydrostand.core.kinds import kind_of
from hydrostand.core.signals import is_fixed, is_keyed, sensors_of
from hydrostand.ui import widgets
from hydrostand.ui.buttons import BACK, OK, UP

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Measured
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import Lab, Run
    from hydrostand.ui.widgets import Screen


def indexes_for(bench: "Bench", lab_name: str) -> list[int]:
    """The elements of the stand that a lab measures."""
    return [index for index, element in enumerate(bench.stand["elements"]) if kind_of(element).lab == lab_name]


def offer_zero(bench: "Bench", lab: "Lab") -> "Screen[None]":
    if lab["needs_zero"] and bench.takes_zero:
        yield from take_zero(bench, lab)


def take_zero(bench: "Bench", lab: "Lab | None" = None) -> "Screen[None]":
    while found := (yield from steps.measure_zero(bench, bool(lab))):
        try:
            if not bench.is_all_fixed:
                yield from steps.key_in_still_level(bench, found)
            yield from steps.save_zero(bench, found)
        except widgets.Cancelled:
            continue  # It was not saved, so the zero is offered again.
        if lab:
            lab["has_zero"] = True
        return


def offer_closing_check(bench: "Bench", lab: "Lab") -> "Screen[None]":
    if lab["needs_check"] and bench.checks_zero and "zero" in bench.calibration:
        yield from check_zero(bench, lab)


def check_zero(bench: "Bench", lab: "Lab | None" = None) -> "Screen[None]":
    if found := (yield from steps.measure_zero_check(bench)):
        yield from steps.save_zero_check(bench, found, lab)


def choose_outlet(bench: "Bench", lab: "Lab", indexes: list[int]) -> "Screen[bool]":
    """Opens the series of the outlet that the student chooses. Back returns False."""
    names = [bench.panel.named(bench.stand["elements"][index]["name"]) for index in indexes]
    last = indexes.index(lab["indexes"][0]) if lab["indexes"] else 0
    try:
        chosen = yield from widgets.menu(bench.panel, bench.panel.text("which_outlet"), names, last)
    except widgets.Cancelled:
        return False
    yield from steps.open_series(bench, lab, [indexes[chosen]])
    return True


def outlet_name(bench: "Bench", lab: "Lab") -> str:
    (outlet,) = bench.elements_of(lab)
    return bench.panel.named(outlet["name"])


def set_flow(bench: "Bench", lab: "Lab", title: str, measures_flow: bool = True) -> "Screen[int | None]":
    """Shows the live readings until the student starts a run. Returns the key that started it, or None for Back."""
    keys = ("tank", "start") if bench.instruments.meter else ("", "tank")
    keys = keys if measures_flow else ("", "start")
    sampled = [element for element in bench.elements_of(lab) if element in bench.instruments.stand["elements"]]
    has_heads = any("taps" in element and kind_of(element).lab != "hammer" for element in sampled)
    while True:
        side_key = "more" if lab["flows"] else "heads" if has_heads else ""
        key = yield from steps.show_live_readings(bench, lab, title, ("back", side_key) + keys)
        if key != UP:
            return None if key == BACK else key
        yield from widgets.unless_cancelled(
            _offer_more(bench, lab, has_heads) if lab["flows"] else steps.show_piezometers(bench, lab)
        )


def _offer_more(bench: "Bench", lab: "Lab", has_heads: bool) -> "Screen[None]":
    has_series = len([number for number in lab["flows"] if number not in lab["struck"]]) > 1
    choices = (
        ("series", steps.show_series, has_series and not bench.teaching.get("readings_only")),
        ("piezometers", steps.show_piezometers, has_heads),
        ("strike", steps.strike_out_run, True),
        ("zero_again", take_zero, bench.takes_zero and lab["title"] != "lab_hammer"),
    )
    offered = [(bench.panel.text(name), step) for name, step, is_offered in choices if is_offered]
    chosen = yield from widgets.menu(bench.panel, bench.panel.text("this_lab"), [name for name, _ in offered])
    _, step = offered[chosen]
    yield from step(bench, lab)


def measure_steady_flow(bench: "Bench", lab: "Lab", key: int, with_taps: bool) -> "Screen[Measured]":
    """The key Start uses the flow meter, and the key Tank uses the measuring tank."""
    step = steps.measure_with_meter if bench.instruments.meter and key == OK else steps.measure_with_tank
    return step(bench, lab, with_taps)


def measure_flow_and_heads(bench: "Bench", lab: "Lab", key: int) -> "Screen[Measured]":
    sensors = bench.stand["sensors"]
    has_fixed = any(map(is_fixed, sensors))
    read = [] if bench.is_all_fixed else [sensors[index] for index in sensors_of(sensors, bench.elements_of(lab))]
    if not any("movable" in sensor for sensor in read):
        measured = yield from measure_steady_flow(bench, lab, key, has_fixed)
    elif bench.instruments.meter and key == OK and not has_fixed:
        measured = yield from steps.move_sensor(bench, lab, None)
    else:
        measured = yield from measure_steady_flow(bench, lab, key, has_fixed)
        yield from steps.move_sensor(bench, lab, measured)
    if any(map(is_keyed, read)):
        yield from steps.key_in_heads(bench, lab, measured)
    return measured


def calculate(bench: "Bench", lab: "Lab", measured: "Measured") -> "Screen[Run]":
    """If a keyed number or the chosen outlet cannot be right, the student is asked, and can correct it."""
    if not bench.instruments.thermistor:
        yield from steps.key_in_temperature(bench, lab, measured)
    while True:
        run = yield from steps.calculate(bench, lab, measured)
        if not bench.is_all_fixed and (yield from steps.question_heads(bench, lab, run)):
            continue
        indexes = (yield from steps.question_slips(bench, lab, run)) if "slips" in run else None
        if not indexes:
            return run
        if indexes != lab["indexes"]:
            yield from steps.open_series(bench, lab, indexes)


def look_for_bad_taps(bench: "Bench", lab: "Lab", run: "Run") -> "Screen[None]":
    if "heads" in run["summary"]:  # A falling-head run has no steady heads and no flow to compare.
        yield from steps.review_run(bench, lab, run)
    if run.get("lasting") or bench.zero_notes.get("doubts"):
        yield from steps.share_doubts(bench, lab, run)


def show_run(bench: "Bench", lab: "Lab", run: "Run") -> "Screen[None]":
    if run["is_doubtful"]:
        yield from steps.warn_about_run(bench, lab, run)
    yield from steps.show_run(bench, run)
