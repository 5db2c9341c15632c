"""Calculates the zero, the gains and the closing check from readings in still water."""

from hydrostand import const
from hydrostand.core import MILLION, PER_MM_OF_WATER
from hydrostand.core.drift import allowed_drift
from hydrostand.core.fixed import isqrt
from hydrostand.core.signals import is_gauge, sensors_of, terms_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Gains, Level, Levels, Sensor, Stand


_LEAST_STEP = const(100_000)  # hundredths of a pascal: 10 cm of water between the two levels
_DRIFT_FLOOR = const(300)
_JUMP_FLOOR = const(1000)  # A smaller jump is left for the closing check to judge.
_LEAST_FALL = const(800)
_MANY_TAPS = const(8)  # With this many taps, the heads do not fall in order by chance.


class Refused(Exception):
    """The arguments are the reason's text and the indexes of the sensors that are to blame, if any."""


def median(values: list[int]) -> int:
    values = sorted(values)
    return (values[len(values) // 2] + values[(len(values) - 1) // 2]) // 2 if values else 0


def _gauges_median(sensors: "list[Sensor]", levels: "Levels") -> int:
    """The median level of the gauge sensors. If their accuracies differ, only the most accurate ones count."""
    known = [(level, sensor["offset_pa"]) for level, sensor in zip(levels, sensors) if level and is_gauge(sensor)]
    finest = min([limit for _, limit in known] or [0])
    return median([value for (value, _), limit in known if limit <= 2 * finest])


def check_even(stand: "Stand", levels: "Levels", known_mm: "int | None") -> None:
    """Still water gives every tap one level. This also catches a flow that no meter reports."""
    sensors = stand["sensors"]
    common = _gauges_median(sensors, levels)
    for index, (level, sensor) in enumerate(zip(levels, sensors)):
        if level:
            reading, scatter = level
            expected, sides = 0, 1
            if is_gauge(sensor):
                expected, sides = (common, 2) if known_mm is None else (known_mm * PER_MM_OF_WATER // MILLION, 1)
            limit = sensor["offset_pa"] // 10_000 + abs(expected) * sensor["gain_pct"] // (100 * MILLION)
            if abs(reading - expected) > sides * limit * 5 // 4 + 3 * scatter:
                raise Refused("uneven" if known_mm is None else "wrong_level", index)


def _change(before: "Level", after: "Level") -> "Level":
    (old, old_scatter), (new, new_scatter) = before, after
    return new - old, isqrt(old_scatter**2 + new_scatter**2)


def matched_gains(sensors: "list[Sensor]", first: "Levels", second: "Levels") -> "Gains":
    """Factors, in millionths, that make every gauge sensor show the same step between two levels."""
    steps, middles = {}, {}
    for index, (sensor, before, after) in enumerate(zip(sensors, first, second)):
        if before and after and is_gauge(sensor):
            step, scatter = _change(before, after)
            steps[index] = (abs(step), scatter)
            middles[index] = (before[0] + step // 2) // 100
    if len(steps) < 2:
        raise Refused("no_sensors")
    usual = median([step for step, _ in steps.values()])
    if usual < _LEAST_STEP:
        raise Refused("small_step")
    mean = sum(step for step, _ in steps.values()) // len(steps)
    gains: Gains = [None] * len(sensors)
    for index, (step, scatter) in steps.items():
        if abs(step - usual) > min(usual * sensors[index]["gain_pct"] * 3 // (100 * MILLION) + 6 * scatter, usual // 2):
            raise Refused("odd_gain", index)
        gains[index] = (mean * MILLION // step, scatter * MILLION // step, middles[index])
    return gains


def zero_drift(
    stand: "Stand", zeros: "Levels", gains: "Gains | None", levels: "Levels", age_s: int, warmed_mk: int = 0
) -> "tuple[Levels, list[int]]":
    """How far each zero has moved, and the sensors that moved more than both their noise and U allow."""
    moves = _moves(stand, zeros, gains, levels)
    drifted = _beyond(stand, moves, _DRIFT_FLOOR, allowed_drift(stand["accuracy"], age_s, warmed_mk) // MILLION)
    if _heads_fall(stand, moves, drifted):
        raise Refused("heads_fall")
    return moves, drifted


def jumped(
    stand: "Stand", zeros: "Levels", gains: "Gains | None", levels: "Levels", age_s: int, warmed_mk: int
) -> list[int]:
    """The sensors whose new zero is too far from their last one."""
    moves, _ = zero_drift(stand, zeros, gains, levels, age_s, warmed_mk)
    return _beyond(stand, moves, _JUMP_FLOOR, allowed_drift(stand["accuracy"], age_s, warmed_mk) // MILLION)


def _moves(stand: "Stand", zeros: "Levels", gains: "Gains | None", levels: "Levels") -> "Levels":
    sensors = stand["sensors"]
    moves: Levels = []
    for index, (zero, level) in enumerate(zip(zeros, levels)):
        moves.append(None)
        if zero and level:
            factor, factor_scatter = ((gains and gains[index]) or (MILLION, sensors[index]["gain_pct"] // 170))[:2]
            change, scatter = _change(zero, level)
            change = change * factor // MILLION
            moves[index] = (change, isqrt(scatter**2 + (change * factor_scatter // MILLION) ** 2))
    # The still level itself may have changed since the zero, unless the stand file gives it.
    common = 0 if "zero_level_mm" in stand else _gauges_median(sensors, moves)
    bent = abs(common) * stand["accuracy"].get("bow_pct", 0) // (50 * MILLION)  # Each sensor has its own non-linearity.
    return [
        (move[0] - common, isqrt(move[1] ** 2 + bent**2)) if move and is_gauge(sensor) else move
        for move, sensor in zip(moves, sensors)
    ]


def _beyond(stand: "Stand", moves: "Levels", floor: int, allowed: int) -> list[int]:
    """The sensors that moved too far. However old a zero is, a good sensor stays within half of its stated offset."""
    if "zero_level_mm" in stand:
        floor += stand["accuracy"]["head_mm"] * 2 * PER_MM_OF_WATER // MILLION
    return [
        index
        for index, (move, sensor) in enumerate(zip(moves, stand["sensors"]))
        if move and abs(move[0]) > 3 * move[1] + floor + min(allowed, sensor["offset_pa"] // 20_000)
    ]


def _heads_fall(stand: "Stand", moves: "Levels", drifted: list[int]) -> bool:
    """Whether the heads fall along the line. This shows a flow that is too slow to turn the meter."""
    sensors, elements = stand["sensors"], [each for each in stand["elements"] if len(each.get("taps", ())) == 2]
    heads = [move[0] for index in sensors_of(sensors, elements) if (move := moves[index]) and is_gauge(sensors[index])]
    falling = sum(head > later for place, head in enumerate(heads) for later in heads[place + 1 :])
    pairs = len(heads) * (len(heads) - 1) // 2
    for element in elements:
        index, sign = terms_of(sensors, element["taps"])[0]
        if (move := moves[index]) and not is_gauge(sensors[index]):
            falling, pairs = falling + (sign * move[0] > 0), pairs + 1
    if len(drifted) > 1:
        return 100 * falling >= 75 * pairs > 0
    return 100 * falling >= 90 * pairs and len(heads) >= _MANY_TAPS and heads[0] - heads[-1] > _LEAST_FALL
