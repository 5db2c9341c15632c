"""The live screen, on which the flow is set."""

from hydrostand import const
from hydrostand.core.fixed import BITS
from hydrostand.core.signals import sensor_name
from hydrostand.measure.sampler import NO_READING, OUT_OF_RANGE
from hydrostand.procedure import readouts
from hydrostand.storage.packing import RUN_KEYS, unpack
from hydrostand.ui import progress
from hydrostand.ui.canvas import COLUMNS, shortened

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.procedure.bench import Bench
    from hydrostand.storage.shapes import Summary
    from hydrostand.ui.widgets import Screen

_MOST_FLOWS = const(10)


class Flows:
    """The latest runs of one experiment."""

    def __init__(self, bench: "Bench", indexes: list[int]) -> None:
        self._bench, self.indexes = bench, indexes
        self.elements = [bench.stand["elements"][index] for index in indexes]
        self.has_heads = any("taps" in element and element["kind"] != "hammer" for element in self.elements)
        self.words: dict[int, str] = {}  # each one's L/min, by its number
        self.struck: list[int] = []
        self.done = ""

    def add(self, number: int, summary: "Summary") -> None:
        flow, _ = unpack(RUN_KEYS, summary["run"]).get("Q", (0, 0))
        is_told = flow > 0 and not (self._bench.teaching.get("readings_only") and "fill" in summary)
        self.words[number] = self._bench.panel.text.two_digits(flow * 6_000_000 >> BITS) if is_told else ""
        if len(self.words) > _MOST_FLOWS:
            del self.words[min(self.words)]
        self.strike(number, False)

    def described(self, number: int) -> str:
        return self.words[number] and self.words[number] + " " + self._bench.panel.text("u_l_min")

    def kept(self) -> list[int]:
        return [number for number in sorted(self.words) if number not in self.struck]

    def strike(self, number: int, is_struck: bool) -> None:
        self.struck = [other for other in self.struck if other != number] + [number] * is_struck
        label, words = self._bench.panel.text("flows_done"), [self.words[n] or "№%d" % n for n in self.kept()]
        while len(label + " ".join(words)) >= COLUMNS:
            words[: 2 if words[0] == "…" else 1] = ["…"]
        self.done = label + " " + " ".join(words) if words else ""


def flow_keys(bench: "Bench") -> tuple[str, ...]:
    return ("back", "", "tank", "start") if bench.rig.meter else ("back", "", "", "tank")


def set_flow(bench: "Bench", title: str, flows: Flows, keys: tuple[str, ...]) -> "Screen[int | None]":
    keys = keys[:1] + ("more" if flows.words else "heads" * flows.has_heads,) + keys[2:]

    def draw() -> None:
        bench.rig.sampler.want()
        first = readouts.flow_row(bench) if bench.rig.meter else readouts.head_row(bench, flows.elements)
        second = readouts.temperature_row(bench)
        corner = second[1].replace(" ", "") if flows.done else ""  # T makes room for the flows that are done
        rows = (first, flows.done or second, _status(bench))
        bench.panel.show(shortened(title, COLUMNS - len(corner) - bool(corner)), rows, keys, corner)

    return (yield from progress.refreshed(bench.panel, draw))


def _status(bench: "Bench") -> str:
    text, sampler, meter = bench.panel.text, bench.rig.sampler, bench.rig.meter
    for code, words in ((NO_READING, "live_failed"), (OUT_OF_RANGE, "live_beyond")):
        names = [sensor_name(sensor) for sensor, mean in zip(bench.stand["sensors"], sampler.means) if mean == code]
        if names and sampler.batches:
            return shortened(text(words) % " ".join(names), COLUMNS)
    if not meter:
        return text("live_set_flow")
    return text("live_steady" if meter.is_steady() else "live_settling" if meter.is_turning() else "live_open_flow")
