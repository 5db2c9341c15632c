"""Checks of sensors, readouts and their places on the I2C bus."""

from collections.abc import Iterable

from hydrostand_host.element_kinds import element_kind
from hydrostand_host.sensor_types import Connection, sensor_type, types_for, usual_k
from hydrostand_host.stand.check_elements import check_taps, tap_groups
from hydrostand_host.stand.check_unfixed import check_unfixed
from hydrostand_host.stand.faults import Fault, check_rising, place_of
from hydrostand_host.stand.model import LOOP_KEYS, FlowMeter, Meter, Readout, Sensor, Stand, Wired
from hydrostand_host.stand.placing import placed_sensors
from hydrostand_host.user_text import quote, suggest

_MOST_PULSE_READOUTS = 2
_SHUNT_OHM = (50, 150)  # With more, an alarm of 22 mA would be above the converter's supply.
_MOST_COUNTS, _FEWEST_COUNTS = 1 << 23, 1 << 16  # for the range of a chip that has `k`

Input = Sensor | Readout


def check_inputs(stand: Stand) -> None:
    sensors = {place_of("sensor", index, sensor.taps): sensor for index, sensor in enumerate(stand.sensor)}
    readouts = {place_of("readout", index, entry.element): entry for index, entry in enumerate(stand.readout)}
    inputs: dict[str, Input] = {**sensors, **readouts}
    for place, wired in inputs.items():
        _check_keys(place, wired)
        if limits := sensor_type(wired.type).signal_limits_v:
            _check_signal(place, wired, *limits)
    check_unfixed(stand, sensors)
    _check_sensors(sensors)
    _check_readouts(stand, readouts)
    _check_bus({place: wired for place, wired in inputs.items() if wired.connection is Connection.BUS})
    if (probe := stand.thermistor) and probe.is_digital:
        for key in sorted(probe.model_fields_set - {"type", "accuracy_c"}):
            raise Fault(
                "[thermistor]", key, f'type "{probe.type}" does not use this key. Remove it, or change the type.'
            )
    if stand.flow_meter:
        check_rising("[flow_meter]", "range_l_min", stand.flow_meter.range_l_min)
        _check_loop(stand.flow_meter, inputs)
    elif stand.measure.stop == "volume":
        raise Fault("[measure]", "stop", '"volume" needs a [flow_meter]. Add one, or use "auto" or "time".')


def check_complete(stand: Stand) -> None:
    """A board must be able to measure every element."""
    covered = {frozenset(sensor.taps) for sensor in placed_sensors(stand)}
    fast = [sensor.taps for sensor in stand.sensor if sensor.connection is Connection.ANALOGUE_PIN]
    for index, element in enumerate(stand.element):
        place = place_of("element", index, element.name)
        if element_kind(element.kind).records_surge and element.taps not in fast:
            types = [name for name, entry in types_for("sensor").items() if entry.connection is Connection.ANALOGUE_PIN]
            raise Fault(place, "taps", f"a surge needs a fast sensor. Add a [[sensor]] of type {_one_of(types)} on it.")
        element.check_for_board(place)
        for key, taps in tap_groups(element).items():
            unread = [tap for tap in taps if frozenset([tap]) not in covered]
            if unread and frozenset(taps) not in covered:
                pair = ", or a differential one on both taps" if len(taps) > 1 else ""
                fix = f"Add a [[sensor]] with taps = [{quote(unread[0])}]{pair}."
                raise Fault(place, key, f"no sensor reads {quote(unread[0])}. {fix}")
    if stand.flow_meter and not stand.flow_meter.type:
        raise Fault(
            "[flow_meter]", "type", f"a board needs this key. Add type = {_meter_types(Connection.PULSE_INPUT)}."
        )


def _one_of(names: Iterable[str]) -> str:
    return " or ".join(map(quote, names))


def _meter_types(connection: Connection) -> str:
    return _one_of(name for name, entry in types_for("flow_meter").items() if entry.connection is connection)


