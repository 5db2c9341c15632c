"""The shape of results.json, as far as the report reads it. Keys it does not know are ignored."""

from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, Field, StrictBool, StrictInt, create_model, model_validator

from hydrostand_host.report.columns import RUN_COLUMNS, Number
from hydrostand_host.report.kinds import KINDS

_LARGEST = 2.0**62  # beyond anything the core gives

Real = Annotated[float, Field(strict=True, allow_inf_nan=False, gt=-_LARGEST, lt=_LARGEST)]
Size = Annotated[Real, Field(ge=0)]
Length = Annotated[Real, Field(gt=0)]


def _known_kind(kind: str) -> str:
    if kind not in KINDS:
        raise ValueError(f"this Hydrostand knows only the kinds {', '.join(KINDS)}; a newer one may know more")
    return kind


def _iso_time(text: str) -> str:
    try:
        datetime.fromisoformat(text)
    except ValueError:
        raise ValueError("a time should look like 2026-12-20T10:15:00, or be null") from None
    return text


Time = Annotated[str, AfterValidator(_iso_time)]


class Quantity(BaseModel):
    value: Real | None
    U: Size | None = None


class Worked(BaseModel):
    given: Real
    verdict: str
    fanning: bool | None = None


def _old_element(was: dict[str, Any]) -> dict[str, Any]:
    """A plain dict keeps its nulls, which say that the element had no such key."""
    was = {key: old for key, old in was.items() if key not in ("name", "kind", "was")}
    checked = Element.model_validate(was | {"name": "", "kind": next(iter(KINDS))})
    return checked.model_dump(include=set(was), exclude_unset=True)


def _old_run(was: dict[str, Any]) -> dict[str, Any]:
    was = {key: old for key, old in was.items() if key in ("group", "struck", "Q", "T")}
    return Run.model_validate(was | {"run": 0, "elements": []}).model_dump(include=set(was), exclude_unset=True)


class Course(BaseModel):
    velocity: Literal["narrow", "downstream", "upstream"] | None = None
    xi_symbol: Literal["ξ", "K", "ζ"] | None = None
    lambda_symbol: Literal["λ", "f"] | None = None


class _ElementBase(BaseModel):
    name: str
    kind: Annotated[str, AfterValidator(_known_kind)]
    name_ru: str | None = None
    setting: str | None = None
    own_share: Size | None = None
    shape: str | None = None
    taps: list[str] | None = None
    control_taps: list[str] | None = None
    bores: list[Length] | None = None
    sizes: dict[str, Real] | None = None
    was: Annotated[dict[str, Any], AfterValidator(_old_element)] | None = None
    budget: dict[str, Size] | None = None
    worked: dict[str, Worked] | None = None
    doubtful: StrictBool | None = None
    flags: list[str] | None = None


class Trace(BaseModel):
    period: Length
    p: list[Real]


class Series(BaseModel):
    t: list[Real]
    h: list[Real]
    axis: Real | None = None

    @model_validator(mode="after")
    def _paired(self) -> "Series":
        if len(self.t) != len(self.h):
            raise ValueError("t and h should be equally long")
        return self


class Sensor(BaseModel):
    name: str
    zero: Quantity | None = None
    gain: Quantity | None = None
    movable: str | None = None


class MeterPoint(BaseModel):
    Q: Quantity | None = None
    pulses_per_litre: Quantity | None = None


class Calibration(BaseModel):
    sensors: list[Sensor] | None = None
    meter: list[MeterPoint] | None = None
    thermistor_offset: Real | None = None


class ZeroCheck(BaseModel):
    board: str | None = None
    time: Time | None = None
    after_run: StrictInt | str | None = None
    zero: dict[str, Quantity | None] | None = None
    drift: dict[str, Quantity | None] | None = None
    drifted: list[str] | None = None


# Quantities and labels come from the kinds' columns, so a new kind needs no change here.
_element_fields: dict[str, Any] = {
    column.key: (Quantity | None if isinstance(column, Number) else str | None, None)
    for kind in KINDS.values()
    for column in kind.columns
    if not (isinstance(column, Number) and column.source)
}
Element = create_model("Element", __base__=_ElementBase, **_element_fields)


class Suspect(BaseModel):
    flag: str
    sensors: list[str]


class _RunBase(BaseModel):
    run: StrictInt | str
    stand: str | None = None
    board: str | None = None
    time: Time | None = None
    circuit: str | None = None
    stand_ru: str | None = None
    group: StrictInt | None = None
    struck: StrictBool | None = None
    doubtful: StrictBool | None = None
    course: Course | None = None
    amended: list[str] | None = None
    note: str | None = None
    was: Annotated[dict[str, Any], AfterValidator(_old_run)] | None = None
    suspects: list[Suspect] | None = None
    power_on: StrictInt | None = None
    since_power_on: Annotated[StrictInt, Field(ge=0, lt=1 << 32)] | None = None
    heads: dict[str, Quantity | None] | None = None
    trace: Trace | None = None
    series: Series | None = None
    calibration: Calibration | None = None
    mismatch: list[str] | None = None
    slowed_by: str | None = None
    flags: list[str] | None = None
    elements: list[Element]  # type: ignore[valid-type]


_run_fields: dict[str, Any] = {column.key: (Quantity | None, None) for column in RUN_COLUMNS}
Run = create_model("Run", __base__=_RunBase, **_run_fields)


class Results(BaseModel):
    format: StrictInt
    stand: str | None = None
    language: str | None = None
    simulated: StrictBool | None = None
    notes: list[str] | None = None
    zero_checks: list[ZeroCheck] | None = None
    runs: list[Run]  # type: ignore[valid-type]
