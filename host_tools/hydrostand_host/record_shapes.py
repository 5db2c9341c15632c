"""Decodes the parts of a log record, and checks their types and sizes. Any fault is a ValueError.

A right checksum does not make a record sane, and the core trusts its input: given a text where a number
belongs, it would repeat the text a million million times.
"""

import json
import struct
import zlib
from typing import Annotated, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field

from hydrostand.storage import cbor, config, frames
from hydrostand_host.element_kinds import ELEMENT_KINDS
from hydrostand_host.results import Json

# Each is several times what a board can write.
_LARGEST_PART = 64 * 1024
_MOST_MEMBERS = 100

Member = TypeVar("Member")
Few = Annotated[list[Member], Field(max_length=_MOST_MEMBERS)]
Number = Annotated[int, Field(gt=-(1 << 64), lt=1 << 64)]
Numbers = Few[Number]
Levels = Few[Numbers | None]
_Index = Annotated[int, Field(ge=0, lt=_MOST_MEMBERS)]
_Doubts = Few[Annotated[tuple[_Index, Few[_Index], Few[_Index]], Field(strict=False)]]


class _Shape(BaseModel):
    model_config = ConfigDict(strict=True)


class _Table(_Shape):
    """A table of the recorded stand. Every key that is not listed here holds a number."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Number] = Field(init=False)

    name: str = ""
    kind: str = ""
    shape: str = ""
    type: str = ""
    element: str = ""
    transfer: str = ""
    counts_from: str = ""
    unit: Literal["mm", "kPa", "bar"] = "mm"
    movable: bool = False
    refers_to_wide: bool = False
    circuit: str = ""
    settings: Few[str] = []
    references: Numbers = []
    taps: Few[str] = []
    control_taps: Few[str] = []
    bore_mm: Numbers = []
    straight_mm: Numbers = []
    range_kpa: Numbers = []
    range_l_s: Numbers = []
    range_l_min: Numbers = []
    signal_v: Numbers = []


class _Stand(_Shape):
    name: str
    accuracy: dict[str, Number]
    elements: Few[_Table]
    sensors: Few[_Table]
    counters: Few[_Table]
    flow_meter: _Table | None = None
    thermistor: _Table | None = None
    zero_level_mm: Number = 0
    course: dict[str, Annotated[str, Field(max_length=20)]] = {}


class _Calibration(_Shape):
    zero: Levels | None = None
    gain: Levels | None = None
    meter: Few[Numbers] | None = None
    thermistor: Number = 0
    still: Number = 0


class _Choice(_Shape):
    circuit: str = ""
    settings: dict[str, str] = {}


class Measured(_Shape):
    flags: Number
    ms: Number
    millicelsius: Number | None = Field(alias="mC")
    calibration: _Calibration
    formulas: Annotated[int, Field(ge=1)] = 1
    zero_s: Number = 0
    warmed_mk: Number = 0
    wander: Number = 0
    choice: _Choice = _Choice()
    slowed_by: Annotated[str, Field(max_length=40)] = ""
    tank: Number = 0
    pulses: Numbers = []
    counters: Levels = []
    sensors: Few[Few[Number | None]] = []
    scatter: dict[str, Number] = {}
    keyed: dict[str, Number] = {}
    series: tuple[Number, Number, Few[Number | None]] | None = Field(None, strict=False)
    trace: dict[str, Number] = {}


class Summary(_Shape):
    time: Numbers | None
    flags: Number
    group: Annotated[int, Field(ge=0, le=99)] = 0
    on: Annotated[list[Annotated[int, Field(ge=0, lt=1 << 32)]], Field(min_length=2, max_length=2)] = []
    run: bytes
    elements: Few[Annotated[tuple[Number, Number, bytes, bytes], Field(strict=False)]]
    doubts: _Doubts = []


class LaterDoubts(_Shape):
    last: Number
    doubts: _Doubts


class ZeroCheck(_Shape):
    time: Numbers | None
    zero: Levels
    drift: Levels
    drifted: Numbers


def _bounded(part: bytes) -> bytes:
    if len(part) > _LARGEST_PART:
        raise ValueError("too large")
    return part


def read_stand(packed: bytes) -> Json:
    """Raises `frames.TooNew` if the stand has an element kind that only a newer Hydrostand knows."""
    try:
        text = zlib.decompressobj(-config.WINDOW_BITS, config.DICTIONARY).decompress(packed, _LARGEST_PART + 1)
    except zlib.error as error:
        raise ValueError("not deflated") from error
    for element in _Stand.model_validate_json(_bounded(text)).elements:
        if element.kind and element.kind not in ELEMENT_KINDS:
            raise frames.TooNew(f"unknown element kind {element.kind}")
    stand: Json = json.loads(text)
    return stand


def read(shape: type[_Shape], part: bytes) -> Json:
    item: Json = cbor.decode(_bounded(part))
    shape.model_validate(item)
    return item


def read_trace(part: bytes) -> tuple[int, ...]:
    if len(_bounded(part)) % 2:
        raise ValueError("half a sample")
    return struct.unpack(f"<{len(part) // 2}H", part)
