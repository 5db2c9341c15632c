"""Fittings, pipes and meters in one line, all measured in each run."""

from hydrostand import const
from hydrostand.labs import routine, setting, stages

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element, Measured
    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen


def lab(bench: "Bench", title: str, indexes: list[int]) -> "Screen[None]":
    yield from routine.begin(bench, indexes)
    yield from routine.offer_zero(bench)
    flows = setting.Flows(bench, indexes)
    if (yield from routine.runs(bench, bench.panel.text(title), flows, setting.flow_keys(bench), _take)):
        yield from routine.check_zero(bench)


def _take(bench: "Bench", elements: "list[Element]", key: int) -> "Screen[Measured]":
    """A steady run; then meters that have no wire are keyed in, in millionths of their SI unit."""
    stand = bench.stand
    measured = yield from stages.measure(bench, elements, key, bool(stand["sensors"]))
    wired = [sensor.get("element") for sensor in stand["sensors"]] + [pulsed["element"] for pulsed in stand["counters"]]
    for element in elements:
        name = element["name"]
        if element["kind"] == "meter" and "taps" not in element and name not in wired:
            from hydrostand.ui import keypad

            title = bench.panel.named(name)
            counted = element["shape"] == "counter" and "tank" in measured
            if counted:
                shown = 10 * (yield from keypad.key_in(bench.panel, title, "counted", "u_l", 0, 5, 2))
            else:
                shown = yield from keypad.key_in(bench.panel, title, "indicated", "u_l_s", 0, 5, 3)
            if shown:
                measured.setdefault("keyed", {})[("volume:" if counted else "flow:") + name] = shown
    return measured
