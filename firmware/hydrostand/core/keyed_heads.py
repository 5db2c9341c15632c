"""Heads that were read by eye and keyed in.

A reading is stored like a sensor's, in nominal hundredths of a pascal. It is a whole number of the unit's steps.
"""

from hydrostand import const
from hydrostand.core import PER_MM_OF_WATER
from hydrostand.core.flags import Unavailable
from hydrostand.core.signals import is_gauge, is_keyed, sensor_name
from hydrostand.core.value import MILLION, Value, ratio, stated, stated_mm
from hydrostand.core.water import TWO_G

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.readings import Readings
    from hydrostand.core.shapes import Measured, Sensor, Stand

    KeyedTerms = list[tuple[Sensor, int, int]]  # a sensor, its weight and its reading

# For each unit: the hundredths of a pascal in a step of the last digit, and the number of decimal places.
UNITS = {"mm": (PER_MM_OF_WATER, 0), "kPa": (10_000, 1), "bar": (100_000, 2)}

_SUPPLY_WANDER_MM = const(5)


def head_of(sensor: "Sensor", reading: int, readings: "Readings") -> Value:
    name, (step, _) = sensor_name(sensor), UNITS[sensor["unit"]]
    if sensor["unit"] != "mm":
        pressure = ratio(reading, 100).within_pct("gain:" + name, stated(sensor["gain_pct"]))
        pressure = pressure.within("zero:" + name, stated(sensor["offset_pa"]))
        return pressure.within("head:" + name, ratio(step, 200)) // readings.water.weight
    limit = stated_mm(readings.accuracy["head_mm"])
    head = ratio(reading // step, 1000).within("head:" + name, limit)
    if not is_gauge(sensor):  # A U-tube has two levels to read.
        head = head.within("head:-" + name, limit)
    if "manometer_kg_m3" in sensor:
        heavier = stated(sensor["manometer_kg_m3"]) * TWO_G // (readings.water.weight * 2) - 1
        head *= heavier if heavier > 0 else -heavier
    return head


def drop_of(terms: "KeyedTerms", stand: "Stand", measured: "Measured", readings: "Readings", still: Value) -> Value:
    """The keyed part of a drop. `still` is the head at which the sensors were zeroed.

    The tubes were read at one moment, when the flow was a little off its mean. A loss goes as the square of the flow.
    """
    drop, gauges, calibration = ratio(0), 0, measured["calibration"]
    for sensor, weight, reading in terms:
        drop += head_of(sensor, reading, readings) * weight
        gauges += weight * is_gauge(sensor)
    if gauges and not ("zero" in calibration and ("still" in calibration or "zero_level_mm" in stand)):
        raise Unavailable("not_zeroed")  # Only the zero ties a sensor to the scale of the piezometers.
    lost = drop.raw - gauges * still.raw
    drop = drop.within("wander", Value(2 * lost * stand["accuracy"]["wander_pct"] // (100 * MILLION)))
    if gauges:  # The wander of the supply cancels between two piezometers, but not against a sensor's mean.
        drop = drop.within("wander:supply", ratio(gauges * _SUPPLY_WANDER_MM, 1000))
    return _with_own_wander(drop, terms, stand, measured) if "heads_in_turn" in stand else drop


def _with_own_wander(drop: Value, terms: "KeyedTerms", stand: "Stand", measured: "Measured") -> Value:
    """Adds uncertainty for tubes that were read one after another.

    The supply and the flow may have changed between the readings. The effect of the flow grows with the loss from the
    highest head to that tube.
    """
    means = zip(stand["sensors"], measured["sensors"])
    highest = max([mean or 0 for sensor, (mean, _, _) in means if is_keyed(sensor) and is_gauge(sensor)] + [0])
    for sensor, weight, reading in terms:
        if is_gauge(sensor):
            name, lost_mm = sensor_name(sensor), (highest - reading) // PER_MM_OF_WATER
            by_flow = 2 * weight * lost_mm * stand["accuracy"]["wander_pct"] // 100
            drop = drop.within("head:flow " + name, stated_mm(by_flow))
            drop = drop.within("head:supply " + name, ratio(weight * _SUPPLY_WANDER_MM, 1000))
    return drop
