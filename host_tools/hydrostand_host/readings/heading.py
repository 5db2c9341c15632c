"""Splits a column's heading into its name and its unit."""

import re
import unicodedata
from typing import NamedTuple

from hydrostand_host.readings.sheet import Cell
from hydrostand_host.readings.units import Unit, find_unit

_LONGEST = 120
_MOST_UNIT_WORDS = 4
_AROUND_UNIT = " ,()[]*:"


class Heading(NamedTuple):
    text: str
    name: str
    unit_text: str = ""
    unit: Unit | None = None


def parse_heading(cell: Cell) -> Heading:
    text = " ".join(str(cell)[:_LONGEST].split())
    text = unicodedata.normalize("NFKC", re.sub("[º˚⁰]", "°", text))
    for gap in list(re.finditer(r"[ ,(\[/_]+|(?=°)", text))[-_MOST_UNIT_WORDS:]:
        name, rest = text[: gap.start()], text[gap.end() :].strip(_AROUND_UNIT)
        # In "Q (gal/min)" the unit is not "min".
        if name and name.count("(") + name.count("[") == name.count(")") + name.count("]"):
            unit = find_unit(rest)
            if unit and not (gap[0] == "/" and re.search("[ ,]", name)):
                return Heading(text, re.sub(r"(?<=\w) (in|в)$|/$", "", name), rest, unit)
    name, *unknown = re.split(r"[,(\[]", text, maxsplit=1)
    return Heading(text, name.strip(_AROUND_UNIT), "".join(unknown).strip(_AROUND_UNIT))


def is_unit(cell: Cell) -> bool:
    return find_unit(str(cell)[:_LONGEST].strip(_AROUND_UNIT)) is not None
