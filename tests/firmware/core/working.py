"""Runs a case from drawing.py through the core. It runs on MicroPython too."""

from binascii import crc32

from hydrostand.core.digits import with_uncertainty
from hydrostand.core.readings import Readings
from hydrostand.core.result import reduce
from hydrostand.core.sensors import SensorReadings
from hydrostand.core.thermistor import millicelsius
from hydrostand.core.value import ratio
from hydrostand.storage import cbor, packing

PER_UNIT = 10**15


def _value(name, reading):
    return reading and ratio(reading[0], PER_UNIT).within(name, ratio(reading[1], PER_UNIT))


def readings_of(case):
    if "measured" in case:
        return SensorReadings(case["stand"], case["measured"], case.get("trace"))
    readings = Readings(case["accuracy"], _value("flow", case["flow"]), _value("temperature", case["T"]))
    readings.time = _value("time", case.get("time"))
    readings.heads = {tuple(taps.split("-")): _value(taps, head) for taps, head in case["heads"].items()}
    readings.keyed = {name: _value(name, reading) for name, reading in case["keyed"].items()}
    if "series" in case:
        readings.series = lambda: [(ratio(ms, 1000), _value("scale", level)) for ms, level in case["series"]]
    return readings


def worked(case):
    return reduce(case["element"], readings_of(case))


def _digits(case):
    if "microvolts" in case:
        return millicelsius(case["thermistor"], case["microvolts"])
    result = worked(case)
    keys = sorted(result.values)
    values = [result.values[key] for key in keys]
    packed = packing.pack(values)
    return (
        [(value.raw, value.expanded(), with_uncertainty(value.raw, value.expanded())) for value in values],
        result.flags,
        result.labels,
        packing.unpack(keys, packed),
        cbor.decode(bytes(cbor.encode([packed, case.get("measured")]))),
    )


def main(cases):
    # Hashed, because MicroPython's heap would not hold every digit of every case.
    return [crc32(_text(_digits(case)).encode()) for case in cases]


def _text(item):
    if isinstance(item, dict):
        item = sorted(item.items())
    if isinstance(item, bytes):
        item = list(item)
    return "(" + " ".join(_text(member) for member in item) + ")" if isinstance(item, (list, tuple)) else str(item)
