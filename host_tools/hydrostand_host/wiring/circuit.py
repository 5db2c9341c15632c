"""A stand's circuit as a tree: what hangs on each of the board's pins, and the parts on the way."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

from hydrostand.ui.buttons import ROLES as BUTTON_ROLES
from hydrostand_host.sensor_types import Connection, sensor_type
from hydrostand_host.stand.check_pins import roles_in_use
from hydrostand_host.stand.model import FlowMeter, Stand
from hydrostand_host.stand.placing import wired_inputs
from hydrostand_host.stand.plan import complete_input

Keys = dict[str, Any]

_DIVIDED_BY = 2  # by the two equal resistors before the transducer's pin


@dataclass(frozen=True)
class Part:
    symbol: Literal["resistor", "capacitor", "diode"]
    value: str
    to: Literal["3V3", "GND"] | None = None  # None is in series; a diode's cathode faces away from the board
    grade: str = ""  # for the parts list, where an ordinary part will not do


@dataclass(frozen=True)
class Wire:
    source: str  # a pin's role, or a terminal of the unit that it leaves
    terminal: str
    parts: tuple[Part, ...] = ()  # from the source outwards


@dataclass(frozen=True)
class Link:
    """Wires that go to each of the units."""

    wires: tuple[Wire, ...]
    units: tuple["Unit", ...]


@dataclass(frozen=True)
class Unit:
    name: str
    notes: tuple[str, ...]
    links: tuple[Link, ...] = ()
    to_buy: tuple[str, ...] = ()  # its lines in the parts list
    supply: str = ""  # a power supply, of which one serves all the units that name it
    lacks: tuple[str, ...] = ()  # terminals of its link that it does not have

    def has(self, wire: Wire) -> bool:
        return wire.terminal not in self.lacks


_PULL_UP = Part("resistor", "4.7 kΩ", "3V3")
_PRECISE = "0.1 %"
_LOOP_NOTE = "+ to the fused loop supply"
_LOOP_FUSE = "Fuse, 32 mA"
_LOOP_SUPPLY = "Loop supply, usually 24 V"


def circuit(stand: Stand) -> list[Link]:
    inputs = [complete_input(wired) for wired in wired_inputs(stand)]
    meter = stand.flow_meter
    if meter and meter.is_loop:
        inputs.append(_loop_meter(meter))
    links = [_display_bus(stand)]
    for place, role in enumerate(BUTTON_ROLES, 1):
        button = Unit(
            f"Button {place} from the left", ("other contact to GND",), to_buy=("Push button, normally open",)
        )
        links.append(Link((Wire(role, "", (_PULL_UP,)),), (button,)))
    if on_bus := _connected_by(Connection.BUS, inputs):
        links.append(_sensor_bus(on_bus))
    links += [_transducer(keys) for keys in _connected_by(Connection.ANALOGUE_PIN, inputs)]
    if meter and meter.type and not meter.is_loop:
        links.append(_pulse_meter("flow", "Flow meter", meter.model_dump()))
    counters = _connected_by(Connection.PULSE_INPUT, inputs)
    links += [_pulse_meter(f"pulse_{n}", f"Meter “{keys['element']}”", keys) for n, keys in enumerate(counters, 1)]
    if stand.thermistor and stand.thermistor.is_digital:
        chip = stand.thermistor.type.upper()
        probe = Unit(f"{chip} thermometer", ("power from 3V3",), to_buy=(f"{chip} in a sealed probe",))
        links.append(Link((Wire("one_wire", "DQ", (_PULL_UP,)),), (probe,)))
    elif ntc := stand.thermistor:
        parts = (Part("resistor", _ohms(ntc.series_ohm), "3V3", _PRECISE), Part("capacitor", "100 nF", "GND"))
        constant = "" if ntc.steinhart_hart else f", B = {ntc.beta:g}"
        to_buy = (f"NTC thermistor in a sealed probe, {_ohms(ntc.r25_ohm)}{constant}",)
        probe = Unit(f"Thermistor, {_ohms(ntc.r25_ohm)}", ("other lead to GND",), to_buy=to_buy)
        links.append(Link((Wire("thermistor", "", parts),), (probe,)))
    # A role that has no circuit here still gets its pin, so that no wire is silently left out.
    drawn = {wire.source for link in links for wire in link.wires}
    others = [role for role in roles_in_use(stand) if role not in drawn]
    return links + [Link((Wire(role, ""),), (Unit(role, ("see the manual",)),)) for role in others]


def every_link(links: Iterable[Link]) -> Iterator[Link]:
    """Each of these links, and after it those that leave its units."""
    for link in links:
        yield link
        for unit in link.units:
            yield from every_link(unit.links)


def _connected_by(connection: Connection, inputs: list[Keys]) -> list[Keys]:
    return [keys for keys in inputs if sensor_type(keys["type"]).connection is connection]


def _ohms(ohms: float) -> str:
    return f"{ohms / 1000:g} kΩ" if ohms >= 1000 else f"{ohms:g} Ω"


def _i2c(bus: str) -> tuple[Wire, ...]:
    return Wire(f"{bus}_scl", "SCL", (_PULL_UP,)), Wire(f"{bus}_sda", "SDA", (_PULL_UP,))


def _display_bus(stand: Stand) -> Link:
    chip, power = stand.display.chip.upper(), "power from 3V3"
    to_buy = (f"OLED display, 128×64, I2C, {chip}",)
    display = Unit(f"{chip} display, {stand.display.address:#04x}", (power,), to_buy=to_buy)
    clock = Unit("DS3231 clock, 0x68", (power, "optional: [clock]"))
    if stand.clock:
        clock = replace(clock, notes=(power, "with a CR2032"), to_buy=("DS3231 clock module with a CR2032",))
    reset = (Wire("display_reset", "RES"),) * ("display_reset" in roles_in_use(stand))
    return Link((*_i2c("display"), *reset), (display, replace(clock, lacks=("RES",))))


def _loop_meter(meter: FlowMeter) -> Keys:
    """A 4 to 20 mA meter's keys, in the same form as those of any other input of a converter."""
    defaults = {"address": sensor_type(meter.type or "").default_address, "input": 0, "signal_ma": (4, 20)}
    return defaults | meter.model_dump(exclude_none=True) | {"element": "the main flow"}


