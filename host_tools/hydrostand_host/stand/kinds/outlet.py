"""An orifice or a nozzle in the wall of a tank."""

from typing import Annotated, Literal

from pydantic import Field

from hydrostand_host.stand.faults import Fault
from hydrostand_host.stand.fields import BaseElement, Length, OneBore, OneTap, Spread


class Outlet(BaseElement):
    kind: Literal["outlet"]
    shape: Literal["orifice", "cylinder", "reentrant", "converging", "diverging", "conoidal"]
    taps: OneTap
    bore_mm: OneBore
    axis_mm: Annotated[float, Field(ge=-100_000, le=100_000)]
    drop_mm: Length | None = None
    length_mm: Length | None = None
    tank_area_cm2: Annotated[float, Field(ge=1, le=1_000_000)] | None = None
    reference: Annotated[float, Field(gt=0, le=3)] | None = None
    reference_pct: Spread | None = None

    def check_for_board(self, place: str) -> None:
        if self.drop_mm is None:
            raise Fault(
                place, "drop_mm", "a board needs this key to calculate φ from the jet's reach. Add a line drop_mm = …"
            )
