"""What the stand file and the command say about the user's files."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from hydrostand_host.readings.heading import Heading, parse_heading
from hydrostand_host.results import Json
from hydrostand_host.user_text import fold

NOTE = "note"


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

    @cached_property
    def _meanings(self) -> dict[str, Heading]:
        return {fold(parse_heading(theirs).text): parse_heading(ours) for theirs, ours in self.columns.items()}

    def renamed(self, heading: Heading, without_unit: Heading | None = None) -> Heading:
        """`without_unit` is the heading before a row of units was joined to it."""
        ours = self._meanings.get(fold(heading.text)) or self._meanings.get(fold((without_unit or heading).text))
        if ours is None:
            return heading
        with_unit = ours if ours.unit_text or not heading.unit or ours.name == NOTE else heading
        return Renamed(heading.text, ours.name, with_unit.unit_text, with_unit.unit)


NO_HINTS = Hints()


def is_note(heading: Heading) -> bool:
    return isinstance(heading, Renamed) and heading.name == NOTE
