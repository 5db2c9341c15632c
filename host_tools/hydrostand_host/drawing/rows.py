"""Breaks a run of pieces into rows that fit the page, and draws a row."""

from dataclasses import dataclass

from hydrostand_host.drawing import fixtures
from hydrostand_host.drawing.pen import LEADING, WATER, Pen, text_width
from hydrostand_host.drawing.pieces import Piece, draw_symbol, profile

LEFT, RIGHT = 92, 560
_WIDEST, _NARROWEST = 16, 3.5  # radii


@dataclass(frozen=True)
class _Cell:
    """A stretch of a row: a piece, or a tap between pieces."""

    width: float
    piece: Piece | None = None
    tap: str = ""


def _tap_cell(name: str) -> _Cell:
    return _Cell(max(text_width(fixtures.tap_lines(f"({name})")) - 2, 22), tap=name)


def _width(piece: Piece) -> float:
    least = 84 if piece.shape in ("venturi", "pipe") else 54 if piece.shape in ("entrance", "exit") else 42
    # A caption may reach under the taps, if there is one on each side.
    is_between_taps = len(piece.taps) > 1 and piece.shape != "venturi"
    return max(least, text_width(piece.caption) + 6 - 22 * is_between_taps)


def _cells(pieces: list[Piece]) -> list[_Cell]:
    cells: list[_Cell] = []
    for piece in pieces:
        # A Venturi's second tap is at its throat, so it needs no cell.
        before, after = piece.taps[:1], [] if piece.shape == "venturi" else piece.taps[1:]
        cells += [_tap_cell(tap) for tap in before if not cells or cells[-1].tap != tap]
        cells.append(_Cell(max(_width(piece), _width(piece.as_long_as or piece)), piece))
        cells += map(_tap_cell, after)
    return cells


def _broken(pieces: list[Piece], room: float) -> list[list[Piece]]:
    """Each row has its own scale, so a fitting and its control section stay in one row."""
    rows: list[list[Piece]] = []
    remaining = iter(pieces)
    for piece in remaining:
        group = [piece, next(remaining)] if piece.as_long_as else [piece]
        if rows and sum(cell.width for cell in _cells(rows[-1] + group)) <= room:
            rows[-1] += group
        else:
            rows.append(group)
    return rows


def in_rows(pieces: list[Piece]) -> list[list[Piece]]:
    """The fewest rows, filled as evenly as possible."""
    ways = [_broken(pieces, room) for room in range(RIGHT - LEFT, 200, -12)]
    return [rows for rows in ways if len(rows) == len(ways[0])][-1]


def room_above(row: list[Piece]) -> float:
    lines = max((len(fixtures.tap_lines(f"({tap})")) for piece in row for tap in piece.taps), default=1)
    return fixtures.TAP_HEIGHT + LEADING * lines + 2


def room_below(row: list[Piece]) -> float:
    return 35 + LEADING * max(len(piece.caption) for piece in row)


def draw_row(pen: Pen, row: list[Piece], axis: float, widest_bore: float, last_tap: str | None) -> None:
    """`last_tap` is the one that ended the row before."""

    def radii(piece: Piece) -> list[float]:
        return [max(_WIDEST * bore / widest_bore, _NARROWEST) for bore in piece.bores]

    cells = _cells(row)
    stretch = (RIGHT - LEFT) / sum(cell.width for cell in cells)
    x, radius = float(LEFT), next((radii(piece)[0] for piece in row if piece.bores), 6.0)
    outline, symbols, taps = [(x, radius)], [], []
    for cell, following in zip(cells, [*cells[1:], None], strict=True):
        width = cell.width * stretch
        if piece := cell.piece:
            up, down = (radii(piece) or [radius])[0], (radii(piece) or [radius])[-1]
            outline += [(x + share * width, half) for share, half in profile(piece.shape, up, down)]
            symbols.append((piece, x + width / 2, up, down))
            taps += [(x + width / 2, down, piece.taps[1])] if piece.shape == "venturi" else []
        else:
            if following and following.piece and cell.tap in following.piece.taps[:1]:
                radius = (radii(following.piece) or [radius])[0]
            outline += [(x, radius), (x + width, radius)]
            taps.append((x + width / 2, radius, cell.tap))
        x, radius = x + width, outline[-1][1]
    upper, lower = ([(at, axis + side * half) for at, half in dict.fromkeys(outline)] for side in (-1, 1))
    pen.through(upper + lower[::-1], WATER, closed=True)
    for end in (LEFT, RIGHT):  # opens the row to the pipes that join it
        pen.path(end - 2, axis, "h4", ink=WATER, width=4.4)
    for piece, middle, up, down in symbols:
        with pen.group(element=piece.element):
            draw_symbol(pen, piece.shape, middle, axis, up, down)
            pen.text(middle, axis + 34, piece.caption)
    for place, (at, half, name) in enumerate(taps):
        fixtures.tap(pen, at, axis, half, name, repeated=place == 0 and name == last_tap)
