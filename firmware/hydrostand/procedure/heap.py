"""Keeps the heap from falling into pieces, and its collections out of the way.

Left alone, MicroPython collects only when the heap is full, so what survives is strewn all over it, and a quarter
of it can be free with no room to open a file.
"""

import gc

from hydrostand import const

_COLLECT_EVERY = const(24_576)


def collect() -> None:
    """From then on garbage may take three quarters of what is free, which keeps the rest in one piece."""
    gc.collect()
    gc.threshold(gc.mem_free() * 3 // 4)  # type: ignore[attr-defined]


def put_off() -> None:
    """No collection until the next `collect`, unless the heap runs out."""
    gc.threshold(-1)  # type: ignore[attr-defined]


class Tidily:
    """`with Tidily():` collects often, so that what is made to last lies together and not among its own garbage.

    After it the screen goes first, and then the loop collects.
    """

    def __enter__(self) -> None:
        gc.collect()  # or garbage would pass for a full heap, and the collections would come ten times as often
        gc.threshold(min(_COLLECT_EVERY, gc.mem_free() // 4))  # type: ignore[attr-defined]

    def __exit__(self, *_: object) -> None:
        put_off()
