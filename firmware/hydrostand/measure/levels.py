"""What the readings of standing water give: the zero, the gains, and the closing check."""

from hydrostand import const
from hydrostand.core import PER_MM_OF_WATER
from hydrostand.core.fixed import isqrt
from hydrostand.core.signals import is_gauge
from hydrostand.core.value import MILLION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Levels = list[list[int] | None]  # for each sensor, a reading and its standard uncertainty

_LEAST_STEP = const(100_000)  # hundredths of a pascal: 10 cm of water between the two levels
_DRIFT_FLOOR = const(300)


class Refused(Exception):
    """The arguments are the reason's text and, where one is to blame, a sensor's index."""


def _median(values: list[int]) -> int:
    values = sorted(values)
    return (values[len(values) // 2] + values[(len(values) - 1) // 2]) // 2 if values else 0


def check_even(stand: "dict[str, Any]", levels: "Levels", known_mm: "int | None") -> None:
    """Still water gives every tap one level. This also catches a flow that no meter reports."""
    sensors = stand["sensors"]
    common = _median([level[0] for level, sensor in zip(levels, sensors) if level and is_gauge(sensor)])
    for index, (level, sensor) in enumerate(zip(levels, sensors)):
        if level:
            expected, sides = 0, 1
            if is_gauge(sensor):
                expected, sides = (common, 2) if known_mm is None else (known_mm * PER_MM_OF_WATER // MILLION, 1)
            limit = sensor["offset_pa"] // 10_000 + abs(expected) * sensor["gain_pct"] // (100 * MILLION)
            if abs(level[0] - expected) > sides * limit * 5 // 4 + 6 * level[1]:
                raise Refused("uneven" if known_mm is None else "wrong_level", index)


def matched_gains(sensors: "list[dict[str, Any]]", first: "Levels", second: "Levels") -> "Levels":
    """Factors, in millionths, that make every gauge sensor show the same step between two levels."""
    steps = {}
    for index, (sensor, a, b) in enumerate(zip(sensors, first, second)):
        if a and b and is_gauge(sensor):
            steps[index] = (abs(b[0] - a[0]), isqrt(a[1] ** 2 + b[1] ** 2))
    if len(steps) < 2:
        raise Refused("no_sensors")
    usual = _median([step for step, _ in steps.values()])
    if usual < _LEAST_STEP:
        raise Refused("small_step")
    mean = sum(step for step, _ in steps.values()) // len(steps)
    gains: Levels = [None] * len(sensors)
    for index, (step, scatter) in steps.items():
        if abs(step - usual) > min(usual * sensors[index]["gain_pct"] * 3 // (100 * MILLION) + 6 * scatter, usual // 2):
            raise Refused("odd_gain", index)
        gains[index] = [mean * MILLION // step, scatter * MILLION // step]
    return gains


def zero_drift(
    stand: "dict[str, Any]", zeros: "Levels", gains: "Levels | None", levels: "Levels"
) -> "tuple[Levels, list[int]]":
    """How far each zero has moved, and the sensors for which that is beyond doubt."""
    sensors = stand["sensors"]
    moves: Levels = []
    for index, (zero, level) in enumerate(zip(zeros, levels)):
        moves.append(None)
        if zero and level:
            gain = (gains and gains[index]) or [MILLION, sensors[index]["gain_pct"] // 170]
            move = (level[0] - zero[0]) * gain[0] // MILLION
            moves[index] = [move, isqrt(zero[1] ** 2 + level[1] ** 2 + (move * gain[1] // MILLION) ** 2)]
    # The still level itself may differ from the morning's, unless the stand fixes it.
    free = [move for move, sensor in zip(moves, sensors) if move and is_gauge(sensor) and "zero_level_mm" not in stand]
    common = _median([move[0] for move in free])
    for gauge in free:
        gauge[0] -= common
    floor = _DRIFT_FLOOR
    if "zero_level_mm" in stand:
        floor += stand["accuracy"]["head_mm"] * 2 * PER_MM_OF_WATER // MILLION
    return moves, [index for index, move in enumerate(moves) if move and abs(move[0]) > 3 * move[1] + floor]
