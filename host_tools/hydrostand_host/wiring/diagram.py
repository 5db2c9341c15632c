"""Draws a circuit as SVG: the board at the left, and a column of units for each step away from it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from jinja2 import Environment, StrictUndefined

from hydrostand_host.stand.model import Board
from hydrostand_host.wiring.circuit import Link, Part, Unit, Wire
from hydrostand_host.wiring.text import printable, wrapped

_MARGIN, _GAP, _LINE = 12, 8, 15
_PIN_COLUMN, _ROLE_COLUMN, _UNIT_WIDTH = 72, 100, 240
_SLOT, _LEAD, _TRUNK = 104, 16, 12  # along a wire: a part, the bare start, and a wire's drop to further units
_HALF_ROW, _STUB = 12, 17
_INDENT, _SOURCE_WIDTH = 52, 32  # in a unit's box: the room for its terminals at the left and at the right

_SVG = """\
<svg xmlns="http://www.w3.org/2000/svg" width="{{ width }}" height="{{ height }}" \
viewBox="0 0 {{ width }} {{ height }}" font-family="Arial, Helvetica, sans-serif" font-size="12">
<title>{{ title }}</title>
<style>
path, .part { fill: none; stroke: #222; stroke-width: 1.3 }
.part { fill: #fff }
.box { fill: #eef4fa; stroke: #456 }
.name { font-weight: bold }
.note { fill: #456 }
.small { font-size: 11px }
.middle { text-anchor: middle }
.end { text-anchor: end }
</style>
<rect width="100%" height="100%" fill="#fff"/>
{% for x, y, across, down in sheet.boxes %}
<rect class="box" x="{{ x }}" y="{{ y }}" width="{{ across }}" height="{{ down }}" rx="4"/>
{% endfor %}
{% for path in sheet.paths %}
<path d="{{ path }}"/>
{% endfor %}
{% for x, y in sheet.joints %}
<circle cx="{{ x }}" cy="{{ y }}" r="2.8"/>
{% endfor %}
{% for x, y, part in sheet.parts %}
<g class="small" transform="translate({{ x }} {{ y }})">
{% if part.symbol == "resistor" %}
<rect class="part" x="-23" y="-7" width="46" height="14"/><text class="middle" y="4">{{ part.value }}</text>
{% elif part.symbol == "capacitor" %}
<rect x="-23" y="-2" width="6" height="4" fill="#fff"/><path d="M-23-7v14m6 0v-14"/>
<text x="-13" y="-3">{{ part.value }}</text>
{% else %}
<path class="part" d="M-7-7v14l14-7zM7-7v14"/><text class="middle" y="-11">{{ part.value }}</text>
{% endif %}
{% if part.to %}
<text x="34" y="4" fill="{{ '#222' if part.to == 'GND' else '#b3261e' }}">{{ part.to }}</text>
{% endif %}
</g>
{% endfor %}
{% for x, y, style, words in sheet.texts if words %}
<text class="{{ style }}" x="{{ x }}" y="{{ y + 4 }}">{{ words }}</text>
{% endfor %}
</svg>

"""


@dataclass
class _Sheet:
    boxes: list[tuple[int, int, int, int]] = field(default_factory=list)
    paths: list[str] = field(default_factory=list)
    joints: list[tuple[int, int]] = field(default_factory=list)
    parts: list[tuple[int, int, Part]] = field(default_factory=list)
    texts: list[tuple[int, int, str, str]] = field(default_factory=list)

    def links(self, links: Sequence[Link], left: int, top: int) -> tuple[dict[str, int], int]:
        """Returns the height at which each source's wire leaves, and the bottom of all that was drawn."""
        right = left + _LEAD + max((_length(link) for link in links), default=0)
        sources: dict[str, int] = {}
        for link in links:
            offsets, height = _rows(link.wires)
            for wire, offset in zip(link.wires, offsets, strict=True):
                sources[wire.source] = top + offset
                self._wire(wire, left, right, top + offset)
            branched: dict[int, int] = {}  # the height at which each wire last went to a unit
            for unit in link.units:
                for place, (wire, offset) in enumerate(zip(link.wires, offsets, strict=True)):
                    if not unit.has(wire):
                        continue
                    self.texts.append((right + 6, top + offset, "small", wire.terminal))
                    if place in branched:
                        trunk = right - _TRUNK * (place + 1)
                        self.joints.append((trunk, branched[place]))
                        self.paths.append(f"M{trunk} {branched[place]}V{top + offset}H{right}")
                    branched[place] = top + offset
                top = self._unit(unit, right, top, height) + _GAP
        return sources, top - _GAP

    def _wire(self, wire: Wire, left: int, right: int, y: int) -> None:
        self.paths.append(f"M{left} {y}H{right}")
        for place, part in enumerate(wire.parts):
            x = left + _LEAD + place * _SLOT
            offset_y = {"3V3": -_STUB, "GND": _STUB, None: 0}[part.to]
            if offset_y:
                self.joints.append((x, y))
                self.paths.append(f"M{x} {y}v{offset_y}h64")
            self.parts.append((x + 33, y + offset_y, part))

    def _unit(self, unit: Unit, left: int, top: int, least_height: int) -> int:
        room = _UNIT_WIDTH - _INDENT - (_SOURCE_WIDTH if unit.links else 4)
        lines = [("name", words) for words in wrapped(unit.name, room)]
        lines += [("note", words) for note in unit.notes for words in wrapped(note, room, is_bold=False)]
        self.texts += [(left + _INDENT, top + _HALF_ROW + place * _LINE, *line) for place, line in enumerate(lines)]
        sources, bottom = self.links(unit.links, left + _UNIT_WIDTH, top)
        self.texts += [(left + _UNIT_WIDTH - 6, y, "small end", source) for source, y in sources.items()]
        bottom = max(bottom, top + least_height, top + 2 * _HALF_ROW + (len(lines) - 1) * _LINE)
        self.boxes.append((left, top, _UNIT_WIDTH, bottom - top))
        return bottom


def _length(link: Link) -> int:
    return _SLOT * max(len(wire.parts) for wire in link.wires) + _TRUNK * len(link.wires) * (len(link.units) > 1)


def _rows(wires: Sequence[Wire]) -> tuple[list[int], int]:
    """Each wire's distance from the top, leaving room for its parts, and the height of them all."""
    offsets, y = [], 0
    for wire in wires:
        ends = {part.to for part in wire.parts}
        offsets.append(y + _HALF_ROW + _STUB * ("3V3" in ends))
        y = offsets[-1] + _STUB * ("GND" in ends) + _HALF_ROW // 2
    return offsets, y + _HALF_ROW // 2


def diagram(title: str, links: Sequence[Link], boards: Sequence[Board]) -> str:
    sheet, board_width = _Sheet(), _ROLE_COLUMN + _PIN_COLUMN * len(boards)
    headings = [wrapped(board.name, _PIN_COLUMN - 4) for board in boards]
    top = _MARGIN + 2 * _HALF_ROW + (max(map(len, headings)) - 1) * _LINE
    roles, bottom = sheet.links(links, _MARGIN + board_width, top)
    sheet.boxes.append((_MARGIN, _MARGIN, board_width, bottom - _MARGIN))
    sheet.texts += [(_MARGIN + 8, y, "note", role) for role, y in roles.items()]
    for column, board in enumerate(boards):
        x = _MARGIN + _ROLE_COLUMN + _PIN_COLUMN * column + _PIN_COLUMN // 2
        sheet.texts += [(x, _MARGIN + n * _LINE, "name middle", words) for n, words in enumerate(headings[column], 1)]
        sheet.texts += [(x, y, "middle", f"GPIO {board.pins[role]}") for role, y in roles.items()]
    template = Environment(autoescape=True, trim_blocks=True, undefined=StrictUndefined).from_string(_SVG)
    width = max(x + across for x, _, across, _ in sheet.boxes) + _MARGIN
    return template.render(title=printable(title), sheet=sheet, width=width, height=bottom + _MARGIN)
