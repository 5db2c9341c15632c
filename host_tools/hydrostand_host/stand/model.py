"""The keys of a stand file. A `float` is a quantity; an `int` is a pin, an address or a count."""

from functools import reduce
from operator import or_
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator
from pydantic_core import PydanticKnownError

from hydrostand_host.element_kinds import ELEMENT_KINDS
from hydrostand_host.sensor_types import Connection, sensor_type, types_for
from hydrostand_host.stand import fields
from hydrostand_host.stand.faults import Fault
from hydrostand_host.stand.kinds import fitting, hammer, meter, outlet, pipe

MOST_ELEMENTS = 24
MOST_SENSORS = 24
LOOP_KEYS = ("address", "input", "shunt_ohm", "cutoff_pct")  # Only a 4 to 20 mA [flow_meter] has these.
_LOOP_PULSES_A_MINUTE = 30_000  # The firmware turns a current of 20 mA into this many pulses.

# Users' scripts import these names from this module. A new field or kind needs no line here.
LONGEST_NAME = fields.LONGEST_NAME
Name = fields.Name
Tap = fields.Tap
OneTap = fields.OneTap
TwoTaps = fields.TwoTaps
Bore = fields.Bore
OneBore = fields.OneBore
Bores = fields.Bores
Length = fields.Length
Roughness = fields.Roughness
Percent = fields.Percent
Spread = fields.Spread
Address = fields.Address
Span = fields.Span
Table = fields.Table
Named = fields.Named
Gauged = fields.Gauged
Fitting = fitting.Fitting
Pipe = pipe.Pipe
Outlet = outlet.Outlet
Meter = meter.Meter
Hammer = hammer.Hammer

ELEMENT_MODELS: dict[str, type[fields.BaseElement]] = {
    name: resolve_name(kind.model) for name, kind in ELEMENT_KINDS.items()
}
Element = reduce(or_, ELEMENT_MODELS.values())  # the union of all the kinds' classes
if TYPE_CHECKING:  # a type checker cannot read a union that is built from a table
    _ElementOfItsKind = fields.BaseElement
else:
    _ElementOfItsKind = Annotated[Element, Field(discriminator="kind")]


def _as_digits(value: Any) -> Any:
    return f"{value:04d}" if type(value) is int and 0 <= value < 10_000 else value


def _type_allowed_in(table: str) -> BeforeValidator:
    """Works like a `Literal` of the sensor types that may be used in this table."""

    def check(value: Any) -> Any:
        names = list(types_for(table))
        if value not in names:
            raise PydanticKnownError("literal_error", {"expected": ", ".join(map(repr, names))})
        return value

    return BeforeValidator(check)


class Accuracy(Table):
    """Each is the ± limit of a rectangular distribution."""

    head_mm: Annotated[float, Field(ge=0, le=1000)] = 0.5
    flow_pct: Percent = 2
    bore_mm: Annotated[float, Field(ge=0, le=10)] = 0.1
    temperature_c: Annotated[float, Field(ge=0, le=20)] = 0.5
    length_mm: Annotated[float, Field(ge=0, le=1000)] = 1
    reach_mm: Annotated[float, Field(ge=0, le=1000)] = 2
    reading_pct: Percent = 1
    tank_pct: Percent = 0.5
    stopwatch_s: Annotated[float, Field(ge=0, le=10)] = 0.2
    # If one of these is not given, a board takes it from SENSED_LIMITS, and `calc` takes zero.
    tap_pct: Percent | None = None
    friction_pct: Percent | None = None
    modulus_pct: Percent | None = None
    restraint_pct: Percent | None = None
    wander_pct: Percent | None = None
    bow_pct: Annotated[float, Field(ge=0, le=10)] | None = None
    drift_pa_h: Annotated[float, Field(ge=0, le=100_000)] | None = None
    drift_pa_k: Annotated[float, Field(ge=0, le=100_000)] | None = None  # Its default is in the core.
    meter_pct_k: Annotated[float, Field(ge=0, le=5)] | None = None
    adc_pct: Percent | None = None


SENSED_LIMITS = {
    "tap_pct": 1.5,
    "friction_pct": 15,
    "modulus_pct": 5,
    "restraint_pct": 15,
    "wander_pct": 2,
    "bow_pct": 0.25,
    "drift_pa_h": 10,
    "meter_pct_k": 0.15,
    "adc_pct": 2.4,
}


