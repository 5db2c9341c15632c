"""The [columns] table that a refusal offers. It leaves to the user all that is not certain."""

import json
import re

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.heading import Heading, split_remark
from hydrostand_host.readings.hints import NOTE, TO_FILL_IN
from hydrostand_host.readings.naming.columns import NamedColumns
from hydrostand_host.readings.tables.table import Table
from hydrostand_host.readings.units import BARE_C
from hydrostand_host.readings.vocabulary import changes_meaning

_GIVE_A_FLOW = {"flow", "mass flow", "frequency", "volume", "mass", "velocity"}
_HEADS = {"length", "pressure"}
_MOST_OFFERED = 8
_ANY_NAME = 'a reading such as "Q (L/s)"'
_SCALED = '{ means = "name (unit)", scale = …, offset = … }'


def with_advice(fault: BadInput, columns: NamedColumns, missing: dict[str, list[str]], sure: set[str]) -> BadInput:
    """`missing` has the names that are still needed, by dimension.

    A name is filled in only if its dimension is among `sure`, and no other column could hold that reading.
    """
    table, lines = columns.table, {}
    for at in columns.idle():
        heading = table.headings[at]
        names = missing.get(_dimension(heading), [])
        offers = [_quoted(f"{name} ({heading.unit_text})") for name in names[:_MOST_OFFERED]]
        if len(names) == 1 and _dimension(heading) in sure and _is_alone(table, at) and _is_plain(heading):
            lines[_quoted(heading.text)] = offers[0]
        elif heading.text:
            offers = (offers or [_ANY_NAME]) + ["…"] * (len(names) > _MOST_OFFERED)
            if changes_meaning(split_remark(heading.name)[1]) or (heading.unit_text and not heading.unit):
                offers.append(_SCALED)
            elif not (heading.unit or columns.labels):
                offers.append('"run"')
            lines[_quoted(heading.text)] = f'"{TO_FILL_IN}"  # {", ".join(offers)} or "{NOTE}"'
    if not lines:
        return fault
    where = "its [columns] table" if table.entries else "the stand file"
    fill_in = f', and replace each "{TO_FILL_IN}"' * any(line.startswith(f'"{TO_FILL_IN}"') for line in lines.values())
    pasted = "".join(f"\n{theirs} = {ours}" for theirs, ours in lines.items())
    opening = "" if table.entries else "\n[columns]"
    return BadInput(f"{fault}\nTo keep these headings, add this to {where}{fill_in}:\n{opening}{pasted}")


def _dimension(heading: Heading) -> str:
    if heading.unit is BARE_C:
        return "time" if heading.unit_text.islower() else "temperature"
    return heading.unit.dimension if heading.unit else ""


def _is_plain(heading: Heading) -> bool:
    """A name that has a remark, a factor or a word such as "ideal" may not be the reading itself."""
    return bool(re.fullmatch(r"[\w .'’-]+", heading.name)) and not changes_meaning(heading.name)


def _is_alone(table: Table, at: int) -> bool:
    """A column in a unit that is not known could hold the reading too."""
    own = _dimension(table.headings[at])
    alike = next((group for group in (_GIVE_A_FLOW, _HEADS) if own in group), {own})
    rivals = [each for place, each in enumerate(table.headings) if place != at and table.filled(place)]
    return not any(_dimension(each) in alike or (each.unit_text and not each.unit) for each in rivals)


def _quoted(text: str) -> str:
    return json.dumps("".join(filter(str.isprintable, text)), ensure_ascii=False)
