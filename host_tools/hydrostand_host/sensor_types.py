"""The table of sensor types: all that the host knows about each `type` of a stand file.

The board has a table of its own, which gives each type's driver.
"""

from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Literal

from hydrostand_host.errors import Failure
from hydrostand_host.user_text import quote


class Connection(Enum):
    """How a sensor reaches the ESP32."""

    BUS = auto()  # the sensors' I2C bus
    ANALOGUE_PIN = auto()  # the transducer pin, the only input that is fast enough for a surge
    PULSE_INPUT = auto()
    BY_EYE = auto()  # A student reads it and keys the reading in.


@dataclass(frozen=True, kw_only=True)
class SensorType:
    connection: Connection

    # What a stand file may say. Among the keys, "range" is `range_kpa` for a sensor and `range_l_s` for a readout.
    tables: tuple[str, ...]  # where it may be used: "sensor", "readout" or "flow_meter"
    needed_keys: tuple[str, ...] = ()
    optional_keys: tuple[str, ...] = ()
    default_address: int | None = None
    allowed_addresses: tuple[int, ...] = ()  # empty if the chip can have any address
    default_range_kpa: tuple[float, float] | None = None
    default_offset_pa: float | None = None  # if None, the offset is a share of the range
    default_error_pct: float | None = None  # of the span for the offset, and of the reading for the gain
    k_address: int | None = None  # At this address it gives `k` counts for each pascal. At another, see `counts_from`.
    default_counts_from: str | None = None
    signal_limits_v: tuple[float, float] | None = None  # only for a type that reads an analogue signal
    ports: int = 2  # the most taps that it can be connected to
    has_several_inputs: bool = False  # one chip serves several sensors, and the key `input` tells them apart
    is_contact: bool = False  # its pulses come from a switch, so they are slow and they bounce
    # With "as_gauge", only the part with one port has a coating against water. The differential part has none.
    takes_water: Literal["yes", "as_gauge", "no"] = "yes"

    # Its words on the wiring pages and in `doctor`.
    label: str
    wiring_note: str = "power from 3V3"
    buying_note: str = ""  # what a buyer must know besides the range
    address_notes: dict[int, str] = field(default_factory=dict)  # how to wire the chip for each address
    coarse_chip_fault: str = ""  # what `doctor` says if the chip at {where} has too few bits
    scale_keys: str = ""  # what else `doctor` suspects if a reading is out of range
    pulse_wait_ms: int = 0  # how long `doctor --flowing` may have to wait for one pulse

    # The virtual stand. The model is named and not imported, because the board's commands must work without it.
    chip_model: str = ""  # the module whose `build` makes the chip; every type on the bus has one
    chip_offset_pa: float | None = None  # the most of the offset that is the chip's own, if that is not all of it
    working_top_kpa: float | None = None  # the highest pressure to give it, if that is far below the top of its range

    @property
    def is_digital(self) -> bool:
        """Whether the sensor itself answers on the bus, with no converter in between."""
        return self.connection is Connection.BUS and self.signal_limits_v is None


_BUS_KEYS = ("address", "mux", "channel")
_SIGNAL_KEYS = ("signal_v", "signal_ma", "shunt_ohm")
_XGZP = SensorType(
    connection=Connection.BUS,
    tables=("sensor",),
    needed_keys=("range",),
    optional_keys=(*_BUS_KEYS, "k", "counts_from"),
    default_address=0x6D,
    allowed_addresses=(0x6D, 0x58),
    default_error_pct=2.5,
    k_address=0x6D,
    takes_water="no",
    label="XGZP",
    scale_keys="`k` or `counts_from`",
    chip_model="hydrostand_host.sim.chips.xgzp",
)
# The maker's table: the highest pressure in kPa, and K. The first two rows do not include their limits.
_K_TABLE = {0.9999: 8192, 1.9999: 4096, 4: 2048, 8: 1024, 16: 512, 32: 256, 65: 128, 131: 64, 260: 32, 500: 16, 1000: 8}

