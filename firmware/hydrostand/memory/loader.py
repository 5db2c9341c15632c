"""Decides which code is in memory. No other module loads code ahead of time, or unloads it.

The heap of a WROOM-32 cannot hold all the firmware. So the work is divided into steps, which `hydrostand.steps` lists.
What the first menu needs stays loaded, and so does the lab that is open. The code of a step is loaded when the step is
first run, and it stays until the heap is short. Then the code of all steps is unloaded together.

That is safe because steps run one at a time and pass only plain data to each other. The tests check both rules.
"""

import sys

from hydrostand import archive, const
from hydrostand.memory import collector

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import Concatenate, ParamSpec, Protocol, TypeVar

    class HasDisplay(Protocol):
        def pause_if_waiting_for_keys(self) -> None: ...

    class Lab(Protocol):
        do_lab: Callable[..., Generator[None, int | None, None]]

    Bench = TypeVar("Bench", bound=HasDisplay)
    Arguments = ParamSpec("Arguments")
    T = TypeVar("T")
    Screen = Generator[None, int | None, T]
    Step = Callable[Concatenate[Bench, Arguments], Screen[T]]

# The heap is short when less than this is free. It is enough for the code and the data of the largest step.
_LEAST_FREE_PERCENT = const(25)
# Only a board with PSRAM has this much. All the firmware takes less than half of it.
_PLENTY_OF_BYTES = const(600_000)
# Start-up loads these too, but the first menu does not need them.
_NOT_NEEDED_AFTER_START = const(
    "system.startup system.calendar drivers.ds3231 measure.assembly measure.capture "
    "storage.config storage.settings storage.small_file storage.cbor"
)

_permanent_modules: list[str] = []
_loaded_steps: list[object] = []
_is_all_loaded = False
_open_lab = ""


def finish_start_up() -> None:
    """What is loaded now stays. With plenty of memory all the rest is loaded too, so that no step waits for it."""
    global _is_all_loaded
    free, _ = collector.free_and_total_bytes()
    _is_all_loaded = free > _PLENTY_OF_BYTES
    for name in archive.module_names() if _is_all_loaded else ():
        __import__(name)
    spent = ["hydrostand." + name for name in _NOT_NEEDED_AFTER_START.split()]
    _permanent_modules.extend(name for name in sys.modules if name not in spent)


def lab_named(name: str) -> "Lab":
    """A module of `hydrostand.labs`. It stays loaded until another lab is asked for."""
    global _open_lab
    _open_lab = "hydrostand.labs." + name
    lab: Lab = __import__(_open_lab, None, None, ("do_lab",))
    return lab


def step(start: "Step[Bench, Arguments, T]") -> "Step[Bench, Arguments, T]":
    """Makes a step of a function. The function imports the step's module, and returns the step's screens."""

    def run(bench: "Bench", *arguments: "Arguments.args", **named: "Arguments.kwargs") -> "Screen[T]":
        return _run(start, bench, lambda: start(bench, *arguments, **named))

    return run  # type: ignore[return-value]  # MicroPython cannot mark `bench` as positional-only.


def _run(key: object, bench: "HasDisplay", start: "Callable[[], Screen[T]]") -> "Screen[T]":
    try:
        return (yield from _load(key, bench, start))
    except MemoryError:
        # A run that has been measured must not be lost. So the step starts again, with all the memory there is.
        print("#memory ran out, and the step starts again")
        _unload_steps()
    return (yield from _load(key, bench, start))


def _load(key: object, bench: "HasDisplay", start: "Callable[[], Screen[T]]") -> "Screen[T]":
    if _is_all_loaded or key in _loaded_steps:
        return start()
    bench.pause_if_waiting_for_keys()
    free, total = collector.free_and_total_bytes()
    if 100 * free < _LEAST_FREE_PERCENT * total:
        _unload_steps()
    with collector.CollectingOften(has_just_collected=True):
        screens = start()
    _loaded_steps.append(key)
    return screens


def _unload_steps() -> None:
    _loaded_steps.clear()
    for name in [name for name in sys.modules if name not in _permanent_modules and name != _open_lab]:
        if not hasattr(sys.modules[name], "__path__"):  # Packages stay.
            package, _, short_name = name.rpartition(".")
            delattr(sys.modules[package], short_name)
            # A stale pointer on the stack can keep a module alive. Clearing the module still frees its contents.
            sys.modules.pop(name).__dict__.clear()
    collector.collect()