class Measure(Table):
    stop: Literal["auto", "time", "volume"] = "auto"
    target: Annotated[float, Field(ge=0.001, le=10)] = 0.05
    target_pct: Annotated[float, Field(ge=0.01, le=50)] = 1
    limit_s: Annotated[float, Field(ge=10, le=3600)] = 120
    time_s: Annotated[float, Field(ge=5, le=3600)] = 30
    volume_l: Annotated[float, Field(ge=0.1, le=999)] = 30
    zero_s: Annotated[float, Field(ge=5, le=300)] = 20
    zero_level_mm: Annotated[float, Field(ge=-100_000, le=100_000)] | None = None
    trigger_kpa: Annotated[float, Field(ge=1, le=10_000)] = 50
    heads_read: Literal["together", "in_turn"] | None = None
    tap_s: Annotated[float, Field(ge=4, le=40)] | None = None  # Its default is in the firmware.


class Display(Table):
    chip: Literal["ssd1306", "sh1106", "ssd1309"] = "ssd1306"
    address: Annotated[int, Field(ge=0x3C, le=0x3D)] = 0x3C
    flip: bool = False


class I2c(Table):
    sensors_khz: Annotated[int, Field(ge=50, le=400)] = 400
    display_khz: Annotated[int, Field(ge=50, le=400)] = 400


class Teaching(Table):
    groups: bool = False
    readings_only: bool = False
    pin: Annotated[str, BeforeValidator(_as_digits), Field(pattern="^[0-9]{4}$")] | None = None
    velocity: Literal["narrow", "downstream", "upstream"] = "narrow"
    xi_symbol: Literal["ξ", "K", "ζ"] = "ξ"
    lambda_symbol: Literal["λ", "f"] = "λ"

    def course(self) -> dict[str, str]:
        """The conventions that differ from the usual ones."""
        return self.model_dump(include={"velocity", "xi_symbol", "lambda_symbol"}, exclude_defaults=True)


class Scaled(Table):
    """An entry of [columns] for a column whose number, times `scale` and plus `offset`, is the reading."""

    means: Name
    scale: Annotated[float, Field(ge=-1e12, le=1e12)] = 1
    offset: Annotated[float, Field(ge=-1e12, le=1e12)] = 0
    limit: Annotated[float, Field(gt=0, le=1e6)] | None = None  # of a head's error, in place of head_mm


_Meaning = Annotated[
    Annotated[Name, Tag("text")] | Annotated[Scaled, Tag("table")],
    Discriminator(lambda given: "table" if isinstance(given, dict | Scaled) else "text"),
]


class Clock(Table):
    type: Literal["ds3231"]


def _is_loop(type_name: object) -> bool:
    return any(name == type_name and entry.signal_limits_v for name, entry in types_for("flow_meter").items())


class FlowMeter(Table):
    type: Annotated[str, _type_allowed_in("flow_meter")] | None = None  # `calc` needs none
    pulses_per_litre: Annotated[float, Field(ge=0.001, le=100_000)]
    accuracy_pct: Percent = 10
    range_l_min: Span | None = None
    address: Address | None = None
    input: Annotated[int, Field(ge=0, le=3)] | None = None
    shunt_ohm: Annotated[float, Field(ge=1, le=1000)] | None = None
    cutoff_pct: Annotated[float, Field(ge=0.2, le=20)] | None = None

    @property
    def is_loop(self) -> bool:
        """Whether it gives 4 to 20 mA, and not pulses."""
        return _is_loop(self.type)

    @model_validator(mode="before")
    @classmethod
    def _add_factor_of_loop(cls, keys: Any) -> Any:
        """The firmware turns the current into pulses, so all other code can take it for a pulse meter."""
        if not (isinstance(keys, dict) and _is_loop(keys.get("type"))):
            return keys
        if "pulses_per_litre" in keys:
            raise Fault("[flow_meter]", "pulses_per_litre", "a 4 to 20 mA meter does not use this key. Remove it.")
        match keys.get("range_l_min"):
            case [_, int() | float() as top] if 0.5 <= top <= 10_000:
                return keys | {"pulses_per_litre": _LOOP_PULSES_A_MINUTE / top}
        return keys | {"pulses_per_litre": 1}  # The range is refused later, with a message about the range.


