"""The heap cannot hold all the firmware, so an activity's code is there only during a visit to it.

The first menu visits activities, and a lab visits the pages that it seldom needs. Nothing else loads or drops code.
"""

import sys

from hydrostand import const
from hydrostand.procedure.heap import Tidily

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen, T

done_with: list[str] = []  # modules, until `sweep` drops them, which can wait until the next screen is up
_staying: list[tuple[str, ...]] = []  # what each visit under way found new. All modules at once may find no gap


def _newcomers() -> "Iterable[str]":
    names: Iterable[str] = sys.modules
    for staying in _staying:
        names = [name for name in names if name not in staying]
    return names


def visit(bench: "Bench", title: str, load: "Callable[[], Screen[T]]") -> "Screen[T]":
    """`load` imports the modules and returns their screens, of which there must be at least one."""
    bench.pause(title)
    sweep()
    _staying.append(tuple(_newcomers()))
    try:
        with Tidily():
            screens = load()
            next(screens)
        return (yield from screens)
    finally:
        done_with.extend(_newcomers())
        _staying.pop()


def bring_back(bench: "Bench", title: str, name: str, load: "Callable[[], None]") -> None:
    """Load a part of the activity that had to make room for a visit, if it is not there."""
    if name not in sys.modules:
        bench.pause(title)
        sweep()
        with Tidily():
            load()


def sweep() -> None:
    while done_with:
        name = done_with.pop()
        package, _, short_name = name.rpartition(".")
        if package and name in sys.modules and not hasattr(sys.modules[name], "__path__"):  # packages stay
            delattr(sys.modules[package], short_name)
            # The collector is conservative: one stale pointer would otherwise keep the whole activity.
            sys.modules.pop(name).__dict__.clear()