# Error messages offer the types in this order.
SENSOR_TYPES = {
    "hall": SensorType(
        connection=Connection.PULSE_INPUT,
        tables=("flow_meter", "readout"),
        needed_keys=("pulses_per_litre",),
        label="Hall",
        wiring_note="power from 5 V",
    ),
    "reed": SensorType(
        connection=Connection.PULSE_INPUT,
        tables=("flow_meter", "readout"),
        needed_keys=("pulses_per_litre",),
        is_contact=True,
        label="reed",
        wiring_note="other contact to GND",
        pulse_wait_ms=60_000,  # a water meter may give only one pulse for 10 L
    ),
    "abp2": SensorType(
        connection=Connection.BUS,
        tables=("sensor",),
        needed_keys=("range",),
        optional_keys=(*_BUS_KEYS, "transfer"),
        default_address=0x28,
        takes_water="as_gauge",
        label="ABP2",
        buying_note="3.3 V; for a tap with water, the gel-coated gauge part",
        scale_keys="`transfer`",
        chip_model="hydrostand_host.sim.chips.abp2",
    ),
    "ms5837": SensorType(
        connection=Connection.BUS,
        tables=("sensor",),
        optional_keys=(*_BUS_KEYS, "range"),
        default_address=0x76,
        allowed_addresses=(0x76,),
        default_range_kpa=(-71.325, 98.675),
        default_offset_pa=5000,  # it reads absolute pressure, so the weather is part of its offset until it is zeroed
        ports=1,
        label="MS5837",
        chip_model="hydrostand_host.sim.chips.ms5837",
        chip_offset_pa=400,
        working_top_kpa=7,
    ),
    "xgzp6847d": replace(_XGZP, label="XGZP6847D", ports=1, default_counts_from="low"),
    "xgzp6897d": replace(_XGZP, label="XGZP6897D", default_counts_from="zero"),
    "ads1115": SensorType(
        connection=Connection.BUS,
        tables=("sensor", "readout", "flow_meter"),
        needed_keys=("input", "range"),
        optional_keys=(*_BUS_KEYS, *_SIGNAL_KEYS),
        default_address=0x48,
        allowed_addresses=(0x48, 0x49, 0x4A, 0x4B),
        signal_limits_v=(0.0, 3.3),
        has_several_inputs=True,
        label="ADS1115",
        address_notes={0x48: "ADDR to GND", 0x49: "ADDR to 3V3", 0x4A: "ADDR to SDA", 0x4B: "ADDR to SCL"},
        coarse_chip_fault=(
            "The four low bits never change, at {where}: the chip is a 12-bit ADS1015, "
            "whose steps are 16 times coarser than U allows for. Fit a real ADS1115."
        ),
        chip_model="hydrostand_host.sim.chips.ads1115",
    ),
    "adc": SensorType(
        connection=Connection.ANALOGUE_PIN,
        tables=("sensor",),
        needed_keys=("range",),
        optional_keys=_SIGNAL_KEYS,
        signal_limits_v=(0.15, 2.45),
        label="Transducer",
        wiring_note="power from a regulated 5 V",
    ),
    "keyed": SensorType(
        connection=Connection.BY_EYE,
        tables=("sensor",),
        optional_keys=("range",),
        default_range_kpa=(0, 9.8),  # a piezometer of one metre
        label="Piezometer or dial",
        wiring_note="",
    ),
}


def sensor_type(name: str) -> SensorType:
    if name not in SENSOR_TYPES:
        raise Failure(
            f"The sensor type {quote(name)} is unknown. This Hydrostand knows only {', '.join(SENSOR_TYPES)}; "
            "a newer one may know more."
        )
    return SENSOR_TYPES[name]


def usual_k(range_kpa: list[float]) -> int | None:
    """The counts for each pascal that the maker gives a part of this range. None beyond the maker's table."""
    return next((k for top, k in _K_TABLE.items() if max(map(abs, range_kpa)) <= top), None)


def types_for(table: str) -> dict[str, SensorType]:
    """The types that may be used in one table of a stand file, such as "readout"."""
    return {name: entry for name, entry in SENSOR_TYPES.items() if table in entry.tables}
