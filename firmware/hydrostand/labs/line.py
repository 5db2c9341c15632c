"""Local losses, pipe friction and flow meters. The elements stand in one line, so each run measures them all."""

from hydrostand import const, steps
from hydrostand.labs import common
from hydrostand.ui import widgets

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import Lab
    from hydrostand.ui.widgets import Screen


def do_lab(bench: "Bench", title: str, indexes: list[int]) -> "Screen[None]":
    lab = yield from steps.begin_lab(bench, title)
    yield from common.offer_zero(bench, lab)
    elements = bench.stand["elements"]
    if any("circuit" in elements[index] or "settings" in elements[index] for index in indexes):
        while in_flow := (yield from steps.choose_valves(bench, lab, indexes)):
            yield from _do_series(bench, lab, in_flow)
    else:
        yield from _do_series(bench, lab, indexes)
    yield from common.offer_closing_check(bench, lab)


def _do_series(bench: "Bench", lab: "Lab", indexes: list[int]) -> "Screen[None]":
    yield from steps.open_series(bench, lab, indexes)
    while key := (yield from common.set_flow(bench, lab, bench.panel.text(lab["title"]))):
        yield from widgets.unless_cancelled(_make_run(bench, lab, key))


def _make_run(bench: "Bench", lab: "Lab", key: int) -> "Screen[None]":
    with bench.busy:
        measured = yield from common.measure_flow_and_heads(bench, lab, key)
        for meter in _meters_read_by_eye(bench, lab):
            yield from steps.key_in_meter(bench, meter, measured)
        run = yield from common.calculate(bench, lab, measured)
        if "circuit" in lab["choice"]:
            yield from steps.check_circuit(bench, lab, run)
        yield from common.look_for_bad_taps(bench, lab, run)
        yield from steps.save_run(bench, lab, run)
    yield from common.show_run(bench, lab, run)


def _meters_read_by_eye(bench: "Bench", lab: "Lab") -> "list[Element]":
    """The meters that have no taps and no wire to the board."""
    wired = [sensor.get("element") for sensor in bench.stand["sensors"]]
    wired += [counter["element"] for counter in bench.stand["counters"]]
    return [element for element in bench.elements_of(lab) if "taps" not in element and element["name"] not in wired]
