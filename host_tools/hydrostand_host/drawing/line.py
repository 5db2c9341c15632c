"""A line of fittings, pipes and meters, from its supply through its circuits to the measuring tank."""

from dataclasses import dataclass
from itertools import pairwise

from hydrostand_host.drawing import fixtures
from hydrostand_host.drawing.pen import LEADING, Pen, Point, wrapped
from hydrostand_host.drawing.pieces import Piece, pieces_of
from hydrostand_host.drawing.rows import LEFT, RIGHT, draw_row, in_rows, room_above, room_below
from hydrostand_host.drawing.words import Words
from hydrostand_host.stand.fields import BaseElement
from hydrostand_host.stand.model import Stand

# Where the upright pipes are: those that all circuits share, and those that lead from one row to the next.
_INLETS, _OUTLETS = LEFT - 22, RIGHT + 34
_TURN_LEFT, _TURN_RIGHT = LEFT - 10, RIGHT + 12
_THROTTLE, _SPOUT = 620, 636


@dataclass
class _Row:
    pieces: list[Piece]
    circuit: str | None
    title: list[str]  # only the first row of a circuit has one
    axis: float

    @property
    def bottom(self) -> float:
        return self.axis + room_below(self.pieces)


def _sections(words: Words, stand: Stand, elements: list[BaseElement]) -> list[tuple[str | None, list[Piece]]]:
    """The elements before the circuits, those of each circuit, and those after the circuits."""
    branching = next((place for place, element in enumerate(elements) if element.circuit), len(elements))
    circuits = dict.fromkeys(element.circuit for element in elements if element.circuit)
    groups: list[tuple[str | None, list[BaseElement]]] = [(None, elements[:branching])]
    groups += [(name, [each for each in elements[branching:] if each.circuit == name]) for name in (*circuits, None)]
    sections = [(name, pieces_of(words, group, elements)) for name, group in groups]
    if stand.flow_meter:
        sections[-1 if circuits else 0][1].append(Piece("flow_meter", [words["flow_meter"]], [], []))
    return [(name, pieces) for name, pieces in sections if pieces]


def _stacked(words: Words, sections: list[tuple[str | None, list[Piece]]], top: float) -> list[_Row]:
    rows: list[_Row] = []
    for circuit, pieces in sections:
        for place, row in enumerate(in_rows(pieces)):
            title = wrapped(f"{words['circuit']}: {circuit}", RIGHT - LEFT) if circuit and not place else []
            above = room_above(row) if any(piece.taps for piece in row) or not rows else 26
            rows.append(_Row(row, circuit, title, top + above + (LEADING + 2) * len(title)))
            top = rows[-1].bottom + 4
    return rows


def _draw_pipes(pen: Pen, rows: list[_Row], ends: list[_Row]) -> None:
    """`ends` holds the last row of each circuit."""
    first, last = rows[0], rows[-1]
    routes: list[list[Point]] = [
        [(50, first.axis), (LEFT, first.axis)],
        [(RIGHT, last.axis), (_SPOUT + 6, last.axis), (_SPOUT + 6, last.axis + 18)],
    ]
    turns = []
    for before, row in pairwise(rows):
        if row.title and before.circuit:
            continue
        right = _OUTLETS if before in ends else _TURN_RIGHT
        left, y = _INLETS if row.title else _TURN_LEFT, before.bottom - 2
        corners = [(right, before.axis), (right, y), (left, y), (left, row.axis)]
        routes.append([(RIGHT, before.axis), *corners, (LEFT, row.axis)])
        turns.append(y)
    starts = [row for row in rows if row.title]
    routes += [[(_INLETS, starts[0].axis), (_INLETS, row.axis), (LEFT, row.axis)] for row in starts]
    routes += [[(RIGHT, row.axis), (_OUTLETS, row.axis), (_OUTLETS, ends[-1].axis)] for row in ends]
    fixtures.tubes(pen, routes)
    for y in turns:
        fixtures.arrow(pen, (LEFT + RIGHT) / 2, y, leftwards=True)


def draw_line(pen: Pen, words: Words, stand: Stand, elements: list[BaseElement], top: float, pump: bool) -> float:
    """Returns the y of its lower edge."""
    rows = _stacked(words, _sections(words, stand, elements), top)
    ends = list({row.circuit: row for row in rows if row.circuit}.values())
    widest = max((bore for element in elements for bore in element.bore_mm or ()), default=1)
    narrowest = min((bore for element in elements for bore in element.bore_mm or ()), default=1)
    _draw_pipes(pen, rows, ends)
    last_tap = None
    for row in rows:
        with pen.group(branch=row.circuit):
            title_y = row.axis - room_above(row.pieces) - LEADING * (len(row.title) - 1)
            pen.text(LEFT, title_y, row.title, "start", bold=True)
            # A line with one bore is drawn as a slim pipe, and not at the full width.
            draw_row(pen, row.pieces, row.axis, max(widest, 2 * narrowest), last_tap)
            if row in ends:
                fixtures.valve(pen, RIGHT + 16, row.axis, 7)
        last_tap = next(reversed(row.pieces[-1].taps), None)
    fixtures.supply(pen, words, rows[0].axis, pump)
    fixtures.arrow(pen, LEFT - 3, rows[0].axis)
    fixtures.throttle(pen, words["throttle"], _THROTTLE, rows[-1].axis)
    fixtures.measuring_tank(pen, words, _SPOUT, rows[-1].axis, stand.measure.volume_l)
    return max(rows[-1].bottom, rows[-1].axis + fixtures.TANK_DEPTH)
