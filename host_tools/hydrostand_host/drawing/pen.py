"""Writes SVG shapes and text. All text passes through here, so it is always escaped."""

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape

WIDTH = 680
FONT_SIZE = 12  # 8.5 pt on paper
LEADING = 14
WATER = "#cfe5f6"  # a light grey in black and white
WHITE = "#fff"

Point = tuple[float, float]


def text_width(lines: Iterable[str]) -> float:
    """A generous guess, because the reader's computer chooses the font."""

    def ems(letter: str) -> float:
        if letter in "MWmw@%ЖШЩЮЫМФжшщюф→" or unicodedata.east_asian_width(letter) in "WF":
            return 1
        return 0.75 if letter.isupper() else 0.35 if letter in " .,il/" else 0.6

    return FONT_SIZE * max((sum(map(ems, line)) for line in lines), default=0)


def wrapped(text: str, width: float) -> list[str]:
    for letters in range(len(text), 1, -1):
        if text_width(lines := textwrap.wrap(text, letters)) <= width:
            return lines
    return list(text)


def _number(value: float) -> str:
    return f"{round(value, 1):g}"


class Pen:
    def __init__(self) -> None:
        self._lines: list[str] = []

    def markup(self) -> str:
        return "\n".join(self._lines)

    @contextmanager
    def group(self, **data: str | None) -> Iterator[None]:
        """The panel finds a part by these `data-` attributes."""
        self._lines.append("<g" + "".join(f' data-{key}="{escape(name)}"' for key, name in data.items() if name) + ">")
        yield
        self._lines.append("</g>")

    def path(self, x: float, y: float, moves: str, fill: str = "none", ink: str = "#000", width: float = 0) -> None:
        thickness = f' stroke-width="{width:g}"' if width else ""
        self._lines.append(f'<path d="M{_number(x)} {_number(y)}{moves}" fill="{fill}" stroke="{ink}"{thickness}/>')

    def through(
        self, points: Sequence[Point], fill: str = "none", ink: str = "#000", width: float = 0, closed: bool = False
    ) -> None:
        moves = "".join(f"L{_number(x)} {_number(y)}" for x, y in points[1:])
        self.path(*points[0], moves + "z" * closed, fill, ink, width)

    def box(self, x: float, y: float, width: float, height: float, fill: str = WHITE, ink: str = "#000") -> None:
        self.path(x, y, f"h{_number(width)}v{_number(height)}h{_number(-width)}z", fill, ink)

    def circle(self, x: float, y: float, radius: float, fill: str = WHITE) -> None:
        self._lines.append(f'<circle cx="{_number(x)}" cy="{_number(y)}" r="{radius:g}" fill="{fill}" stroke="#000"/>')

    def text(
        self, x: float, y: float, lines: Sequence[str], anchor: str = "", bold: bool = False, italic: bool = False
    ) -> None:
        """`y` is the baseline of the first line."""
        style = f' text-anchor="{anchor}"' * bool(anchor) + ' font-weight="bold"' * bold
        style += ' font-style="italic"' * italic
        for place, line in enumerate(lines):
            self._lines.append(
                f'<text x="{_number(x)}" y="{_number(y + place * LEADING)}"{style}>{escape(line)}</text>'
            )