def _pulse_meter(role: str, name: str, keys: Keys) -> Link:
    entry, rate = sensor_type(keys["type"]), keys["pulses_per_litre"]
    wire = Wire(role, "", (_PULL_UP,)) if entry.is_contact else Wire(role, "OUT", (_PULL_UP, Part("diode", "BAT85")))
    pulses = f"{rate:g} pulses per litre" if rate > 1 else f"{1 / rate:g} L per pulse"
    to_buy = (f"Flow meter, {entry.label}, {pulses}",)
    return Link((wire,), (Unit(f"{name}, {entry.label}", (entry.wiring_note,), to_buy=to_buy),))


def _span(ends: Iterable[float], unit: str) -> str:
    low, high = (f"{end:g}".replace("-", "−", end < 0) for end in ends)
    return f"{low} to {high} {unit}"


def _range_text(keys: Keys) -> str:
    if "range_l_min" in keys:
        return _span(keys["range_l_min"], "L/min")
    return _span(keys["range_kpa"], "kPa") if "range_kpa" in keys else _span(keys["range_l_s"], "L/s")


def _what_it_reads(keys: Keys) -> str:
    if keys.get("movable"):
        return "each tap" if len(keys["taps"]) == 1 else "each pair"
    return keys.get("element") or " − ".join(keys["taps"])


def _to_buy(label: str, keys: Keys, *more: str) -> str:
    sort = {1: "pressure", 2: "differential pressure"}.get(len(keys.get("taps", ())), "flow")
    return ", ".join((label, sort, _range_text(keys), *more))


def _current_loop(source: str, label: str, keys: Keys) -> Link:
    shunt = Part("resistor", _ohms(keys["shunt_ohm"]), "GND", f"{_PRECISE}, 0.25 W")
    signal = _span(keys["signal_ma"], "mA")
    notes, to_buy = (f"{_range_text(keys)}, {signal}", _LOOP_NOTE), (_to_buy(label, keys, signal), _LOOP_FUSE)
    unit = Unit(f"{label} on {_what_it_reads(keys)}", notes, to_buy=to_buy, supply=_LOOP_SUPPLY)
    return Link((Wire(source, "−", (Part("resistor", "4.7 kΩ"), shunt)),), (unit,))


