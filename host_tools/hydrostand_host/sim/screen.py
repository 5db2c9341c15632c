"""The display's pixels as a picture, and as the text that a person would read off it."""

import re
from collections.abc import Sequence
from functools import cache, cached_property, lru_cache

from PIL import Image

from hydrostand_host.sim.chips.oled import HEIGHT, WIDTH
from hydrostand_host.sim.glyphs import Columns, fonts

_TITLE_Y, _ROWS_Y, _KEYS_Y, _LARGE_Y = 0, (14, 26, 38), 52, 16
_CELL, _LINE_MASK = 6, 0xFFF
_LIT, _DARK = (190, 230, 255), (8, 12, 20)


@cache
def _readers() -> tuple[dict[Columns, str], dict[Columns, str], dict[int, str]]:
    """Where Latin and Cyrillic letters have one shape, the Latin stands for both."""
    small, large = ({shape: c for c, shape in reversed(glyphs.items()) if any(shape)} for glyphs in fonts())
    return small, large, {ord(c): small[shape] for c, shape in fonts()[0].items() if any(shape)}


def as_read(text: str) -> str:
    """The text as it is read off the display, which draws a box for a letter that its font lacks."""
    return " ".join("".join(_readers()[2].get(ord(c), "□") for c in word) for word in text.split())


def _read(columns: Sequence[int], starts: tuple[int, ...] = (0, WIDTH % _CELL)) -> str:
    return _read_once(tuple(columns), starts)


@lru_cache(maxsize=1024)
def _read_once(columns: Columns, starts: tuple[int, ...]) -> str:
    text, x, end = "", 0, 0
    while x + _CELL <= len(columns):
        character = _readers()[0].get(columns[x : x + _CELL]) if x % _CELL in starts else None
        if character:
            text += " " * (x - end >= _CELL) + character
            x = end = x + _CELL
        else:
            x += 1
    return text.strip()


class Screen:
    def __init__(self, columns: tuple[int, ...]) -> None:
        self.columns = columns

    def _band(self, y: int, mask: int = _LINE_MASK) -> list[int]:
        return [column >> y & mask for column in self.columns]

    @cached_property
    def title(self) -> str:
        return _read(self._band(_TITLE_Y))

    @cached_property
    def _large(self) -> tuple[str, int]:
        # Its two lowest rows are left out, where a digit may be underlined.
        mask = (1 << 18) - 1
        shapes = {tuple(column & mask for column in shape): c for shape, c in _readers()[1].items()}
        band, text, x = self._band(_LARGE_Y, mask), "", 0
        while True:
            for gap in (0, 3):
                if character := shapes.get(tuple(band[x + gap : x + gap + 10])):
                    text, x = text + " " * bool(gap) + character, x + gap + 10
                    break
            else:
                return text, x

    @property
    def large(self) -> str:
        return self._large[0]

    @cached_property
    def rows(self) -> list[str]:
        taken = [self._large[1]] * 2 + [0]
        return [_read([0] * x + self._band(y)[x:]) for y, x in zip(_ROWS_Y, taken, strict=True)]

    @cached_property
    def keys(self) -> list[str]:
        inverse = [column ^ _LINE_MASK for column in self._band(_KEYS_Y)]
        return [_read(inverse[x : x + 31], (1, 4)) for x in range(0, WIDTH, 32)]

    @cached_property
    def text(self) -> str:
        return as_read(" ".join([self.title, self.large, *self.rows]))

    def shows(self, words: str) -> bool:
        """Whether the words are there, whatever the line breaks. %d and %s stand for anything."""
        pattern = ".*".join(map(re.escape, re.split("%[ds]", as_read(words.replace("|", " ")))))
        return bool(re.search(pattern, self.text))

    def __repr__(self) -> str:
        return f"<{self.title} | {self.large} | {' | '.join(self.rows)} | {self.keys}>"

    def image(self, scale: int = 1) -> Image.Image:
        image = Image.new("P", (WIDTH, HEIGHT))
        image.putpalette([*_DARK, *_LIT])
        image.putdata([column >> y & 1 for y in range(HEIGHT) for column in self.columns])
        return image.resize((WIDTH * scale, HEIGHT * scale), Image.Resampling.NEAREST)
