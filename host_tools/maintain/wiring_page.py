"""docs/wiring.md and its diagrams. tests/docs/test_wiring.py compares them, and `make pictures` rewrites them."""

from hydrostand_host.link.flashing import known_boards
from hydrostand_host.stand.load import load_stand, preset_names
from hydrostand_host.stand.model import Board
from hydrostand_host.wiring.circuit import circuit
from hydrostand_host.wiring.diagram import diagram
from hydrostand_host.wiring.tables import RULES, pin_tables

_OPENING = f"""\
# Wiring

<!-- Made from boards/ by host_tools/maintain/wiring_page.py. Change those, then run make pictures. -->

Use this page to wire one of the presets.
For your own stand file, run [`hydrostand config wiring`](commands.md#config-wiring), which makes the same tables.
None of these circuits has been built. [Building a stand](building.md#circuits) explains each one and lists the parts.

Each row of a table is one wire. For example, the row `display_scl` tells you to join GPIO 22 of an ESP32
to the display's SCL terminal, and to fit a 4.7 kΩ resistor from that wire to 3V3.

- The pins are given by their GPIO numbers, not by their places on a header.
  A stand file can [move them](stand-file.md#pins).
{RULES}"""


def files() -> dict[str, str]:
    """By their paths under docs/."""
    known, made, sections = _one_for_each_pin_map(), {}, [_OPENING]
    for preset in preset_names():
        stand = load_stand(preset, wired=True).stand
        links, picture, title = circuit(stand), f"images/wiring-{preset}.svg", f"{stand.name}: wiring"
        made[picture] = diagram(title, links, known)
        sections += [f"## {preset}\n\n![{title}]({picture})\n", *pin_tables(links, known)]
    return made | {"wiring.md": "\n".join(sections)}


def _one_for_each_pin_map() -> list[Board]:
    """An ESP32-S3 is wired the same with PSRAM and without, so the two share a column."""
    every = list(known_boards().values())
    return [board for place, board in enumerate(every) if all(board.pins != other.pins for other in every[:place])]
