"""Chooses when garbage is collected, so that the heap does not fragment and no button press waits for it.

By default, MicroPython collects only when the heap is full. The live objects are then spread all over the heap. A
quarter of the heap can be free, and still have no block that is large enough to open a file.
"""

import gc

from hydrostand import const

_MOST_BYTES_BETWEEN_COLLECTIONS = const(24_576)
# Only the very largest stands ever have less than this free. Avoiding fragmentation then matters more than speed.
_TIGHT_BYTES = const(30_000)

_tight_threshold = 0  # It is 0 while the heap is not tight.


def collect() -> None:
    """Collects now. The next collection comes when garbage has filled three quarters of the free memory."""
    global _tight_threshold
    gc.collect()
    free = gc.mem_free()  # type: ignore[attr-defined]
    _tight_threshold = free // 4 if free < _TIGHT_BYTES else 0
    gc.threshold(_tight_threshold or free * 3 // 4)  # type: ignore[attr-defined]


def postpone() -> None:
    """There is no collection until the next call of `collect`, unless the heap is full or tight."""
    gc.threshold(_tight_threshold or -1)  # type: ignore[attr-defined]


def free_and_total_bytes() -> tuple[int, int]:
    """Collects first, so that garbage counts as free."""
    gc.collect()
    free = gc.mem_free()  # type: ignore[attr-defined]
    return free, free + gc.mem_alloc()  # type: ignore[attr-defined]


class CollectingOften:
    """Use `with CollectingOften():` to create long-lived objects. They then lie close together on the heap."""

    def __init__(self, has_just_collected: bool = False) -> None:
        self._has_just_collected = has_just_collected

    def __enter__(self) -> None:
        if not self._has_just_collected:
            gc.collect()
        gc.threshold(min(_MOST_BYTES_BETWEEN_COLLECTIONS, gc.mem_free() // 4))  # type: ignore[attr-defined]

    def __exit__(self, *_: object) -> None:
        if gc.mem_free() < _TIGHT_BYTES:  # type: ignore[attr-defined]
            collect()
        postpone()
