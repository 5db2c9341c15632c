"""How much more the log can take."""

from hydrostand.storage import frames
from hydrostand.storage.log import Log


def log_room() -> "list[int | None]":
    """Free bytes, runs on the board, and the size of the last one."""
    log = Log()
    try:
        size = frames.size_of(log.read(log.next_number - 1, 4))
    except frames.Damaged:
        size = None
    return [log.room(), log.next_number - log.first, size]
