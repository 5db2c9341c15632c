"""What can be made to go wrong. The models look here as they work; sensors are named as on the display."""

from dataclasses import dataclass, field

ENODEV = 19
ETIMEDOUT = 116


@dataclass
class Faults:
    dead_sensors: dict[str, int] = field(default_factory=dict)  # the errno that each one's transfers give
    latched_sensors: set[str] = field(default_factory=set)  # zeros under a good status
    shorted_branches: set[str] = field(default_factory=set)  # SDA is low whenever the branch is selected
    dead_multiplexers: set[int] = field(default_factory=set)
    air: set[str] = field(default_factory=set)  # taps
    drift_pa_per_s: dict[str, float] = field(default_factory=dict)  # taps
    thermistor: str = ""  # "open" or "short"
    meter_dead: bool = False
    unsteady_flow: bool = False
    display_missing: bool = False
    clock_missing: bool = False
    clock_battery_flat: bool = False
    slow_closure: bool = False
    chatter: bool = False  # microsecond glitches on every edge of a Hall meter
