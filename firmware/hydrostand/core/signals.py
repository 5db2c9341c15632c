"""Which sensors an element reads. A signal is one tap, a drop between two, or one drop less another."""

from hydrostand import const
from hydrostand.core.flags import Unavailable

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from hydrostand.core.shapes import Element, Sensor, Terms


def signals_of(element: "Element") -> list[list[str]]:
    """The element's coefficient is calculated from the last signal in the list."""
    if "control_taps" in element:
        return [element["taps"], element["control_taps"], element["taps"] + element["control_taps"]]
    return [element["taps"]] if "taps" in element else []


def signal_name(taps: "Sequence[str]") -> str:
    return "\t".join(taps)


def sensor_name(sensor: "Sensor") -> str:
    return sensor.get("element") or "-".join(sensor["taps"])


def is_gauge(sensor: "Sensor") -> bool:
    return len(sensor.get("taps", ())) == 1


def is_keyed(sensor: "Sensor") -> bool:
    """It is a piezometer or a dial, which the student reads by eye."""
    return "unit" in sensor


def is_fixed(sensor: "Sensor") -> bool:
    """It stays on its taps, and the board reads it. The stand lists the movable sensor once for each of its places."""
    return not ("movable" in sensor or is_keyed(sensor))


def sensor_on(sensors: "list[Sensor]", taps: list[str]) -> "int | None":
    for index in range(len(sensors)):  # enumerate would allocate a tuple for each sensor
        if sensors[index].get("taps") == taps:
            return index
    return None


def sensors_of(sensors: "list[Sensor]", elements: "list[Element]") -> list[int]:
    """The indexes of the sensors that the elements read, in the order of the elements."""
    found: list[int] = []
    for taps in [taps for element in elements for taps in signals_of(element)]:
        found += [index for index, _ in terms_of(sensors, taps) if index not in found]
    return found


def terms_of(sensors: "list[Sensor]", taps: list[str], sign: int = 1) -> "Terms":
    """The signal as a sum: each term is a sensor's index and its weight."""
    if len(taps) == 4:
        # A tap that both drops share is one term, because its errors do not average out.
        weights = dict(terms_of(sensors, taps[:2]))
        for sensor, weight in terms_of(sensors, taps[2:]):
            weights[sensor] = weights.get(sensor, 0) - weight
        return sorted(weights.items())
    index = sensor_on(sensors, taps)
    if index is not None:
        return [(index, sign)]
    if len(taps) == 1:
        raise Unavailable("missing_reading")
    up, down = taps
    index = sensor_on(sensors, [down, up])
    if index is not None:
        return [(index, -sign)]
    return terms_of(sensors, [up], sign) + terms_of(sensors, [down], -sign)
