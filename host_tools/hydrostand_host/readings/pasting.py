"""The [columns] table that a refusal offers, filled in as far as the units and the numbers allow."""

import difflib
import json

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.columns import Columns
from hydrostand_host.readings.heading import Heading
from hydrostand_host.readings.hints import NOTE
from hydrostand_host.readings.table import Table
from hydrostand_host.readings.units import BARE_C
from hydrostand_host.user_text import fold

_HEADS = ("length", "pressure")


def with_table_to_paste(
    fault: BadInput, table: Table, columns: Columns, by_dimension: dict[str, str], heads: list[list[str]]
) -> BadInput:
    """`by_dimension` names what is missing. `heads` lists the ways to name the missing heads, such as taps or drops."""
    unknown = [at for at in columns.idle() if table.headings[at].text]
    if not unknown:
        return fault
    gauges = [at for at in unknown if (unit := table.headings[at].unit) and unit.dimension in _HEADS]
    in_order = next((dict(zip(gauges, names, strict=True)) for names in heads if len(names) == len(gauges)), {})
    spellings = {fold(name): name for names in heads for name in names}
    lines: dict[str, str] = {}
    for at in unknown:
        heading = table.headings[at]
        near = difflib.get_close_matches(fold(heading.name), spellings, n=1) if at in gauges else []
        name = in_order.get(at) or (spellings[near[0]] if near else by_dimension.get(_dimension(heading)))
        if name:
            meaning = _quoted(f"{name} ({heading.unit_text})")
        elif not heading.unit and _counts_rows(table, at) and '"run"' not in lines.values() and not columns.labels:
            meaning = '"run"'
        else:
            meaning = f'"{NOTE}"  # or its name and unit'
        lines[_quoted(heading.text)] = meaning
    pasted = "".join(f"\n{theirs} = {ours}" for theirs, ours in lines.items())
    return BadInput(f"{fault}\nTo keep these headings, check this and add it to the stand file:\n\n[columns]{pasted}")


def _dimension(heading: Heading) -> str:
    if heading.unit is BARE_C:
        return "time" if heading.unit_text.islower() else "temperature"
    return heading.unit.dimension if heading.unit else ""


def _counts_rows(table: Table, at: int) -> bool:
    cells = [str(cell).removesuffix(".0") for cell in table.filled(at)]
    return list(dict.fromkeys(cells)) == [str(number + 1) for number in range(len(set(cells)))]


def _quoted(text: str) -> str:
    return json.dumps("".join(filter(str.isprintable, text)), ensure_ascii=False)
