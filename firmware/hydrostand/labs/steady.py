"""A run at a steady flow, which the meter or the measuring tank gives."""

from hydrostand import const
from hydrostand.measure.averaging import Averaging
from hydrostand.measure.line import Line
from hydrostand.measure.run import Run
from hydrostand.procedure import readouts
from hydrostand.procedure.on_demand import visit
from hydrostand.ui import progress, widgets
from hydrostand.ui.buttons import OK

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element, Measured
    from hydrostand.measure.pulse_timer import PulseTimer
    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.canvas import Row
    from hydrostand.ui.widgets import Screen


def take(bench: "Bench", elements: "list[Element]", key: int, with_taps: bool) -> "Screen[Measured]":
    averaging, meter = Averaging(bench.rig, with_taps), bench.rig.meter
    line = Line(averaging, elements, bench.calibration.get("zero"))
    measured = yield from (_by_meter(bench, meter, line) if meter and key == OK else _by_tank(bench, line))
    averaging.batches.columns.clear()
    return measured


def _by_tank(bench: "Bench", line: Line) -> "Screen[Measured]":
    def fill() -> "Screen[int]":
        from hydrostand.procedure import tank

        yield from tank.time_fill(bench, line.averaging)
        return (yield from tank.volume(bench))

    millilitres = yield from (visit(bench, "tank_title", fill) if bench.rig.meter else fill())  # with one, it is rare
    bench.pause("measuring", "computing")
    measured = yield from line.measured()
    measured["tank"] = millilitres
    return measured


def _by_meter(bench: "Bench", meter: "PulseTimer", line: Line) -> "Screen[Measured]":
    panel, text, averaging = bench.panel, bench.panel.text, line.averaging
    run = Run(line, meter, bench.calibration.get("meter"))

    def draw() -> None:
        rows: tuple[Row, Row] = (text("l_" + run.slowed_by if run.slowed_by else "hands_off"), run.percent)
        seconds = "%d %s" % (averaging.elapsed_ms() // 1000, text("u_s"))
        if run.waiting:
            rows, seconds = (text("flow_changed") if run.restarted else "", text("waiting")), ""
        panel.show(text("measuring"), (readouts.flow_row(bench),) + rows, ("stop", "", "", ""), seconds)

    timing = yield from progress.working(panel, run.measure(), draw)
    if timing is None:
        yield from widgets.explain(panel, "no_flow")
        raise widgets.Cancelled
    bench.pause("measuring", "computing")
    measured = yield from line.measured()
    measured["pulses"] = timing
    if run.slowed_by:
        measured["slowed_by"] = run.slowed_by
    return measured