def _check_loop(meter: FlowMeter, inputs: dict[str, Input]) -> None:
    place = "[flow_meter]"
    if not (meter.type and meter.is_loop):
        for key in LOOP_KEYS:
            if getattr(meter, key) is not None:
                fix = f"Remove it, or write type = {_meter_types(Connection.BUS)}."
                raise Fault(place, key, f"only a 4 to 20 mA meter uses this key. {fix}")
        return
    for key in ("input", "shunt_ohm", "range_l_min"):
        if getattr(meter, key) is None:
            raise Fault(place, key, f"a 4 to 20 mA meter needs this key. Add a line {key} = …")
    if meter.range_l_min and (meter.range_l_min[0] or meter.range_l_min[1] < 0.5):
        fix = (
            "Set the meter to give 4 mA at no flow, and write the range like [0, 50]. "
            "The second number must be at least 0.5."
        )
        raise Fault(place, "range_l_min", f"this key gives the flows at 4 mA and at 20 mA. {fix}")
    least, most = _SHUNT_OHM
    if meter.shunt_ohm and not least <= meter.shunt_ohm <= most:
        raise Fault(
            place, "shunt_ohm", f"{meter.shunt_ohm:g} Ω does not suit the input. Use a shunt of {least} to {most} Ω."
        )
    entry = sensor_type(meter.type)
    address, options = meter.address or entry.default_address, ", ".join(map(hex, entry.allowed_addresses))
    if address not in entry.allowed_addresses:
        raise Fault(place, "address", f"an {meter.type} answers only at {options}. Correct or remove it.")
    for other_place, other in inputs.items():
        if address == (other.address or sensor_type(other.type).default_address):
            fix = f"The meter needs an {entry.label} of its own: give it a free address of {options}."
            raise Fault(place, "address", f"{other_place} answers at {address:#x} too. {fix}")


def _check_keys(place: str, wired: Input) -> None:
    entry = sensor_type(wired.type)
    span = "range_kpa" if isinstance(wired, Sensor) else "range_l_s"
    for key in (*Wired.model_fields, "pulses_per_litre", span):
        role, given = "range" if key == span else key, getattr(wired, key, None) is not None
        if role in entry.needed_keys and not given:
            raise Fault(place, key, f'type "{wired.type}" needs this key. Add a line {key} = …')
        if given and role not in entry.needed_keys + entry.optional_keys:
            raise Fault(place, key, f'type "{wired.type}" does not use this key. Remove it, or change the type.')
    for key in (span, "signal_v", "signal_ma"):
        check_rising(place, key, getattr(wired, key))
    for one, other in (("mux", "channel"), ("signal_ma", "shunt_ohm")):
        if (getattr(wired, one) is None) != (getattr(wired, other) is None):
            raise Fault(place, one, f"{one} and {other} go together. Give both or neither.")
    allowed = entry.allowed_addresses
    if allowed and wired.address not in (None, *allowed):
        options = ", ".join(map(hex, allowed))
        raise Fault(place, "address", f"an {wired.type} answers only at {options}. Correct or remove it.")


def _check_signal(place: str, wired: Input, least: float, most: float) -> None:
    if bool(wired.signal_v) == bool(wired.signal_ma):
        raise Fault(place, "signal_v", "give either signal_v, or signal_ma with shunt_ohm.")
    low, high = wired.signal_v or [ma * (wired.shunt_ohm or 0) / 1000 for ma in wired.signal_ma or ()]
    if low < least or high > most:
        key, fix = ("signal_v", "Fit a divider") if wired.signal_v else ("shunt_ohm", "Change the shunt")
        problem = f"the signal is {low:g} to {high:g} V, but an {wired.type} reads {least:g} to {most:g} V."
        raise Fault(place, key, f"{problem} {fix} to bring the signal into that range.")


