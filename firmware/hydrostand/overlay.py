"""The heap cannot hold all the firmware at once, so each stage's code is loaded only while it runs."""

import gc
import sys

from hydrostand import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PREFIX = const("hydrostand.")
_COLLECT_EVERY = const(6144)
_MOST_MODULES = const(64)


def prepare_heap() -> None:
    """Grow the table of modules now, while the heap still has a hole of that size."""
    spare = range(_MOST_MODULES - len(sys.modules))
    for slot in spare:
        sys.modules[str(slot)] = sys
    for slot in spare:
        del sys.modules[str(slot)]


class Overlay:
    """Modules that are first imported inside `with Overlay():` are dropped at its end."""

    def __enter__(self) -> None:
        gc.collect()  # so that the new code lies together, and leaves one hole
        self._before = tuple(sys.modules)

    def __exit__(self, *_: object) -> None:
        for name in tuple(sys.modules):
            if name not in self._before and name.startswith(_PREFIX):
                drop(name[len(_PREFIX) :])


def drop(name: str) -> None:
    name = _PREFIX + name
    if name in sys.modules and not hasattr(sys.modules[name], "__path__"):  # packages stay
        package, module = name.rsplit(".", 1)
        delattr(sys.modules[package], module)
        # The collector is conservative: one stale pointer would otherwise keep a whole stage.
        sys.modules.pop(name).__dict__.clear()


def load(name: str) -> "Any":
    # Collecting as it goes packs the code together, instead of among the garbage that loading makes.
    gc.threshold(_COLLECT_EVERY)  # type: ignore[attr-defined]
    try:
        return __import__(_PREFIX + name, None, None, (name,))
    finally:
        gc.threshold(-1)  # type: ignore[attr-defined]
