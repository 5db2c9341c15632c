"""The stand file as the host left it: the stand (deflated JSON), the wiring (JSON) and the TOML source."""

import io
import json
import struct

from hydrostand import const
from hydrostand.storage import frames

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.core.shapes import Stand
    from hydrostand.storage.shapes import PanelWiring, Wiring

PATH = "/stand.cfg"
# A copy of the wiring of the display and the buttons, so that the board can report an unreadable stand file.
PANEL_PATH = "/panel.json"
WINDOW_BITS = 10
# Deflate's preset dictionary. It shrinks the stand in every record, and is part of format 1: never edit it.
DICTIONARY = (
    b'"thermistor":{"accuracy_c":"flow_meter":{"type":"hall","pulses_per_litre":"accuracy_pct":"range_l_min":['
    b'"counters":[],"sensors":[{"type":"abp2","taps":["h1"],"range_kpa":[0,"offset_pa":"gain_pct":500000},'
    b'expansion contraction diffuser confuser valve mitre bend "angle_deg":"reference":'
    b'{"name":"","accuracy":{"head_mm":500000,"flow_pct":2000000,"bore_mm":100000,"temperature_c":500000,'
    b'"length_mm":1000000,"reach_mm":2000000,"reading_pct":1000000,"tank_pct":500000,"stopwatch_s":200000},'
    b'"elements":[{"name":"","kind":"fitting","shape":"","taps":["h1","h2"],"bore_mm":['
)


def inflate(packed: bytes) -> "Stand":
    import deflate

    # MicroPython's deflate has no preset dictionary. So we put it in front as a stored block, and then skip it.
    size = len(DICTIONARY)
    source = io.BytesIO(struct.pack("<BHH", 0, size, size ^ 0xFFFF) + DICTIONARY + packed)
    stream = deflate.DeflateIO(source, deflate.RAW, WINDOW_BITS)
    stream.read(size)
    stand: Stand = _shared(json.load(stream), {})
    return stand


def _shared(item: "Any", seen: "dict[Any, Any]") -> "Any":
    """Makes equal strings and equal lists of integers share one object, to save memory. It works in place."""
    if isinstance(item, dict):
        for key in list(item):
            value = _shared(item.pop(key), seen)
            item[_shared(key, seen)] = value
        return item
    if isinstance(item, list):
        for place, member in enumerate(item):
            item[place] = _shared(member, seen)
        return seen.setdefault(tuple(item), item) if item and isinstance(item[0], int) else item
    return seen.setdefault(item, item) if isinstance(item, str) else item


def load() -> "tuple[bytes, Stand, Wiring]":
    """The packed stand, the stand and the wiring. Raises frames.Damaged if the file is missing or damaged."""
    try:
        with open(PATH, "rb") as file:
            packed, wiring = frames.read(file, 0, frames.CONFIG, 2)
        stand = inflate(packed)
        names = {element["name"]: element["name"] for element in stand["elements"]}
        return packed, stand, _shared(json.loads(wiring), names)
    except (OSError, ValueError):
        raise frames.Damaged("stand file")


def load_panel() -> "PanelWiring":
    with open(PANEL_PATH) as file:
        wiring: PanelWiring = json.load(file)
    return wiring
