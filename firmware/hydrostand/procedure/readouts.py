"""Rows of live readings."""

from hydrostand import const
from hydrostand.core import PER_MM_OF_WATER
from hydrostand.core.signals import is_gauge, sensor_name, signals_of, terms_of
from hydrostand.ui.canvas import COLUMNS, shortened

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element
    from hydrostand.procedure.bench import Bench

_CLEAR_DROP_MM = const(10)


def sensor_names(bench: "Bench", indexes: list[int], words: str = "%s") -> str:
    """One row. It is cut between two names if it can be, because "h1…" could be h1 or h10."""
    row = words % " ".join(sensor_name(bench.stand["sensors"][index]) for index in indexes)
    end = row.rfind(" ", len(words) - 1, COLUMNS)
    return row[:end] + "…" if len(row) > COLUMNS and end > 0 else shortened(row, COLUMNS)


def flow_row(bench: "Bench") -> tuple[str, str]:
    text, flow = bench.panel.text, bench.live.microlitres_a_second()
    if not flow:
        return "Q", "—"
    places = 2 if flow < 500_000 else 1 if flow < 5_000_000 else 0
    return "Q", text.number((flow * 60 * 10**places + 500_000) // 1_000_000, places) + " " + text("u_l_min")


def temperature_row(bench: "Bench") -> tuple[str, str]:
    text, reading = bench.panel.text, bench.live.millicelsius()
    return "T", text("failed") if reading is None else text.number((reading + 50) // 100, 1) + " " + text("u_c")


def head_row(bench: "Bench", elements: "list[Element]") -> tuple[str, str]:
    """The first element's head or drop, for stands that have no meter to set the flow by."""
    for element in elements:
        for taps in signals_of(element) if element in bench.instruments.stand["elements"] else ():
            symbol, pressures, total = "h" if len(taps) == 1 else "Δh", bench.live.pressures(), 0
            for index, sign in terms_of(bench.stand["sensors"], taps):
                pressure = pressures[index]
                if pressure is None or not bench.instruments.sampler.batches:
                    return symbol, "—"
                total += pressure * sign
            return symbol, "%d %s" % ((total + PER_MM_OF_WATER // 2) // PER_MM_OF_WATER, bench.panel.text("u_mm"))
    return "", ""


def heads_show_flow(bench: "Bench", indexes: list[int]) -> bool:
    """Whether these sensors of a line read a clear drop. If the meter is silent then, it is the meter's fault."""
    sensors, pressures = bench.stand["sensors"], bench.live.pressures()
    known = [(pressure, sensors[index]) for index in indexes if (pressure := pressures[index]) is not None]
    if not (known and bench.instruments.sampler.batches):
        return False
    heads = [pressure for pressure, sensor in known if is_gauge(sensor)] or [0]
    drops = [max(heads) - min(heads)] + [abs(pressure) for pressure, sensor in known if not is_gauge(sensor)]
    offsets = 0 if "zero" in bench.calibration else max(sensor["offset_pa"] for _, sensor in known) // 5000
    return max(drops) > _CLEAR_DROP_MM * PER_MM_OF_WATER + offsets
