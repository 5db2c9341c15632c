"""The stages of a run. They stay loaded from run to run; only on a very large stand is each visited in its turn."""

from hydrostand import const
from hydrostand.procedure.on_demand import bring_back, done_with, sweep, visit

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Protocol

    from hydrostand.core.shapes import Element, Measured, Stand
    from hydrostand.measure.capture import Trace
    from hydrostand.procedure.bench import Bench
    from hydrostand.storage.shapes import Summary
    from hydrostand.ui.panel import Panel
    from hydrostand.ui.widgets import Screen, T

    class Pages(Protocol):
        def prepare(self, panel: Panel, kind: str) -> None: ...
        def run_rows(self, panel: Panel, summary: Summary) -> tuple[tuple[str, str], ...]: ...
        def show(self, panel: Panel, heading: str, stand: Stand, summary: Summary) -> Screen[None]: ...


_MEASURING = const(("hydrostand.labs.steady", "hydrostand.measure.line", "hydrostand.measure.run"))
_MOST_PARTS = const(34)
_PARTS_A_SORT = const(4)  # the code of a kind of element or sensor takes as much heap as this many of them


def _is_cramped(bench: "Bench") -> bool:
    elements, sensors = bench.stand["elements"], bench.stand["sensors"]
    sorts = {element["kind"] for element in elements} | {sensor["type"] for sensor in sensors}
    return len(elements) + len(sensors) + _PARTS_A_SORT * len(sorts) > _MOST_PARTS


def pages_of(bench: "Bench") -> "Pages":
    """The module that shows a run."""
    if bench.teaching.get("readings_only"):
        from hydrostand.ui import readings

        return readings
    from hydrostand.ui import results

    return results


def load(bench: "Bench", indexes: list[int]) -> None:
    if not _is_cramped(bench):
        from hydrostand.core.result import kind_module
        from hydrostand.labs import reducing  # noqa: F401
        from hydrostand.measure import averaging  # noqa: F401

        if not bench.rig.meter:
            from hydrostand.procedure import tank  # noqa: F401
        for index in indexes:
            kind = bench.stand["elements"][index]["kind"]
            kind_module(kind)
            if kind == "hammer":
                from hydrostand.core import transducer  # noqa: F401
            pages_of(bench).prepare(bench.panel, kind)


def get_ready(bench: "Bench") -> None:
    """The code that measures comes last and goes first, since a zero and the series need its room."""

    def load() -> None:
        from hydrostand.labs import steady  # noqa: F401

    if not _is_cramped(bench):
        bring_back(bench, "measuring", _MEASURING[0], load)


def make_room() -> None:
    done_with.extend(_MEASURING)


def with_room(work: "Callable[[], T]") -> "T":
    """A run that has been measured must not be lost for want of a gap in the heap."""
    try:
        return work()
    except MemoryError:
        make_room()
        sweep()
    return work()


def _turn(bench: "Bench", screens: "Callable[[], Screen[T]]") -> "Screen[T]":
    return visit(bench, "measuring", screens) if _is_cramped(bench) else screens()


def measure(bench: "Bench", elements: "list[Element]", key: int, with_taps: bool = True) -> "Screen[Measured]":

    def screens() -> "Screen[Measured]":
        from hydrostand.labs import steady

        return steady.take(bench, elements, key, with_taps)

    return _turn(bench, screens)


def work_out(bench: "Bench", indexes: list[int], measured: "Measured", trace: "Trace | None") -> "Screen[Summary]":
    def screens() -> "Screen[Summary]":
        from hydrostand.labs import reducing

        bench.pause("measuring", "computing")
        return reducing.summarise(bench, indexes, measured, memoryview(trace.samples) if trace else None)

    return _turn(bench, screens)


def show(bench: "Bench", heading: str, summary: "Summary") -> "Screen[None]":
    return _turn(bench, lambda: pages_of(bench).show(bench.panel, heading, bench.stand, summary))
