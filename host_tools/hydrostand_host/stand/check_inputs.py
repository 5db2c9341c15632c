"""Checks of sensors, readouts and their places on the I2C bus."""

from hydrostand_host.stand.check_elements import check_taps, tap_groups
from hydrostand_host.stand.faults import Fault, check_rising, place_of
from hydrostand_host.stand.model import Hammer, Meter, Outlet, Readout, Sensor, Stand, Wired
from hydrostand_host.user_text import quote, suggest

_ON_BUS = {"address", "mux", "channel"}
_ANALOGUE = {"signal_v", "signal_ma", "shunt_ohm"}
# Of the keys that depend on the type: those it needs, and those it may have besides.
_KEYS: dict[str, tuple[set[str], set[str]]] = {
    "abp2": ({"range"}, _ON_BUS),
    "ms5837": (set(), _ON_BUS | {"range"}),
    "ads1115": ({"input", "range"}, _ON_BUS | _ANALOGUE),
    "adc": ({"range"}, _ANALOGUE),
    "hall": ({"pulses_per_litre"}, set()),
    "reed": ({"pulses_per_litre"}, set()),
}
_VOLTS = {"ads1115": (0.0, 3.3), "adc": (0.15, 2.45)}
_ADDRESSES = {"ms5837": [0x76], "ads1115": [0x48, 0x49, 0x4A, 0x4B]}
_MOST_PULSE_READOUTS = 2

Input = Sensor | Readout


def check_inputs(stand: Stand) -> None:
    sensors = {place_of("sensor", index, sensor.taps): sensor for index, sensor in enumerate(stand.sensor)}
    readouts = {place_of("readout", index, entry.element): entry for index, entry in enumerate(stand.readout)}
    inputs: dict[str, Input] = {**sensors, **readouts}
    for place, wired in inputs.items():
        _check_keys(place, wired)
        if wired.type in _VOLTS:
            _check_signal(place, wired)
    _check_sensors(sensors)
    _check_readouts(stand, readouts)
    _check_bus({place: wired for place, wired in inputs.items() if "address" in _KEYS[wired.type][1]})
    if stand.flow_meter:
        check_rising("[flow_meter]", "range_l_min", stand.flow_meter.range_l_min)
    elif stand.measure.stop == "volume":
        raise Fault("[measure]", "stop", '"volume" needs a [flow_meter]. Add one, or use "auto" or "time".')


def check_complete(stand: Stand) -> None:
    """A board must be able to measure every element."""
    covered = {frozenset(sensor.taps) for sensor in stand.sensor}
    fast = [sensor.taps for sensor in stand.sensor if sensor.type == "adc"]
    for index, element in enumerate(stand.element):
        place = place_of("element", index, element.name)
        if isinstance(element, Hammer) and element.taps not in fast:
            raise Fault(place, "taps", 'a surge needs a fast sensor. Add a [[sensor]] of type "adc" on it.')
        if isinstance(element, Outlet) and element.drop_mm is None:
            raise Fault(place, "drop_mm", "a board asks for the jet's reach, which needs it. Add a line drop_mm = …")
        for key, taps in tap_groups(element).items():
            bare = [tap for tap in taps if frozenset([tap]) not in covered]
            if bare and frozenset(taps) not in covered:
                pair = ", or a differential one on both taps" if len(taps) > 1 else ""
                mend = f"Add a [[sensor]] with taps = [{quote(bare[0])}]{pair}."
                raise Fault(place, key, f"no sensor reads {quote(bare[0])}. {mend}")
    if stand.flow_meter and not stand.flow_meter.type:
        raise Fault("[flow_meter]", "type", 'a board needs it. Add type = "hall" or "reed".')
    if stand.thermistor is None:
        raise Fault("", "", "a board needs the water's temperature. Add a [thermistor] table.")


