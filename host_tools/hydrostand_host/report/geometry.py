"""An element's geometry from the stand file: as a table, and as a label where it differs between runs."""

from collections.abc import Iterable

from hydrostand_host.report import words
from hydrostand_host.report.columns import Row
from hydrostand_host.report.kind import Kind
from hydrostand_host.report.quantities import ABSENT, CM2, GPA, M_S, MM, PLAIN, Unit, with_decimal_mark
from hydrostand_host.report.remarks import run_list
from hydrostand_host.report.tables import Table, TextColumn
from hydrostand_host.report.words import Words, lookup, printable, symbol
from hydrostand_host.results import Json

TITLE = Words("Dimensions from the stand file", "Размеры из файла стенда")

_KEYS = ("shape", "taps", "control_taps", "bores", "sizes")
_PARTS = {
    "shape": (Words("shape", "форма"), PLAIN),
    "taps": (Words("taps", "отборы"), PLAIN),
    "control_taps": (Words("control taps", "контрольные отборы"), PLAIN),
    "bores": (symbol("d"), MM),
    "length": (symbol("L"), MM),
    "straight_before": (Words("pipe before", "труба до"), MM),
    "straight_after": (Words("pipe after", "труба после"), MM),
    "roughness": (Words("roughness", "шероховатость"), MM),
    "radius": (Words("radius", "радиус"), MM),
    "angle_deg": (Words("angle", "угол"), Unit(symbol("°"), 1, "deg")),
    "axis": (Words("axis", "отметка оси"), MM),
    "drop": (Words("drop y", "высота падения y"), MM),
    "tank_area": (Words("tank's area", "площадь бака"), CM2),
    "wall": (Words("wall", "толщина стенки"), MM),
    "wall_modulus": (Words("wall's modulus", "модуль упругости стенки"), GPA),
    "sound_speed": (Words("speed of sound", "скорость звука"), M_S),
    "mu": (symbol("μ"), PLAIN),
    "alpha": (symbol("α"), PLAIN),
}
_SHAPES = {
    "expansion": Words("sudden expansion", "внезапное расширение"),
    "contraction": Words("sudden contraction", "внезапное сужение"),
    "diffuser": Words("diffuser", "диффузор"),
    "confuser": Words("confuser", "конфузор"),
    "mitre": Words("mitre", "колено"),
    "bend": Words("bend", "отвод"),
    "valve": Words("valve", "вентиль или кран"),
    "entrance": Words("entrance", "вход в трубу"),
    "exit": Words("exit", "выход из трубы"),
    "other": Words("other", "другая"),
    "venturi": Words("Venturi", "труба Вентури"),
    "orifice_plate": Words("orifice plate", "диафрагма"),
    "indicator": Words("indicator", "указатель расхода"),
    "counter": Words("counter", "счётчик"),
    "orifice": Words("orifice", "отверстие"),
    "cylinder": Words("cylinder", "внешний цилиндрический"),
    "reentrant": Words("re-entrant", "внутренний цилиндрический"),
    "converging": Words("converging", "сходящийся"),
    "diverging": Words("diverging", "расходящийся"),
    "conoidal": Words("conoidal", "коноидальный"),
}
_MIXED = Words(
    "The geometry in the stand file is not the same in all runs: {names}. Each geometry has its own row, and they "
    "are not averaged together. If the stand file had a mistake, correct those runs with `hydrostand amend`.",
    "Геометрия в файле стенда не во всех опытах одинакова: {names}. Для каждой геометрии дана своя строка, вместе "
    "они не усредняются. Если в файле стенда была ошибка, исправьте эти опыты командой `hydrostand amend`.",
)


def distinct(rows: Iterable[Row]) -> list[list[Row]]:
    """The rows of one element, grouped by their geometry."""
    groups: list[tuple[list[object], list[Row]]] = []
    for row in rows:
        own = [row.element.get(key) or None for key in _KEYS]
        for known, members in groups:
            if known == own:
                members.append(row)
                break
        else:
            groups.append((own, [row]))
    return [members for _, members in groups]


def by_element(rows: Iterable[Row]) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.element["name"], []).append(row)
    return groups


def parts_of(element: Json, language: str) -> dict[str, str]:
    """Each part of the geometry as text, without its unit."""
    texts = {"shape": lookup(_SHAPES, element.get("shape") or "", language)}
    texts |= {key: printable(", ".join(element.get(key) or [])) for key in ("taps", "control_taps")}
    sizes = {key: [size] for key, size in (element.get("sizes") or {}).items()}
    for key, numbers in ({"bores": element.get("bores") or []} | sizes).items():
        scaled = (f"{number * _part(key)[1].per_si:.9g}" for number in numbers)
        texts[key] = with_decimal_mark(" / ".join(scaled), language)
    return {key: text for key, text in texts.items() if text}


def heading_of(key: str, language: str) -> tuple[str, str]:
    """A part's name and its unit."""
    name, unit = _part(key)
    return (name(language) if key in _PARTS else printable(key)), unit.words(language)


def _part(key: str) -> tuple[Words, Unit]:
    """A size from a later version is shown as it is."""
    return _PARTS.get(key, (symbol(""), PLAIN))


def differing(variants: list[dict[str, str]]) -> list[str]:
    keys = dict.fromkeys(key for parts in variants for key in parts)
    return [key for key in keys if len({parts.get(key) for parts in variants}) > 1]


def labels_of(elements: list[Json], language: str) -> list[str]:
    """What tells these geometries of one element apart, such as "d = 16 mm" and "d = 14 mm"."""
    variants = [parts_of(element, language) for element in elements]
    headings = {key: heading_of(key, language) for key in differing(variants)}
    return [
        "; ".join(
            f"{name} = {parts[key]} {unit}".rstrip() if key in parts else f"{name} {ABSENT}"
            for key, (name, unit) in headings.items()
        )
        for parts in variants
    ]


def mixed_warnings(rows: list[Row], language: str) -> list[str]:
    """One sentence, or none."""
    names = []
    for name, its_rows in by_element(row for row in rows if row.element.get("geometry")).items():
        if len(groups := distinct(its_rows)) > 1:
            runs = " / ".join(run_list(row.run["run"] for row in group) for group in groups)
            names.append(f"{printable(name)} ({words.RUNS(language).lower()} {runs})")
    return [_MIXED(language, names=", ".join(names))] if names else []


def dimensions_table(kind: Kind, rows: list[Row], language: str) -> Table | None:
    elements = by_element(rows)
    groups = [group for its_rows in elements.values() for group in distinct(its_rows)]
    variants = [parts_of(group[0].element, language) for group in groups]
    keys = [TextColumn(kind.element(language), [printable(group[0].element["name"]) for group in groups])]
    if len(groups) > len(elements):
        keys.append(TextColumn(words.RUNS(language), [run_list(row.run["run"] for row in group) for group in groups]))
    columns = []
    for key in dict.fromkeys([*_PARTS, *(key for parts in variants for key in parts)]):
        if any(key in parts for parts in variants):
            name, unit = heading_of(key, language)
            cells = [parts.get(key, ABSENT) for parts in variants]
            columns.append(TextColumn(name, cells, unit, numeric=key not in ("shape", "taps", "control_taps")))
    return Table(keys, columns, caption=TITLE(language)) if columns else None
