"""The heap cannot hold all the firmware, so an activity's code is there only during a visit to it.

The first menu visits activities, and a lab visits the pages that it seldom needs. Nothing else loads or drops code.
"""

import sys

from hydrostand import const
from hydrostand.procedure.heap import Tidily

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen, T


def visit(bench: "Bench", title: str, load: "Callable[[], Screen[T]]") -> "Screen[T]":
    """`load` imports the modules and returns their screens, of which there must be at least one."""
    bench.pause(title)
    resident = tuple(sys.modules)
    try:
        with Tidily():
            screens = load()
            next(screens)
        return (yield from screens)
    finally:
        # Packages stay.
        for name in [name for name in sys.modules if name not in resident and not _is_package(name)]:
            drop(name)


def _is_package(name: str) -> bool:
    return hasattr(sys.modules[name], "__path__")


def drop(name: str) -> None:
    package, _, module = name.rpartition(".")
    if package:
        delattr(sys.modules[package], module)
        # The collector is conservative: one stale pointer would otherwise keep the whole activity.
        sys.modules.pop(name).__dict__.clear()
