"""What the stand file and the command say about the user's files."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from hydrostand_host.readings.heading import Heading, parse_heading
from hydrostand_host.readings.units import scaled
from hydrostand_host.results import Json
from hydrostand_host.user_text import fold

NOTE = "note"
TO_FILL_IN = "?"  # It stands in the advice of a refusal. A stand file that still has it is refused.


class Renamed(Heading):
    """A heading that [columns] explains: its text is the file's, and its name the stand's."""


@dataclass(frozen=True)
class Hints:
    stand_path: Path = Path()
    columns: dict[str, str] = field(default_factory=dict)
    given: dict[str, float] = field(default_factory=dict)
    accuracy: dict[str, int] = field(default_factory=dict)
    names_ru: dict[str, str] = field(default_factory=dict)
    manometers: dict[str, float] = field(default_factory=dict)  # kg/m³, by element
    flow_from: str | None = None
    flow_meter: Json | None = None
    sheet: str | None = None
    has_one_workbook: bool = True  # of two, only one need have the sheet
    scales: dict[str, tuple[float, float]] = field(default_factory=dict)  # a scale and an offset, by key of `columns`
    limits: dict[str, float] = field(default_factory=dict)  # of a head's error in metres, by key of `columns`
    two_heads: dict[str, str] = field(default_factory=dict)  # by element

    @cached_property
    def _keys(self) -> dict[str, str]:
        return {_key(parse_heading(theirs)): theirs for theirs in self.columns}

    def entry_for(self, heading: Heading, without_unit: Heading | None = None) -> str | None:
        """Its key under [columns]. `without_unit` is the heading before a second row was joined to it."""
        return self._keys.get(_key(heading)) or self._keys.get(_key(without_unit or heading))

    def renamed(self, heading: Heading, without_unit: Heading | None = None) -> Heading:
        theirs = self.entry_for(heading, without_unit)
        if theirs is None:
            return heading
        ours = parse_heading(self.columns[theirs])
        if ours.unit and theirs in self.scales:
            return Renamed(heading.text, ours.name, ours.unit_text, scaled(ours.unit, *self.scales[theirs]))
        with_unit = ours if ours.unit_text or not heading.unit or ours.name == NOTE else heading
        return Renamed(heading.text, ours.name, with_unit.unit_text, with_unit.unit)


def _key(heading: Heading) -> str:
    """It is the same for "PT (mA)", for "PT, mA", and for "PT" above "mA"."""
    return re.sub(r"[()\[\],]", "", fold(heading.text))


NO_HINTS = Hints()


def is_note(heading: Heading) -> bool:
    return isinstance(heading, Renamed) and heading.name == NOTE
