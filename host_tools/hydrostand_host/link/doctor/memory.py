"""Compares the board's heap with the size in its board file."""

import tomllib

from hydrostand_host.link.board_config import BoardConfig
from hydrostand_host.link.doctor.findings import Finding, note, ok
from hydrostand_host.link.flashing import OCTAL_PSRAM, known_boards
from hydrostand_host.link.session import Session

_LEAST_WITH_PSRAM_KB = 1000  # no chip has this much of its own, and the smallest PSRAM has twice as much


def check_memory(session: Session, config: BoardConfig) -> Finding:
    # On an ESP32 the heap grows as needed, and `mem_free` includes the largest piece that it could still take.
    found_kb = session.replies("import gc\nreply(gc.mem_alloc() + gc.mem_free())")[-1] // 1000
    if found_kb >= _LEAST_WITH_PSRAM_KB:
        return ok("memory", f"{found_kb} kB of heap, so PSRAM is in use")
    name = _board_name(config)
    board = known_boards().get(name)  # a board file of the user's own is not on the board
    if board and board.heap_kb >= _LEAST_WITH_PSRAM_KB:
        return note(
            "memory",
            f"The stand file names the board {name}, but no PSRAM was found: the heap is {found_kb} kB. "
            f"The MicroPython build may be the wrong one. {OCTAL_PSRAM} One with 2 MB (R2) needs the standard build.",
        )
    return ok("memory", f"{found_kb} kB of heap, with no PSRAM")


def _board_name(config: BoardConfig) -> str:
    try:
        return str(tomllib.loads(config.source.decode()).get("board", ""))
    except ValueError:
        return ""
