"""A local loss, such as a bend, a valve or a change of bore."""

from typing import Annotated, Literal

from pydantic import Field

from hydrostand_host.stand.faults import Fault
from hydrostand_host.stand.fields import Bores, Gauged, Length, Roughness, Spread, TwoTaps
from hydrostand_host.user_text import fold, quote

_WIDENING = ("expansion", "diffuser")
_NARROWING = ("contraction", "confuser")
_WIDEST_DIFFUSER_DEG = 90

_Setting = Annotated[str, Field(min_length=1, max_length=12)]
_Xi = Annotated[float, Field(ge=0, le=100_000)]


class Fitting(Gauged):
    kind: Literal["fitting"]
    shape: Literal[
        "expansion",
        "contraction",
        "diffuser",
        "confuser",
        "mitre",
        "bend",
        "entrance",
        "exit",
        "valve",
        "other",
    ]
    taps: TwoTaps
    bore_mm: Bores
    reference: _Xi | None = None
    reference_pct: Spread | None = None
    angle_deg: Annotated[float, Field(ge=1, le=180)] | None = None
    radius_mm: Length | None = None
    roughness_mm: Roughness | None = None
    straight_mm: (
        Annotated[list[Annotated[float, Field(ge=0, le=100_000)]], Field(min_length=2, max_length=2)] | None
    ) = None
    control_taps: TwoTaps | None = None
    settings: Annotated[list[_Setting], Field(min_length=2, max_length=10)] | None = None
    references: list[_Xi] | None = None

    def check(self, place: str) -> None:
        self._check_settings(place)
        up, down, shape = self.bore_mm[0], self.bore_mm[-1], self.shape
        if (shape in _WIDENING and up >= down) or (shape in _NARROWING and up <= down):
            change = "widen" if shape in _WIDENING else "narrow"
            problem = f'shape "{shape}" must {change}, but the bore goes from {up:g} to {down:g} mm.'
            raise Fault(place, "bore_mm", f"{problem} Write [upstream, downstream], or change the shape.")
        if shape in ("entrance", "exit") and up != down:
            raise Fault(place, "bore_mm", f"an {shape} has a tank on one side. Give only the pipe's bore.")
        if self.straight_mm and self.control_taps:
            raise Fault(
                place,
                "straight_mm",
                "with control_taps, friction would be subtracted twice. Remove one of the two keys.",
            )
        if self.control_taps and set(self.control_taps) == set(self.taps):
            raise Fault(
                place,
                "control_taps",
                "these are the taps of the fitting itself. Give the taps of the straight section.",
            )
        if shape == "diffuser" and (self.angle_deg or 0) > _WIDEST_DIFFUSER_DEG:
            problem = f"a diffuser's full cone angle is at most {_WIDEST_DIFFUSER_DEG}°."
            raise Fault(place, "angle_deg", f'{problem} For a wider one use shape = "expansion".')
        if self.radius_mm and self.radius_mm * 2 < min(up, down):
            raise Fault(
                place, "radius_mm", "the radius is less than half of the bore. Give the centre line's radius, in mm."
            )

    def _check_settings(self, place: str) -> None:
        settings = self.settings or []
        for number, setting in enumerate(settings):
            if not (setting.isprintable() and fold(setting)):
                raise Fault(place, "settings", f'{quote(setting)} cannot be shown. Name it like "open" or "1/2".')
            if fold(setting) in map(fold, settings[:number]):
                raise Fault(place, "settings", f"{quote(setting)} is listed twice. Remove one.")
        if settings and self.reference is not None:
            raise Fault(place, "reference", "each setting needs its own value. Write references = […] instead.")
        if self.references is not None and not settings:
            raise Fault(place, "references", "this key needs settings. Add settings = […], or give one `reference`.")
        if self.references is not None and len(self.references) != len(settings):
            problem = f"there are {len(self.references)} references for {len(settings)} settings."
            raise Fault(place, "references", f"{problem} Give one for each, in the same order.")
