"""The entries of [columns] that match no heading. One stand file serves many tables, so that can be right."""

from hydrostand_host.readings.heading import parse_heading
from hydrostand_host.readings.hints import NOTE, Hints, Renamed
from hydrostand_host.readings.lab import Warn
from hydrostand_host.readings.naming.columns import NamedColumns
from hydrostand_host.readings.vocabulary import DROP, FLOW, FREQUENCY, MASS_FLOW, Role, Vocabulary
from hydrostand_host.user_text import quote


def check_unmatched(hints: Hints, files: list[tuple[NamedColumns, Vocabulary]], warn: Warn) -> None:
    """If another heading gives the entry's quantity, the entry may be misspelt, and its unit or scale be lost."""
    used = {key for columns, _ in files for key in columns.table.entries.values()}
    for theirs, ours in hints.columns.items():
        if theirs in used or not files:
            continue
        meaning = parse_heading(ours)
        for columns, vocabulary in files if ours != NOTE else ():
            table, meant = columns.table, vocabulary.roles(meaning) or vocabulary.counted_roles(meaning)[1]
            for role in columns.measured:
                unit, supplied = meaning.unit or parse_heading(theirs).unit, columns.all_of(role)
                is_rival = any(_is_same(role, each) for each in meant) and not (
                    unit and (unit.dimension == "temperature") != (supplied[0].unit.dimension == "temperature")
                )
                if is_rival and not any(isinstance(table.headings[column.at], Renamed) for column in supplied):
                    problem = f"the entry {quote(theirs)} under [columns] in {hints.stand_path} matches no heading"
                    other = table.called(supplied[0].at)
                    fix = f"Correct the entry's spelling, remove it, or add an entry for {other} too."
                    raise table.heading_fault(supplied[0].at, f"{problem}, but {other} gives its quantity. {fix}")
        warn(f"{files[0][0].table.sheet.path}: the entry {quote(theirs)} under [columns] matches no heading here.")


def _is_same(one: Role, other: Role) -> bool:
    if {one, other} <= {FLOW, MASS_FLOW, FREQUENCY} or one == other:
        return True
    if one.kind == other.kind == "head":
        return set(one.of) == set(other.of)
    return DROP in (one, other) and all(each.kind == DROP.kind or len(each.of) == 2 for each in (one, other))
