"""A stand in the form the firmware takes: defaults filled in, every quantity in millionths of its unit."""

import json
import zlib
from typing import Any

from pydantic import BaseModel

from hydrostand_host.element_kinds import ELEMENT_KINDS, element_kind
from hydrostand_host.names import russian_names
from hydrostand_host.sensor_types import SENSOR_TYPES, Connection, sensor_type, usual_k
from hydrostand_host.stand.fields import BaseElement
from hydrostand_host.stand.kinds import meter as meter_kind
from hydrostand_host.stand.load import StandFile
from hydrostand_host.stand.model import LOOP_KEYS, SENSED_LIMITS, Fitting, FlowMeter, I2c, Readout, Sensor, Stand
from hydrostand_host.stand.placing import inputs_in_order, manometer_of, wired_inputs

MILLION = 1_000_000
# These four are copies, which are here only for users' scripts.
DEFAULT_ADDRESSES = {name: entry.default_address for name, entry in SENSOR_TYPES.items() if entry.default_address}
MS5837_OFFSET_PA = SENSOR_TYPES["ms5837"].default_offset_pa
MS5837_RANGE_KPA = list(SENSOR_TYPES["ms5837"].default_range_kpa or ())
MANUAL_CONSTANTS = meter_kind.MANUAL_CONSTANTS

OFFSET_SHARE_OF_SPAN = 0.015
# On the 64-bit unix port, whose objects take about 1.6 times the memory that they take on the ESP32.
HEAP_K = 275  # what a WROOM-32 has
PRESET_HEAP_K = 235  # what a preset may need

_LOOP_CUTOFF_PCT = 2
_COUNTS_A_MILLIVOLT = 8  # of the converter that reads a 4 to 20 mA meter
_WHOLE_NUMBERS = {"address", "mux", "channel", "input", "k"}
_WIRING_KEYS = {"address", "mux", "channel", "input", "shunt_ohm", "signal_ma"}