def _transducer(keys: Keys) -> Link:
    entry = sensor_type(keys["type"])
    if "signal_ma" in keys:
        return _current_loop("transducer", entry.label, keys)
    divider = (Part("resistor", "10 kΩ", "GND", _PRECISE), Part("resistor", "10 kΩ", grade=_PRECISE))
    signal = _span([_DIVIDED_BY * volts for volts in keys["signal_v"]], "V out")
    unit = Unit(
        f"{entry.label} on {_what_it_reads(keys)}",
        (_range_text(keys), signal, entry.wiring_note),
        to_buy=(_to_buy(entry.label, keys, signal),),
        supply="Regulated supply for the transducer",
    )
    return Link((Wire("transducer", "OUT", (Part("capacitor", "10 nF", "GND"), *divider)),), (unit,))


def _sensor_bus(inputs: list[Keys]) -> Link:
    muxes = sorted({keys["mux"] for keys in inputs if "mux" in keys})
    direct = _chips([keys for keys in inputs if "mux" not in keys])
    if not muxes:
        return Link(_i2c("sensor"), direct)
    reset = Wire("mux_reset", "RESET", (Part("resistor", "10 kΩ", "3V3"),))
    units = [_multiplexer(mux, [keys for keys in inputs if keys.get("mux") == mux]) for mux in muxes]
    return Link((*_i2c("sensor"), reset), (*units, *(replace(chip, lacks=(reset.terminal,)) for chip in direct)))


def _multiplexer(address: int, inputs: list[Keys]) -> Unit:
    straps = (f"A{bit} to {'3V3' if address >> bit & 1 else 'GND'}" for bit in range(3))
    links = (
        Link(
            (Wire(f"SC{channel}", "SCL", (_PULL_UP,)), Wire(f"SD{channel}", "SDA", (_PULL_UP,))),
            _chips([keys for keys in inputs if keys["channel"] == channel]),
        )
        for channel in sorted({keys["channel"] for keys in inputs})
    )
    to_buy = ("TCA9548A multiplexer module, with a RESET pin",)
    return Unit(f"TCA9548A, {address:#04x}", ("power from 3V3", *straps), tuple(links), to_buy)


def _chips(inputs: list[Keys]) -> tuple[Unit, ...]:
    """The chips that share one pair of wires."""
    units = []
    for address in sorted({keys["address"] for keys in inputs}):
        first, *others = (keys for keys in inputs if keys["address"] == address)
        entry, at = sensor_type(first["type"]), f"{address:#04x}"
        notes = tuple(filter(None, (entry.wiring_note, entry.address_notes.get(address))))
        if entry.has_several_inputs:
            links = tuple(map(_transmitter, sorted((first, *others), key=lambda keys: keys["input"])))
            units.append(Unit(f"{entry.label}, {at}", notes, links, (f"{entry.label} module",)))
        else:
            name = f"{entry.label} on {_what_it_reads(first)}, {at}"
            to_buy = _to_buy(entry.label, first, *filter(None, (f"I2C {at}", entry.buying_note)))
            units.append(Unit(name, (_range_text(first), *notes), to_buy=(to_buy,)))
    return tuple(units)


def _transmitter(keys: Keys) -> Link:
    source, label = f"A{keys['input']}", "Transmitter"
    if "signal_ma" in keys:
        return _current_loop(source, label, keys)
    # The stand file gives the signal at the input, and does not say whether a divider made it so.
    signal = _span(keys["signal_v"], "V")
    unit = Unit(
        f"{label} on {_what_it_reads(keys)}",
        (_range_text(keys), f"{signal} at the input", "divide a larger signal first"),
        to_buy=(_to_buy(label, keys, f"{signal} after any divider"),),
        supply="Supply for the transmitters with a voltage output",
    )
    return Link((Wire(source, "OUT", (Part("resistor", "4.7 kΩ"),)),), (unit,))
