"""Checks of movable and keyed sensors."""

from hydrostand_host.sensor_types import Connection, sensor_type
from hydrostand_host.stand.faults import Fault
from hydrostand_host.stand.model import MOST_SENSORS, Sensor, Stand
from hydrostand_host.stand.placing import manometer_of, placed_sensors, places_of_movable


def check_unfixed(stand: Stand, sensors: dict[str, Sensor]) -> None:
    """`sensors` are by their places in the file."""
    movable = [place for place, sensor in sensors.items() if sensor.movable]
    if len(movable) > 1:
        raise Fault(
            movable[1],
            "movable",
            f"{movable[0]} is movable too. Only one sensor can be movable. Give the other one fixed taps.",
        )
    for place, sensor in sensors.items():
        _check_movable(stand, place, sensor) if sensor.movable else _check_not_movable(place, sensor)
        _check_unit(place, sensor)
    first_unit = None
    for place, sensor in sensors.items():
        if sensor.is_keyed and len(sensor.taps) != 2 and not sensor.differential:
            unit = sensor.unit or "mm"
            first_unit = first_unit or unit
            if unit != first_unit:
                problem = (
                    f"an earlier keyed gauge is in {first_unit}, and all gauges with one tap must use the same unit."
                )
                raise Fault(place, "unit", f"{problem} Use one unit, or give this gauge two taps.")
            for placed in placed_sensors(stand):
                if placed.taps in ([sensor.taps] if sensor.taps else places_of_movable(stand, sensor)):
                    _check_no_manometer(stand, place, placed)


def _check_not_movable(place: str, sensor: Sensor) -> None:
    if not sensor.taps:
        raise Fault(place, "taps", "it is missing. Add a line taps = …, or movable = true for a sensor that is moved.")
    if sensor.differential is not None:
        raise Fault(
            place,
            "differential",
            "only a movable sensor uses this key. Remove it: a fixed sensor with two taps is differential.",
        )


def _check_movable(stand: Stand, place: str, sensor: Sensor) -> None:
    if sensor.taps:
        raise Fault(
            place, "taps", "a movable sensor is moved to every tap that no other sensor reads. Remove this key."
        )
    if sensor.connection is Connection.ANALOGUE_PIN:
        raise Fault(place, "type", "the board's own ADC is too coarse for a movable sensor. Use one on the I2C bus.")
    if sensor.differential and sensor_type(sensor.type).ports < 2:
        raise Fault(place, "differential", f"an {sensor.type} has one port. Remove this key, or change the type.")
    if not places_of_movable(stand, sensor):
        raise Fault(
            place,
            "movable",
            "other sensors already read every tap that this one could read. Remove this sensor, or some of the others.",
        )
    if (count := len(placed_sensors(stand))) > MOST_SENSORS:
        problem = (
            f"with every position of this sensor, the stand has {count} pressure readings. The limit is {MOST_SENSORS}."
        )
        raise Fault(place, "movable", f"{problem} Divide the elements between two stand files.")


def _check_unit(place: str, sensor: Sensor) -> None:
    if sensor.unit and not sensor.is_keyed:
        raise Fault(place, "unit", "only a sensor that is read by eye uses this key. Remove it, or change the type.")
    if sensor.unit not in (None, "mm") and not sensor.range_kpa:
        raise Fault(place, "range_kpa", "the error of a dial gauge depends on its range. Add a line range_kpa = …")


def _check_no_manometer(stand: Stand, place: str, placed: Sensor) -> None:
    if manometer_of(stand, placed) is not None:
        problem = f'the element on "{placed.taps[0]}" has manometer_kg_m3, so it is read on a U-tube.'
        raise Fault(place, "taps", f"{problem} Give it one keyed sensor with both its taps.")
