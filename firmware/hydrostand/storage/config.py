"""The stand file as the host left it: the stand (deflated JSON), the wiring (JSON) and the TOML source."""

import io
import json

from hydrostand.storage import frames

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PATH = "/stand.cfg"
# The display's and the buttons' part of the wiring once more, to say so when the stand file is unreadable.
PANEL_PATH = "/panel.json"
WINDOW_BITS = 9


def inflate(packed: bytes) -> "Any":
    import deflate

    return _shared(json.load(deflate.DeflateIO(io.BytesIO(packed), deflate.RAW, WINDOW_BITS)), {})


def _shared(item: "Any", seen: "dict[Any, Any]") -> "Any":
    """The JSON reader makes a new string or list each time it meets one. This keeps one of each."""
    if isinstance(item, dict):
        return {_shared(key, seen): _shared(value, seen) for key, value in item.items()}
    if isinstance(item, list):
        for place, member in enumerate(item):
            item[place] = _shared(member, seen)
        return seen.setdefault(tuple(item), item) if item and isinstance(item[0], int) else item
    return seen.setdefault(item, item) if isinstance(item, str) else item


def load() -> "tuple[bytes, dict[str, Any], dict[str, Any]]":
    """The packed stand, the stand and the wiring. Raises frames.Damaged if there is none to be had."""
    try:
        with open(PATH, "rb") as file:
            packed, wiring = frames.read(file, 0, frames.CONFIG, 2)
        return packed, inflate(packed), json.loads(wiring)
    except (OSError, ValueError):
        raise frames.Damaged("stand file")


def load_panel() -> "Any":
    with open(PANEL_PATH) as file:
        return json.load(file)
