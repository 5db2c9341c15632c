"""Puts the parts of a stand one under another, as one SVG."""

from html import escape

from hydrostand_host.drawing.hammer import draw_hammer
from hydrostand_host.drawing.line import draw_line
from hydrostand_host.drawing.outlets import draw_outlets
from hydrostand_host.drawing.pen import FONT_SIZE, WIDTH, Pen
from hydrostand_host.drawing.words import Words
from hydrostand_host.stand.model import Hammer, Outlet, Stand

_UNITS_PER_MM = 4


def stand_svg(stand: Stand, language: str, *, pump: bool = False) -> str:
    """A self-contained SVG, 17 cm wide, in "en" or "ru". With `pump`, a pump feeds the line instead of a tank.

    It uses no ids and no style sheet, so it can be put straight into any HTML page.
    """
    pen, words = Pen(), Words(language)
    outlets = [element for element in stand.element if isinstance(element, Outlet)]
    hammers = [element for element in stand.element if isinstance(element, Hammer)]
    in_line = [element for element in stand.element if not isinstance(element, Outlet | Hammer)]
    bottom = 0.0
    if in_line:
        with pen.group(part="line"):
            bottom = draw_line(pen, words, stand, in_line, bottom, pump)
    if outlets:
        with pen.group(part="outlets"):
            bottom = draw_outlets(pen, words, stand, outlets, bottom)
    for hammer in hammers:
        with pen.group(part="hammer"):
            bottom = draw_hammer(pen, words, stand, hammer, bottom)
    has_lengths = any(getattr(element, "length_mm", None) for element in stand.element)
    pen.text(WIDTH / 2, bottom + 10, [words["legend_with_lengths" if has_lengths else "legend"]], italic=True)
    height = round(bottom + 18)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" '
        f'width="{WIDTH / _UNITS_PER_MM:g}mm" height="{height / _UNITS_PER_MM:g}mm" role="img" '
        f'font-family="Arial, Helvetica, sans-serif" font-size="{FONT_SIZE}" text-anchor="middle" '
        'stroke-width="1.4" stroke-linejoin="round">\n'
        f"<title>{escape(words.name(stand))}</title>\n"
        f'<rect width="{WIDTH}" height="{height}" fill="#fff"/>\n{pen.markup()}\n</svg>\n'
    )