def _check_keys(place: str, wired: Input) -> None:
    needed, optional = _KEYS[wired.type]
    span = "range_kpa" if isinstance(wired, Sensor) else "range_l_s"
    for key in (*Wired.model_fields, "pulses_per_litre", span):
        role, given = "range" if key == span else key, getattr(wired, key, None) is not None
        if role in needed and not given:
            raise Fault(place, key, f'type "{wired.type}" needs it. Add a line {key} = …')
        if given and role not in needed | optional:
            raise Fault(place, key, f'type "{wired.type}" has none. Remove it, or change the type.')
    for key in (span, "signal_v", "signal_ma"):
        check_rising(place, key, getattr(wired, key))
    for one, other in (("mux", "channel"), ("signal_ma", "shunt_ohm")):
        if (getattr(wired, one) is None) != (getattr(wired, other) is None):
            raise Fault(place, one, f"{one} and {other} go together. Give both or neither.")
    allowed = _ADDRESSES.get(wired.type)
    if allowed and wired.address not in (None, *allowed):
        options = ", ".join(map(hex, allowed))
        raise Fault(place, "address", f"an {wired.type} answers only at {options}. Correct or remove it.")


def _check_signal(place: str, wired: Input) -> None:
    if bool(wired.signal_v) == bool(wired.signal_ma):
        raise Fault(place, "signal_v", "give either signal_v, or signal_ma with shunt_ohm.")
    low, high = wired.signal_v or [ma * (wired.shunt_ohm or 0) / 1000 for ma in wired.signal_ma or ()]
    least, most = _VOLTS[wired.type]
    if low < least or high > most:
        key, mend = ("signal_v", "Fit a divider") if wired.signal_v else ("shunt_ohm", "Change the shunt")
        problem = f"the signal is {low:g} to {high:g} V, but an {wired.type} reads {least:g} to {most:g} V."
        raise Fault(place, key, f"{problem} {mend} to bring it within that.")


def _check_sensors(sensors: dict[str, Sensor]) -> None:
    seen: dict[frozenset[str], str] = {}
    for place, sensor in sensors.items():
        check_taps(place, "taps", sensor.taps)
        if sensor.type == "ms5837" and len(sensor.taps) > 1:
            raise Fault(place, "taps", "an ms5837 has one port. Give one tap, and a sensor for each.")
        if (earlier := seen.setdefault(frozenset(sensor.taps), place)) != place:
            raise Fault(place, "taps", f"{earlier} is on the same taps. Correct or remove one.")
    fast = [place for place, sensor in sensors.items() if sensor.type == "adc"]
    if len(fast) > 1:
        raise Fault(fast[1], "type", f'{fast[0]} has the one transducer pin. Use "ads1115" for this one.')


def _check_readouts(stand: Stand, readouts: dict[str, Readout]) -> None:
    meters = [element.name for element in stand.element if isinstance(element, Meter) and not element.taps]
    seen: dict[str, str] = {}
    for place, readout in readouts.items():
        if readout.element not in meters:
            mend = suggest(readout.element, meters) if meters else "Add one, or remove the readout."
            raise Fault(place, "element", f"no indicator or counter has this name. {mend}")
        if (earlier := seen.setdefault(readout.element, place)) != place:
            raise Fault(place, "element", f"{earlier} reads the same meter. Correct or remove one.")
    pulsed = [place for place, readout in readouts.items() if readout.type != "ads1115"]
    if len(pulsed) > _MOST_PULSE_READOUTS:
        raise Fault(pulsed[-1], "type", "there are only two pulse inputs. Remove it, and key its reading in.")


def _check_bus(devices: dict[str, Input]) -> None:
    # Imported here because the plan is built on the loader, which runs these checks.
    from hydrostand_host.stand.plan import complete_input

    muxes = {wired.mux for wired in devices.values()}
    earlier: dict[int, list[tuple[str, Input]]] = {}
    for place, wired in devices.items():
        address = complete_input(wired)["address"]
        if address in muxes:
            raise Fault(place, "address", f"{address:#x} is a multiplexer's too. Give that another address.")
        for other_place, other in earlier.setdefault(address, []):
            together = (wired.mux, wired.channel) == (other.mux, other.channel)
            if together and wired.type == other.type == "ads1115":
                if wired.input == other.input:
                    raise Fault(place, "input", f"{other_place} is on the same input. Choose a free one.")
            elif together or wired.mux is None or other.mux is None:
                mend = "Give each its own mux channel, or another address."
                raise Fault(place, "address", f"{other_place} answers at {address:#x} too. {mend}")
        earlier[address].append((place, wired))
