"""A flow meter under test."""

from typing import Annotated, Literal

from pydantic import Field

from hydrostand_host.stand.faults import Fault
from hydrostand_host.stand.fields import Bore, Gauged, TwoTaps

MANUAL_CONSTANTS = {"venturi": {"mu": 0.95, "alpha": 1.05}, "orifice_plate": {"mu": 0.9, "alpha": 1.1}}


class Meter(Gauged):
    kind: Literal["meter"]
    shape: Literal["venturi", "orifice_plate", "indicator", "counter"]
    taps: TwoTaps | None = None
    bore_mm: Annotated[list[Bore], Field(min_length=2, max_length=2)] | None = None
    mu: Annotated[float, Field(ge=0.1, le=1.5)] | None = None
    alpha: Annotated[float, Field(ge=1, le=2)] | None = None

    def check(self, place: str) -> None:
        if self.shape in ("indicator", "counter"):
            for key in ("taps", "bore_mm", "mu", "alpha", "manometer_kg_m3"):
                if getattr(self, key) is not None:
                    raise Fault(
                        place, key, f'shape "{self.shape}" does not use this key. Remove it, or change the shape.'
                    )
        elif not self.taps:
            raise Fault(place, "taps", 'it is missing. Add taps = ["upstream", "throat"].')
        elif not self.bore_mm:
            raise Fault(place, "bore_mm", "it is missing. Add bore_mm = [pipe, throat].")
        elif self.bore_mm[1] >= self.bore_mm[0]:
            raise Fault(place, "bore_mm", "the throat is not narrower than its pipe. Write [pipe, throat].")

    def default_keys(self) -> dict[str, float]:
        return MANUAL_CONSTANTS.get(self.shape, {})