def _check_scale(place: str, sensor: Sensor) -> None:
    """A chip with two protocols has `k` in one, and `counts_from` in the other."""
    entry = sensor_type(sensor.type)
    if not (entry.k_address and sensor.range_kpa):
        return
    address, (low, high) = sensor.address or entry.default_address, sensor.range_kpa
    has_k = address == entry.k_address
    foreign_key = "counts_from" if has_k else "k"
    if getattr(sensor, foreign_key):
        raise Fault(
            place, foreign_key, f"the chip at {address:#x} does not use this key. Remove it, or correct the address."
        )
    if not low <= 0 <= high:
        raise Fault(place, "range_kpa", "the range of this chip must include 0. Copy it from the part's order code.")
    if not has_k:
        return
    usual = usual_k(sensor.range_kpa)
    if not (k := sensor.k or usual):
        raise Fault(
            place, "k", "the maker's table has no k for such a large range. Add a line k = … from the datasheet."
        )
    if max(-low, high) * 1000 * k > _MOST_COUNTS or (high - low) * 1000 * k < _FEWEST_COUNTS:
        fix = f"Remove k to use the maker's {usual}" if usual and usual != k else "Check it in the datasheet"
        problem = f"{k} counts for each pascal do not suit {low:g} to {high:g} kPa."
        raise Fault(place, "k", f"{problem} {fix}, or correct range_kpa.")


def _check_sensors(sensors: dict[str, Sensor]) -> None:
    seen: dict[frozenset[str], str] = {}
    for place, sensor in sensors.items():
        check_taps(place, "taps", sensor.taps)
        _check_scale(place, sensor)
        if len(sensor.taps) > sensor_type(sensor.type).ports:
            raise Fault(
                place,
                "taps",
                f"an {sensor.type} has one port. Give it one tap, and add another sensor for the other tap.",
            )
        if (earlier := seen.setdefault(frozenset(sensor.taps), place)) != place:
            raise Fault(place, "taps", f"{earlier} is on the same taps. Correct or remove one.")
    fast = [place for place, sensor in sensors.items() if sensor.connection is Connection.ANALOGUE_PIN]
    if len(fast) > 1:
        converters = [
            name
            for name, entry in types_for("sensor").items()
            if entry.connection is Connection.BUS and entry.signal_limits_v
        ]
        raise Fault(
            fast[1], "type", f"{fast[0]} already uses the only transducer pin. Use {_one_of(converters)} for this one."
        )


def _check_readouts(stand: Stand, readouts: dict[str, Readout]) -> None:
    meters = [element.name for element in stand.element if isinstance(element, Meter) and not element.taps]
    seen: dict[str, str] = {}
    for place, readout in readouts.items():
        if readout.element not in meters:
            fix = suggest(readout.element, meters) if meters else "Add one, or remove the readout."
            raise Fault(place, "element", f"no indicator or counter has this name. {fix}")
        if (earlier := seen.setdefault(readout.element, place)) != place:
            raise Fault(place, "element", f"{earlier} reads the same meter. Correct or remove one.")
    pulsed = [place for place, readout in readouts.items() if readout.connection is Connection.PULSE_INPUT]
    if len(pulsed) > _MOST_PULSE_READOUTS:
        raise Fault(
            pulsed[-1],
            "type",
            "there are only two pulse inputs. Remove this readout, and enter the meter's reading with the buttons.",
        )


def _check_bus(devices: dict[str, Input]) -> None:
    # Imported here to avoid a cycle: plan.py imports load.py, which imports this module.
    from hydrostand_host.stand.plan import complete_input

    muxes = {wired.mux for wired in devices.values()}
    earlier: dict[int, list[tuple[str, Input]]] = {}
    for place, wired in devices.items():
        address = complete_input(wired)["address"]
        if address in muxes:
            raise Fault(
                place,
                "address",
                f"{address:#x} is also the address of a multiplexer. Give the multiplexer another address.",
            )
        for other_place, other in earlier.setdefault(address, []):
            same_branch = (wired.mux, wired.channel) == (other.mux, other.channel)
            if same_branch and wired.type == other.type and sensor_type(wired.type).has_several_inputs:
                if wired.input == other.input:
                    raise Fault(place, "input", f"{other_place} is on the same input. Choose a free one.")
            elif same_branch or wired.mux is None or other.mux is None:
                fix = "Give each its own mux channel, or another address."
                raise Fault(place, "address", f"{other_place} answers at {address:#x} too. {fix}")
        earlier[address].append((place, wired))
