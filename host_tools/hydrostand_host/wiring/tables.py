"""A circuit as tables in Markdown."""

from collections.abc import Iterable, Iterator, Sequence

from hydrostand_host.stand.model import Board
from hydrostand_host.wiring.circuit import Link, Part, Unit, Wire
from hydrostand_host.wiring.text import escaped

RULES = """\
- The parts on a wire are listed from the board outwards. Fit them once, even if several devices share the wire.
- Join all the grounds, which the diagrams do not show. Never put more than 3.3 V on a pin.
- In a diagram, wires are joined only where there is a dot.
"""


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    first, *others = (f"| {' | '.join(cells)} |\n" for cells in (headings, *rows))
    return "".join([first, "|---" * len(headings) + "|\n", *others])


def pin_tables(links: Sequence[Link], known: Sequence[Board]) -> list[str]:
    """The board's pins, and then the wires that leave multiplexers and converters, if there are any."""
    tables = [_pin_table(links, known)]
    if branches := list(_branches(links)):
        tables.append(table(("From", "Terminals", "Parts on each wire", "To"), branches))
    return tables


def _pin_table(links: Sequence[Link], known: Sequence[Board]) -> str:
    rows = (
        (
            f"`{wire.source}`",
            *(str(board.pins[wire.source]) for board in known),
            _parts(wire),
            wire.terminal,
            "<br>".join(
                _described(unit) if wire is link.wires[0] else escaped(unit.name)
                for unit in link.units
                if unit.has(wire)
            ),
        )
        for link in links
        for wire in link.wires
    )
    pins = (f"{escaped(board.name)} pin" for board in known)
    return table(("Signal", *pins, "Parts on the wire", "To terminal", "Of device"), rows)


def _branches(links: Sequence[Link]) -> Iterator[tuple[str, ...]]:
    for unit in (unit for link in links for unit in link.units):
        for link in unit.links:
            terminals = ", ".join(f"{wire.source} to {wire.terminal}" for wire in link.wires)
            yield unit.name, terminals, _parts(link.wires[0]), "<br>".join(map(_described, link.units))
        yield from _branches(unit.links)


def _described(unit: Unit) -> str:
    return f"{escaped(unit.name)} ({'; '.join(unit.notes)})"


def _parts(wire: Wire) -> str:
    return "; ".join(map(_fitted, wire.parts))


def _fitted(part: Part) -> str:
    if part.to:
        return f"{part.value} to {part.to}"
    return f"{part.value} in series" + ", band away from the board" * (part.symbol == "diode")
