"""What every lab does: check the room on the flash; then set the flow, measure, work out, save and show, and again."""

from hydrostand import const
from hydrostand.labs import setting, stages
from hydrostand.procedure.on_demand import sweep, visit
from hydrostand.storage import TYPICAL_RUN_BYTES, frames
from hydrostand.ui import widgets
from hydrostand.ui.buttons import BACK, UP

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from hydrostand.core.shapes import Element, Measured
    from hydrostand.measure.capture import Trace
    from hydrostand.procedure.bench import Bench
    from hydrostand.storage.shapes import Summary
    from hydrostand.ui.widgets import Screen

    Take = Callable[[Bench, list[Element], int], Screen[Measured]]  # given the key that began the run

_FEW_RUNS = const(60)


def begin(bench: "Bench", indexes: list[int]) -> "Screen[None]":
    stages.load(bench, indexes)
    bench.log.get_ready()
    room = bench.log.room() // TYPICAL_RUN_BYTES
    if not room:
        yield from widgets.confirm(bench.panel, "flash_title", "flash_full", "next")
    elif room < _FEW_RUNS:
        yield from widgets.confirm(bench.panel, "flash_title", "flash_low", "next", room)

    def ask_group() -> "Screen[int]":
        from hydrostand.labs import group

        return group.key_in(bench, "your_group")

    if bench.teaching.get("groups"):
        bench.group = yield from visit(bench, "group", ask_group)


def offer_zero(bench: "Bench") -> "Screen[None]":
    def load() -> "Screen[None]":
        from hydrostand.calibration import zero

        return zero.take(bench, may_skip=True)

    if any("taps" in sensor for sensor in bench.stand["sensors"]):
        yield from visit(bench, "zero", load)


def check_zero(bench: "Bench") -> "Screen[None]":
    def load() -> "Screen[None]":
        from hydrostand.calibration import zero

        return zero.check(bench)

    if "zero" in bench.calibration:
        stages.make_room()
        yield from visit(bench, "zero_check", load)


def runs(
    bench: "Bench", title: str, flows: setting.Flows, keys: tuple[str, ...], take: "Take", trace: "Trace | None" = None
) -> "Screen[bool]":
    """One run after another until the student leaves. True if any was made."""

    def look_aside() -> "Screen[None]":
        from hydrostand.labs import aside

        return aside.choose(bench, flows)

    made = False
    while True:
        stages.get_ready(bench)
        key = yield from setting.set_flow(bench, title, flows, keys)
        if key is None or key == BACK:
            return made
        try:
            if key == UP:
                if flows.words:
                    stages.make_room()
                yield from visit(bench, "this_lab", look_aside)
                continue
            with bench.busy:
                measuring = take(bench, flows.elements, key)
                number, summary = yield from _saved(bench, flows.indexes, (yield from measuring), trace)
        except widgets.Cancelled:
            continue
        made = True
        if number:
            flows.add(number, summary)
        yield from _show(bench, number, summary)
        del summary, measuring


def _saved(
    bench: "Bench", indexes: list[int], measured: "Measured", trace: "Trace | None"
) -> "Screen[tuple[int | None, Summary]]":
    summary = yield from stages.work_out(bench, indexes, measured, trace)
    sweep()  # on a very large stand, saving needs the room
    if trace:
        summary["outline"] = trace.outline()
    number = stages.with_room(
        lambda: bench.record(frames.RUN, (summary, measured), *([trace.as_bytes()] if trace else []))
    )
    if number and "on" in summary:
        bench.memo.update(first_undated=summary["on"][0])
    return number, summary


def _show(bench: "Bench", number: "int | None", summary: "Summary") -> "Screen[None]":
    panel = bench.panel
    if number is None:
        yield from widgets.tell(panel, "not_saved", "not_saved_why")
    heading = panel.text("not_saved") if number is None else panel.text("run_saved") % number
    yield from stages.show(bench, heading, summary)