class Thermistor(Table):
    """The water's thermometer: a thermistor, or a digital probe in its place."""

    type: Literal["ntc", "ds18b20"] = "ntc"
    r25_ohm: Annotated[float, Field(ge=100, le=1_000_000)] = 10_000
    beta: Annotated[float, Field(ge=1000, le=10_000)] = 3950
    steinhart_hart: Annotated[list[Annotated[float, Field(ge=-1, le=1)]], Field(min_length=3, max_length=3)] | None = (
        None
    )
    series_ohm: Annotated[float, Field(ge=100, le=1_000_000)] = 15_000
    supply_mv: Annotated[float, Field(ge=1000, le=3600)] = 3300
    accuracy_c: Annotated[float, Field(ge=0, le=20)] = 2

    @property
    def is_digital(self) -> bool:
        return self.type != "ntc"

    @model_validator(mode="before")
    @classmethod
    def _add_accuracy_of_probe(cls, keys: Any) -> Any:
        return {"accuracy_c": 0.5} | keys if isinstance(keys, dict) and keys.get("type") == "ds18b20" else keys


class Wired(Table):
    """Where an input sits, and for an analogue one the signal at the two ends of its range."""

    address: Address | None = None
    mux: Annotated[int, Field(ge=0x70, le=0x77)] | None = None
    channel: Annotated[int, Field(ge=0, le=7)] | None = None
    input: Annotated[int, Field(ge=0, le=3)] | None = None
    signal_v: Span | None = None
    signal_ma: Span | None = None
    shunt_ohm: Annotated[float, Field(ge=1, le=1000)] | None = None
    transfer: Literal["A", "B"] | None = None
    k: Annotated[int, Field(ge=1, le=65_536)] | None = None
    counts_from: Literal["zero", "low"] | None = None

    if TYPE_CHECKING:
        type: str  # each subclass has its own choice of types

    @property
    def connection(self) -> Connection:
        return sensor_type(self.type).connection


class Sensor(Wired):
    """A pressure sensor: gauge on one tap, differential between two."""

    type: Annotated[str, _type_allowed_in("sensor")]
    taps: fields.OneOrTwoTaps = Field(default_factory=list)  # A movable sensor has none.
    range_kpa: Span | None = None
    offset_pa: Annotated[float, Field(ge=0, le=1_000_000)] | None = None
    gain_pct: Percent = 0.5
    air_leg: bool = False  # trapped air keeps the water away from the sensor
    movable: bool | None = None
    differential: bool | None = None
    unit: Literal["mm", "kPa", "bar"] | None = None  # of a keyed reading

    @property
    def is_keyed(self) -> bool:
        return self.connection is Connection.BY_EYE


class Readout(Wired):
    """The electrical output of an indicator or a counter under test."""

    element: Name
    type: Annotated[str, _type_allowed_in("readout")]
    pulses_per_litre: Annotated[float, Field(ge=0.001, le=100_000)] | None = None
    range_l_s: Span | None = None


class Stand(Named):
    format: Literal[1]
    board: Annotated[str, Field(min_length=1, max_length=260)] = "esp32"
    language: Literal["en", "ru"] = "en"
    accuracy: Accuracy = Accuracy()
    measure: Measure = Measure()
    pins: dict[str, int] = Field(default_factory=dict)
    display: Display = Display()
    i2c: I2c = I2c()
    teaching: Teaching = Teaching()
    clock: Clock | None = None
    flow_meter: FlowMeter | None = None
    thermistor: Thermistor | None = None
    sensor: list[Sensor] = Field(default_factory=list, max_length=MOST_SENSORS)
    readout: list[Readout] = Field(default_factory=list, max_length=4)
    columns: dict[str, _Meaning] = Field(default_factory=dict, max_length=200)
    given: dict[str, Annotated[float, Field(ge=-1e10, le=1e10)]] = Field(default_factory=dict, max_length=200)
    flow_from: Name | None = None
    element: Annotated[list[_ElementOfItsKind], Field(min_length=1, max_length=MOST_ELEMENTS)]

    def limit(self, key: str) -> float:
        """The value that a board uses for one of SENSED_LIMITS: the stand file's, or else the default."""
        given: float | None = getattr(self.accuracy, key)
        return SENSED_LIMITS[key] if given is None else given


class Chip(Table):
    gpio: list[int]
    input_only: list[int]
    strapping: list[int]
    reserved: list[int]
    adc1: list[int]


class Board(Table):
    """A file in boards/: which pin does what, and what the chip's pins can do."""

    name: Name
    esptool_chip: str
    micropython_build: str
    flash_offset: int
    pins: dict[str, int]
    chip: Chip
    heap_kb: Annotated[int, Field(ge=100, le=64_000)] = 178  # usable on the chip; the default is a WROOM-32's
