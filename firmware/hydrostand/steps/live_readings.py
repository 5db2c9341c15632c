"""The live screen, on which the flow is set."""

from hydrostand import const
from hydrostand.measure.sampler import ALARM, BELOW_RANGE, NO_READING, OUT_OF_RANGE
from hydrostand.procedure import circuits, readouts
from hydrostand.ui import progress
from hydrostand.ui.canvas import COLUMNS, shortened

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import Lab
    from hydrostand.ui.widgets import Screen

_FAULTS = (
    (NO_READING, "live_failed"),
    (ALARM, "live_alarm"),
    (OUT_OF_RANGE, "live_beyond"),
    (BELOW_RANGE, "live_below"),
)


def show(bench: "Bench", lab: "Lab", title: str, keys: tuple[str, ...]) -> "Screen[int | None]":
    """Returns the key that was pressed."""
    elements, done = bench.elements_of(lab), _flows_done(bench, lab)
    if choice := lab["choice"]:
        settings = [choice["settings"][element["name"]] for element in elements if "settings" in element]
        title = " ".join(settings + [choice.get("circuit", title)])
    in_line: list[int] = []  # These sensors can show that water flows. They are looked up when the screen is up.

    def draw() -> None:
        bench.instruments.sampler.want()
        first = readouts.flow_row(bench) if bench.instruments.meter else readouts.head_row(bench, elements)
        second = readouts.temperature_row(bench) if bench.instruments.thermistor else ("", "")
        corner = ""
        if done and bench.instruments.thermistor:  # T moves up to make room for the flows that are done.
            corner = bench.panel.text("no_t") if bench.live.millicelsius() is None else second[1].replace(" ", "")
        if bench.instruments.sampler.batches and not in_line:
            in_line.extend(bench.fixed_sensors_of(list(filter(_has_drop, elements))))
        rows = (first, done or second, _status(bench, lab, in_line))
        bench.panel.show(shortened(title, COLUMNS - len(corner) - bool(corner)), rows, keys, corner)

    return (yield from progress.refreshed(bench.panel, draw))


def _flows_done(bench: "Bench", lab: "Lab") -> str:
    """For example "Done: 4.4! 7.1", where the first is in doubt. If the row is too long, "…" replaces the oldest."""
    text, flows = bench.panel.text, lab["flows"]
    kept = [number for number in sorted(flows) if number not in lab["struck"]]
    if not kept:
        return ""
    label = text("flows_done")
    words = [
        (text.two_digits(flows[number]) if flows[number] else "№%d" % number) + "!" * (number in lab["doubtful"])
        for number in kept
    ]
    while len(label + " ".join(words)) >= COLUMNS:
        words[: 2 if words[0] == "…" else 1] = ["…"]
    return label + " " + " ".join(words)


def _has_drop(element: "Element") -> bool:
    return len(element.get("taps", ())) == 2


def _status(bench: "Bench", lab: "Lab", in_line: list[int]) -> str:
    text, sampler, meter = bench.panel.text, bench.instruments.sampler, bench.instruments.meter
    for code, words in _FAULTS if sampler.batches else ():
        if code in list(sampler.means):
            indexes = [index for index, mean in enumerate(sampler.means) if mean == code]
            return readouts.sensor_names(bench, indexes, text(words))
    if "circuit" in lab["choice"] and sampler.batches and circuits.is_another_open(bench, lab, bench.live.pressures()):
        return text("live_other_circuit")
    if not meter:
        return text("live_set_flow")
    if meter.is_turning():
        return text("live_steady" if meter.is_steady() else "live_settling")
    if not any(map(_has_drop, bench.elements_of(lab))):
        return text("live_is_flow_open")
    return text("live_no_pulses" if in_line and readouts.heads_show_flow(bench, in_line) else "live_open_flow")
