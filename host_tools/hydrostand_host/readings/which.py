"""Which element a row belongs to: by its name, its number or its bore."""

import re
from collections.abc import Callable
from functools import partial
from itertools import combinations

from hydrostand_host.readings.columns import Columns
from hydrostand_host.readings.entries import Entry, label_of
from hydrostand_host.readings.numbers import BLANKS
from hydrostand_host.readings.table import Table
from hydrostand_host.readings.units import Unit, find_unit
from hydrostand_host.readings.vocabulary import DROP, ELEMENT
from hydrostand_host.results import RECORDED_METRE, Json
from hydrostand_host.user_text import fold, quote, suggest

_BORES_AGREE_WITHIN = 0.03
_NUMBERED = re.compile(r"(?:\D*[ #№])?\D?(\d{1,3})")
_SIZED = re.compile(r"(?:[dDØø⌀]\s*=?\s*)?(\d{0,6}[.,]?\d{1,9})\s*(\D*)")


def assign_elements(
    table: Table,
    columns: Columns,
    entries: list[Entry],
    elements: list[Json],
    names_ru: dict[str, str],
    warn: Callable[[str], None],
) -> None:
    """Turns each row's label into the stand's own name, where a column gives one."""
    stand = _Stand(elements, names_ru)
    if ELEMENT in columns.labels:
        labels = {entry.element for entry in entries} - {""}
        names = stand.by_name(labels) | stand.by_any(labels, None)
        for entry in entries:
            entry.element = names.get(entry.element, entry.element)
        for index in columns.choosers:
            columns.pass_over(index, "the element column says which element a row belongs to")
        return
    has_rivals = bool(_rivals(elements)) or sum(element["kind"] == "outlet" for element in elements) > 1
    is_needed = has_rivals or (DROP in columns.measured and len(elements) > 1)
    unsettled = None
    for index in dict.fromkeys([*columns.choosers, *columns.idle()]):
        cells, unit = _labels(entries, index), table.headings[index].unit
        labels, is_headed = set(cells) - {""}, index in columns.choosers
        names = stand.by_any(labels, unit) if is_headed else stand.by_name(labels)
        if labels and labels == names.keys() and (is_needed or len(set(names.values())) > 1):
            columns.labels[ELEMENT] = index
            for entry, cell in zip(entries, cells, strict=True):
                entry.element = names.get(cell, "")
            warn(table.note(index, f"says which element each row belongs to: {_pairs(names)}."))
            return
        if is_headed and labels:
            is_one_pipe = len(elements) == 1 and len(labels) > 1 and unit is not None
            unsettled = unsettled or (index if has_rivals or is_one_pipe else None)
            differs = "it matches no one element of the stand, whose own sizes are used"
            columns.pass_over(index, "every row is for the whole stand" if labels == names.keys() else differs)
    if unsettled is not None:
        unit = table.headings[unsettled].unit
        cells = _labels(entries, unsettled)
        at = next((at for at, cell in enumerate(cells) if cell and not stand.by_any({cell}, unit)), 0)
        mend = suggest(cells[at], [element["name"] for element in elements])
        raise table.sheet.fault(entries[at].row, unsettled, f"{quote(cells[at])} fits no one element. {mend}")


def warn_of_rivals(table: Table, entries: list[Entry], chosen: list[Json], warn: Callable[[str], None]) -> None:
    if (rivals := _rivals(chosen)) and not any(entry.element for entry in entries):
        both = " and ".join(quote(element["name"]) for element in rivals[0])
        remark = f'{both} share their taps, and every row is worked out for both. An "element" column would choose.'
        warn(str(table.heading_fault(None, remark)))


def _rivals(elements: list[Json]) -> list[tuple[Json, Json]]:
    """Pairs that one gauge serves in turn."""
    drops = [element for element in elements if len(element.get("taps", ())) > 1]
    return [(one, other) for one, other in combinations(drops, 2) if one["taps"] == other["taps"]]


def _labels(entries: list[Entry], index: int) -> list[str]:
    """An empty cell repeats the one above it, as merged cells do."""
    labels = [""]
    for entry in entries:
        label = label_of(entry.row.cell(index))
        labels.append(labels[-1] if label.lower() in BLANKS else label)
    return labels[1:]


def _pairs(names: dict[str, str]) -> str:
    return ", ".join(
        quote(name) if label == name else f"{label} is {quote(name)}" for label, name in sorted(names.items())
    )


class _Stand:
    def __init__(self, elements: list[Json], names_ru: dict[str, str]) -> None:
        self._elements = elements
        self._names = {fold(russian): name for name, russian in names_ru.items() if name}
        self._names |= {fold(element["name"]): element["name"] for element in elements}

    def by_name(self, labels: set[str]) -> dict[str, str]:
        return {label: self._names[fold(label)] for label in labels if fold(label) in self._names}

    def by_any(self, labels: set[str], unit: Unit | None) -> dict[str, str]:
        """All the labels in one way, or none."""
        ways: list[Callable[[str], list[str]]] = [self._named, self._ending_in, self._counted] if unit is None else []
        ways.append(partial(self._sized, unit=unit))
        for way in ways:
            found = {label: way(label) for label in labels}
            if all(len(names) == 1 for names in found.values()):
                return {label: names[0] for label, names in found.items()}
        return {}

    def _named(self, label: str) -> list[str]:
        return list(self.by_name({label}).values())

    def _ending_in(self, label: str) -> list[str]:
        """Where every name ends in a number, as "pipe 2" does."""
        number, ends = _number(label), {each["name"]: _number(each["name"]) for each in self._elements}
        return [name for name, end in ends.items() if end == number] if all(ends.values()) else []

    def _counted(self, label: str) -> list[str]:
        # "mitre 3" is a name that the stand lacks, and not its third element.
        is_a_count = re.fullmatch(r"(?i)((pipe|труба|no\.?|[#№]) ?)?\d+", label)
        return [each["name"] for place, each in enumerate(self._elements, 1) if is_a_count and place == _number(label)]

    def _sized(self, label: str, unit: Unit | None) -> list[str]:
        found = _SIZED.fullmatch(label)
        unit = (find_unit(found[2]) if found[2] else unit or find_unit("mm")) if found else None
        if not (found and unit and unit.dimension == "length"):
            return []
        size = float(found[1].replace(",", ".")) * float(unit.factor) * RECORDED_METRE
        errors = {each["name"]: abs(size / min(each["bore_mm"]) - 1) for each in self._elements if "bore_mm" in each}
        least = min(errors.values(), default=1)
        return [name for name, error in errors.items() if error == least < _BORES_AGREE_WITHIN]


def _number(label: str) -> int | None:
    found = _NUMBERED.fullmatch(label)
    return int(found[1]) if found else None