def _in_millionths(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: item if key in _WHOLE_NUMBERS else _in_millionths(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_in_millionths(item) for item in value]
    return value if isinstance(value, str | bool) else round(value * MILLION)


def _keys_for_board(table: BaseModel) -> dict[str, Any]:
    return table.model_dump(exclude_none=True, exclude={"name_ru", "manometer_kg_m3", "two_heads", "air_leg"})


def complete_input(wired: Sensor | Readout) -> dict[str, Any]:
    """A sensor's or a readout's keys, in the stand file's units, with the defaults of its type."""
    keys, entry = _keys_for_board(wired), sensor_type(wired.type)
    if wired.transfer == "A":
        del keys["transfer"]  # Writing the default down must not cost a stand its calibration.
    if entry.connection is Connection.BY_EYE:
        keys.setdefault("unit", "mm")
    if entry.default_address:
        keys.setdefault("address", entry.default_address)
    if wired.signal_ma and wired.shunt_ohm:
        keys["signal_v"] = [current * wired.shunt_ohm / 1000 for current in wired.signal_ma]
    if entry.default_range_kpa:
        keys.setdefault("range_kpa", list(entry.default_range_kpa))
    if entry.k_address and keys["address"] == entry.k_address:
        keys.setdefault("k", usual_k(keys["range_kpa"]))
    elif entry.default_counts_from:
        keys.setdefault("counts_from", entry.default_counts_from)
    if entry.default_error_pct and "gain_pct" not in wired.model_fields_set:
        keys["gain_pct"] = entry.default_error_pct
    if entry.default_offset_pa is not None:
        keys.setdefault("offset_pa", entry.default_offset_pa)
    elif "range_kpa" in keys:
        low, high = keys["range_kpa"]
        share = entry.default_error_pct / 100 if entry.default_error_pct else OFFSET_SHARE_OF_SPAN
        keys.setdefault("offset_pa", round((high - low) * 1000 * share))
    return keys


def loop_wiring(meter: FlowMeter | None) -> list[int]:
    """A 4 to 20 mA meter's address, input, count at 20 mA and cut-off in µA. Empty for any other meter."""
    if not (meter and meter.type and meter.is_loop):
        return []
    return [
        meter.address or sensor_type(meter.type).default_address or 0,
        meter.input or 0,
        round(20 * (meter.shunt_ohm or 0) * _COUNTS_A_MILLIVOLT),
        round(4000 + 160 * (meter.cutoff_pct or _LOOP_CUTOFF_PCT)),
    ]


def _limits_in_use(stand: Stand) -> list[str]:
    """The accuracy limits that this stand uses.

    The others would waste space in every record. `bow_pct` must always be there, because `formulas.of_stand` looks for
    it.
    """
    needed = {key for element in stand.element for key in element_kind(element.kind).own_limits}
    has_use = {key: key in needed for kind in ELEMENT_KINDS.values() for key in kind.own_limits}
    has_use["wander_pct"] |= any(sensor.movable or sensor.is_keyed for sensor in stand.sensor)
    has_use["friction_pct"] = any(getattr(element, "straight_mm", None) for element in stand.element)
    return [key for key in SENSED_LIMITS if has_use.get(key, True)]


def _recorded_element(stand: Stand, element: BaseElement) -> dict[str, Any]:
    keys = element.default_keys() | _keys_for_board(element)
    if isinstance(element, Fitting) and stand.teaching.velocity != "narrow":
        # An entrance or an exit has one bore, so its ξ always refers to the pipe's velocity.
        chosen = element.bore_mm[0 if stand.teaching.velocity == "upstream" else -1]
        keys |= {"refers_to_wide": True} if chosen > min(element.bore_mm) else {}
    return keys


def _recorded_input(stand: Stand, wired: Sensor | Readout) -> dict[str, Any]:
    keys = {key: value for key, value in complete_input(wired).items() if key not in _WIRING_KEYS}
    if isinstance(wired, Sensor) and (density := manometer_of(stand, wired)) is not None:
        keys["manometer_kg_m3"] = density
    return keys


def recorded_stand(stand: Stand, *, by_hand: bool = False) -> dict[str, Any]:
    """All that the core needs to calculate a run. Every log record holds a copy."""
    elements = [_recorded_element(stand, element) for element in stand.element]
    described = [_recorded_input(stand, each) for each in inputs_in_order(stand)]
    recorded: dict[str, Any] = {
        "name": stand.name,
        "accuracy": _keys_for_board(stand.accuracy)
        | {key: stand.limit(key) for key in _limits_in_use(stand) if not by_hand},
        "elements": elements,
        "sensors": [keys for keys in described if "pulses_per_litre" not in keys],
        "counters": [keys for keys in described if "pulses_per_litre" in keys],
    }
    if stand.flow_meter:
        recorded["flow_meter"] = {k: v for k, v in _keys_for_board(stand.flow_meter).items() if k not in LOOP_KEYS}
    if stand.thermistor:
        recorded["thermistor"] = {"accuracy_c": stand.thermistor.accuracy_c}
        if stand.thermistor.is_digital:
            recorded["thermistor"]["type"] = stand.thermistor.type
    if stand.measure.zero_level_mm is not None:
        recorded["zero_level_mm"] = stand.measure.zero_level_mm
    if stand.measure.heads_read == "in_turn":
        recorded["heads_in_turn"] = True
    if course := stand.teaching.course():
        recorded["course"] = course
    converted: dict[str, Any] = _in_millionths(recorded)
    return converted


def wiring(file: StandFile) -> dict[str, Any]:
    """The rest of what the firmware needs: pins, chips, the language and the stop rule."""
    stand = file.stand
    sampled = [complete_input(wired) for wired in wired_inputs(stand) if wired.connection is not Connection.PULSE_INPUT]
    plan: dict[str, Any] = {
        "language": stand.language,
        "pins": file.pins,
        "display": _keys_for_board(stand.display),
        "measure": _in_millionths(_keys_for_board(stand.measure)),
        "places": [[keys.get(key) for key in ("address", "mux", "channel", "input")] for keys in sampled],
    }
    teaching = stand.teaching.model_dump(exclude_defaults=True, include={"groups", "readings_only", "pin"})
    symbols = {"ξ": stand.teaching.xi_symbol, "λ": stand.teaching.lambda_symbol}
    if changed := {usual: own for usual, own in symbols.items() if own != usual}:
        teaching["symbols"] = changed
    optional = {
        "names_ru": russian_names(stand),
        "teaching": teaching | ({"pin": int(teaching["pin"])} if "pin" in teaching else {}),
        "i2c_khz": stand.i2c != I2c() and [stand.i2c.sensors_khz, stand.i2c.display_khz],
        "clock": stand.clock and stand.clock.type,
        "loop": loop_wiring(stand.flow_meter),
    }
    plan |= {key: value for key, value in optional.items() if value}
    if stand.thermistor and stand.thermistor.is_digital:
        plan["thermistor"] = _in_millionths(stand.thermistor.model_dump(include={"type", "accuracy_c"}))
    elif stand.thermistor:
        keys = stand.thermistor.model_dump(exclude_none=True, exclude={"type"})
        if "steinhart_hart" in keys:  # millionths are too coarse for these
            keys["steinhart_hart"] = [coefficient * MILLION**2 for coefficient in keys["steinhart_hart"]]
        plan["thermistor"] = _in_millionths(keys)
    # A calibration is kept under the fingerprint of its hardware, so another stand file never inherits it.
    meter = stand.flow_meter and [stand.flow_meter.type, float(stand.flow_meter.pulses_per_litre)]
    if meter and "loop" in plan:
        meter += plan["loop"][:3]
    taps = [{k: v for k, v in _in_millionths(keys).items() if k not in ("offset_pa", "gain_pct")} for keys in sampled]
    thermistor = {k: v for k, v in plan.get("thermistor", {}).items() if k != "accuracy_c"}
    plan["fingerprints"] = {
        "zero": _fingerprint([taps, plan["measure"].get("zero_level_mm")]),
        "gain": _fingerprint(taps),
        "meter": _fingerprint(meter),
        "thermistor": _fingerprint(thermistor),
    }
    return plan


def heap_kilobytes(stand: Stand) -> int:
    """The virtual stand's heap size. It is the same for every stand."""
    return HEAP_K


def _fingerprint(hardware: Any) -> str:
    return f"{zlib.crc32(json.dumps(hardware, sort_keys=True).encode()):08x}"
