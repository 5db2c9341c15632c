"""handout.html: the hand-out for a printer, with the guide to each of its labs."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from hydrostand_host.handout.contents import ELEMENT, Handout, Table, shown
from hydrostand_host.handout.guides import guides_html
from hydrostand_host.handout.quantities import QUANTITIES
from hydrostand_host.report.words import Words

_NAMES = Words("Names:", "Фамилии:")


def render(template: Path, **fields: object) -> str:
    """A page in the hand-out's style. Every field is escaped, unless it is `Markup`."""
    return _templates_in(template.parent).get_template(template.name).render(fields)


@cache
def _templates_in(folder: Path) -> Environment:
    loader = FileSystemLoader([folder, Path(__file__).parent / "templates"])
    return Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)


def page_html(handout: Handout, language: str) -> str:
    return render(
        Path(__file__).parent / "templates" / "handout.html",
        language=language,
        title=handout.title(language),
        guides=guides_html(handout, language),
        names=_NAMES(language),
        instructions=handout.instructions(language),
        parts=[_part(table, language) for table in handout.tables()],
    )


def _part(table: Table, language: str) -> dict[str, object]:
    """The dimensions get a table of their own, which leaves room for handwriting in the other."""
    sizes = [key for key in table.given if QUANTITIES[key].is_size]
    readings = [key for key in table.given if key not in sizes]
    dimensions = {
        (task.name(language), *(shown(key, task.given.get(key), language) for key in sizes)): None
        for task in table.tasks
    }
    if len({name for name, *_ in dimensions}) < len(dimensions):  # An element's size changed between the runs.
        sizes, readings = [], table.given
    return {
        "title": table.title(language),
        "legend": table.legend(language),
        "formulas": table.formulas(language),
        "size_headings": [ELEMENT(language), *(table.heading(key, language) for key in sizes)],
        "dimensions": list(dimensions) if sizes else [],
        "headings": [*table.label_headings(language), *(table.heading(key, language) for key in readings)],
        "empty": table.empty_headings(language),
        "rows": [
            (table.labels(task, language), [shown(key, task.given.get(key), language) for key in readings])
            for task in table.tasks
        ],
    }
