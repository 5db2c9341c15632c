"""What can be wrong with a result. A flag's place in FLAGS is its bit in the log: only append."""

FLAGS = (
    "sensor_failed",
    "tap_out_of_range",
    "no_flow",
    "missing_reading",
    "out_of_range",
    "no_temperature",
    "negative_loss",
    "below_resolution",
    "unsteady_flow",
    "air_suspected",
    "sensor_gaps",
    "meter_out_of_range",
    "handbook_out_of_range",
    "cavitation_risk",
    "time_limit",
    "not_zeroed",
    "old_zero",
    "gain_nominal",
    "meter_nominal",
    "thermistor_nominal",
    "no_roughness",
    "roughness_overstated",
    "head_below_axis",
    "impossible_result",
    "no_surge",
    "clipped",
    "slow_closure",
    "column_separation",
    "late_samples",
    "zero_drift",
    "ripple",
    "phase_far",
    "poor_line",
    "tap_below_range",
    "sensor_alarm",
    "tap_blocked",
    "tap_drifting",
    "tap_error",
    "shared_tap",
    "neighbour_doubt",
    "off_record",
    "negative_friction",
    "odd_reading",
    "level_steady",
    "wrong_circuit",
    "not_repeated",
    "odd_head",
)
# With one of these, U still covers the result. Any other flag is serious: the value may lie outside its U, or it is
# not the quantity that it claims to be.
_ROUTINE = (
    "missing_reading",
    "no_temperature",
    "below_resolution",
    "sensor_gaps",
    "meter_out_of_range",
    "handbook_out_of_range",
    "cavitation_risk",
    "time_limit",
    "not_zeroed",
    "old_zero",
    "gain_nominal",
    "meter_nominal",
    "thermistor_nominal",
    "no_roughness",
    "roughness_overstated",
    "ripple",
    "neighbour_doubt",
)
_ROUTINE_MASK = sum(1 << FLAGS.index(flag) for flag in _ROUTINE)


class Unavailable(Exception):
    """A quantity cannot be calculated. The one argument is the flag that says why."""


def mask_of(flags: "list[str] | tuple[str, ...]") -> int:
    mask = 0
    for flag in flags:
        mask |= 1 << FLAGS.index(flag)
    return mask


def flags_of(mask: int) -> list[str]:
    return [flag for bit, flag in enumerate(FLAGS) if mask >> bit & 1] if mask else []


def is_serious(flag: str) -> bool:
    return flag not in _ROUTINE


def has_serious(mask: int) -> bool:
    return bool(mask & ~_ROUTINE_MASK)


def add_flag(flags: list[str], flag: str) -> None:
    if flag not in flags:
        flags.append(flag)
