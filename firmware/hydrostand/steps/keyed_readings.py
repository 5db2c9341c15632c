"""Readings that the student takes by eye and keys in. They are kept in millionths of their SI unit."""

from hydrostand import const
from hydrostand.ui import keypad

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element, Measured
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import Lab
    from hydrostand.ui.widgets import Screen


def meter_reading(bench: "Bench", meter: "Element", measured: "Measured") -> "Screen[None]":
    """The volume that a counter counted during a fill, or else the flow that the meter shows."""
    title = bench.panel.named(meter["name"])
    if meter["shape"] == "counter" and "tank" in measured:
        centilitres = yield from keypad.key_in(bench.panel, title, "counted", "u_l", 0, 5, 2)
        _add(measured, "volume:" + meter["name"], 10 * centilitres)
    else:
        millilitres_a_second = yield from keypad.key_in(bench.panel, title, "indicated", "u_l_s", 0, 5, 3)
        _add(measured, "flow:" + meter["name"], millilitres_a_second)


def jet_reach(bench: "Bench", measured: "Measured") -> "Screen[None]":
    millimetres = yield from keypad.key_in(bench.panel, bench.panel.text("reach_title"), "reach", "u_cm", 0, 4, 1)
    _add(measured, "x", 1000 * millimetres)


def water_temperature(bench: "Bench", lab: "Lab", measured: "Measured") -> "Screen[None]":
    """The default is the last run's temperature. A zero means that it was not read."""
    panel, offered = bench.panel, lab["last_keyed"].get("", 0)
    tenths = yield from keypad.key_in(panel, panel.text("water_temperature"), "true_temperature", "u_c", offered, 3, 1)
    lab["last_keyed"][""], measured["mC"] = tenths, 100 * tenths or None


def _add(measured: "Measured", name: str, millionths: int) -> None:
    """A zero means that the reading was not taken."""
    if millionths:
        measured.setdefault("keyed", {})[name] = millionths
    elif "keyed" in measured:
        measured["keyed"].pop(name, None)
