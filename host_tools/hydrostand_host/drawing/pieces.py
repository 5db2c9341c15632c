"""The pieces of a line, in the order of the flow, and the shape of each."""

from dataclasses import dataclass, replace

from hydrostand_host.drawing import fixtures
from hydrostand_host.drawing.pen import WATER, Pen, wrapped
from hydrostand_host.drawing.words import Words
from hydrostand_host.stand.fields import BaseElement

_CAPTION_WIDTH = 104
_ELBOWS = {"mitre": "h19v19", "bend": "h4a15 15 0 0 1 15 15v4"}
_SIGNS = {"counter": "W", "indicator": "Q", "flow_meter": "Q", "other": "?"}
_PLAIN = ("pipe", "expansion", "contraction", "diffuser", "confuser", "venturi")


@dataclass(frozen=True)
class Piece:
    shape: str
    caption: list[str]
    taps: list[str]
    bores: list[float]  # empty if it takes the bore of the pipe before it
    element: str | None = None
    as_long_as: "Piece | None" = None  # A fitting and its control section are drawn equally long.


def pieces_of(words: Words, elements: list[BaseElement], everything: list[BaseElement]) -> list[Piece]:
    """A control section is a piece of its own, unless the stand has its taps already."""
    pieces, known = [], {tap for element in everything for tap in element.taps or ()}
    for element in elements:
        taps, bores = element.taps or [], element.bore_mm or []
        notes = [*words.sizes(element), ", ".join(getattr(element, "settings", None) or ())]
        caption = [line for text in (words.name(element), *notes) for line in wrapped(text, _CAPTION_WIDTH)]
        pieces.append(Piece(getattr(element, "shape", element.kind), caption, taps, bores, element.name))
        control = getattr(element, "control_taps", None)
        if control and not known.issuperset(control):
            known.update(control)
            is_before = control[1] == taps[0]
            bore = bores[:1] if is_before else bores[-1:]
            section = Piece("pipe", wrapped(words["control"], _CAPTION_WIDTH), control, bore)
            fitting = pieces.pop()
            pair = [replace(fitting, as_long_as=section), replace(section, as_long_as=fitting)]
            pieces += pair[::-1] if is_before else pair
    return pieces


def profile(shape: str, up: float, down: float) -> list[tuple[float, float]]:
    """The pipe's radius along a piece, as (share of its length, radius)."""
    if shape == "venturi":
        return [(0, up), (0.1, up), (0.42, down), (0.58, down), (1, up)]
    if shape == "orifice_plate":
        return [(0, up), (1, up)]
    if shape in ("diffuser", "confuser"):
        return [(0, up), (0.1, up), (0.9, down), (1, down)]
    return [(0, up), (0.5, up), (0.5, down), (1, down)]


def draw_symbol(pen: Pen, shape: str, x: float, axis: float, up: float, down: float) -> None:
    """What the pipe's outline alone does not show."""
    if shape == "valve":
        fixtures.valve(pen, x, axis, max(up, down) + 3)
    elif shape == "orifice_plate":
        for side in (-1, 1):
            pen.through([(x, axis + side * down), (x, axis + side * (up + 5))], width=3)
    elif shape in _ELBOWS:
        pen.circle(x, axis, 19)
        for ink, width in (("#000", 9.0), (WATER, 6.4)):
            pen.path(x - 13, axis - 6, _ELBOWS[shape], ink=ink, width=width)
    elif shape in ("entrance", "exit"):
        fixtures.open_tank(pen, x - 26 * (shape == "entrance"), axis - 26, 26, 46, 6)
        pen.through([(x, axis - up + 0.7), (x, axis + up - 0.7)], ink=WATER, width=3)
    elif shape not in _PLAIN:
        pen.circle(x, axis, 13)
        pen.text(x, axis + 4, [_SIGNS.get(shape, "?")], bold=True)
