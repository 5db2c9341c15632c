"""What a valid stand file may still get wrong."""

from hydrostand.ui.font import small_codes
from hydrostand_host.stand.model import Board, Fitting, Stand
from hydrostand_host.user_text import quote

# `make bench` measures stands of 24 elements. With all these in them, a WROOM-32 has almost no memory to spare.
_MANY_ELEMENTS, _MANY_KINDS = 18, 3
_PLENTY_OF_HEAP_KB = 400


def warnings_for(stand: Stand) -> list[str]:
    fittings = [element for element in stand.element if isinstance(element, Fitting) and not element.control_taps]
    found = {
        "No friction is subtracted, so ξ includes the pipe between the taps. Give straight_mm or control_taps": [
            fitting for fitting in fittings if fitting.straight_mm is None
        ],
        "With straight_mm alone the pipe counts as smooth, and too little friction is subtracted. Give roughness_mm": [
            fitting for fitting in fittings if any(fitting.straight_mm or ()) and fitting.roughness_mm is None
        ],
    }
    return [f"{advice} for: {', '.join(quote(each.name) for each in some)}." for advice, some in found.items() if some]


def display_warnings(stand: Stand) -> list[str]:
    """For a stand that has a board. Two names that differ only in such letters look the same in a menu."""
    names = [stand.name, stand.name_ru, *(tap for sensor in stand.sensor for tap in sensor.taps or ())]
    for element in stand.element:
        names += [element.name, element.name_ru, element.circuit, *(getattr(element, "settings", None) or ())]
    (box,) = small_codes("□")
    boxed = [quote(name) for name in dict.fromkeys(names) if name and box in small_codes(name)]
    if not boxed:
        return []
    return [
        "The display has only English, Russian and a few Greek letters, and it shows any other letter as □. "
        f"Check that students can still recognise these names: {', '.join(boxed)}."
    ]


def memory_warnings(stand: Stand, board: Board) -> list[str]:
    kinds = {element.kind for element in stand.element}
    if len(stand.element) < _MANY_ELEMENTS or len(kinds) < _MANY_KINDS or board.heap_kb >= _PLENTY_OF_HEAP_KB:
        return []
    return [
        f"With {len(stand.element)} elements of {len(kinds)} kinds, this stand nearly fills the board's memory, "
        'and a step may have to start again. A board with PSRAM has room: board = "esp32-s3-psram".'
    ]
