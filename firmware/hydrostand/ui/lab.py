"""The student's path through any experiment: zero, set the flow, measure, read, and again."""

from hydrostand import recording
from hydrostand.measure.averaging import Averaging
from hydrostand.ui import live, results, widgets
from hydrostand.ui.buttons import BACK, OK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from hydrostand.app import App
    from hydrostand.ui.widgets import Screen

    Elements = list[dict[str, Any]]
    # Takes a run, given the key that started it. Returns the readings.
    Take = Callable[[App, Elements, int], Screen[dict[str, Any]]]

_LOW_ROOM = 100 * 1024
_RUN_BYTES = 1700


def in_line(app: "App", title: str, indexes: list[int]) -> "Screen[None]":
    """Fittings, pipes and meters."""
    yield from begin(app)
    if (yield from runs(app, app.panel.text(title), indexes, _take_in_line, flow_keys(app))):
        yield from finish(app)


def begin(app: "App", with_zero: bool = True) -> "Screen[None]":
    room = app.log.room()
    if room < _LOW_ROOM:
        text = "flash_low" if room > _RUN_BYTES else "flash_full"
        yield from widgets.confirm(
            app.panel, "flash_title", text, "next", *([room // _RUN_BYTES] * (room > _RUN_BYTES))
        )
    if with_zero and any("taps" in sensor for sensor in app.stand["sensors"]):
        from hydrostand.ui import zero

        yield from zero.set_zero(app, True)


def finish(app: "App") -> "Screen[None]":
    if "zero" in app.settings.values:
        from hydrostand.ui import zero

        yield from zero.check_zero(app)


def flow_keys(app: "App") -> tuple[str, ...]:
    return ("back", "", "tank", "start") if app.rig.meter else ("back", "", "", "tank")


def runs(app: "App", title: str, indexes: list[int], take: "Take", keys: tuple[str, ...]) -> "Screen[bool]":
    """One run after another until the student leaves. True if any was made."""
    panel, made = app.panel, False
    elements = [app.stand["elements"][index] for index in indexes]
    while True:
        key = yield from live.show(app, title, elements, keys)
        if key is None or key == BACK:
            return made
        try:
            with app.busy:
                measured = yield from take(app, elements, key)
                yield from computing(app)
                summary = yield from recording.summarise(app, indexes, measured)
                number = recording.save(app, summary, measured)
        except widgets.Cancelled:
            continue
        del measured
        made = True
        if number is None:
            yield from widgets.tell(panel, "not_saved", "not_saved_why")
        heading = panel.text("not_saved") if number is None else panel.text("run_saved") % number
        yield from results.show(panel, heading, app.stand, summary)


def computing(app: "App") -> "Screen[None]":
    app.panel.message("measuring", "computing", widgets.NO_KEYS)
    yield from widgets.drawn(app.panel)


def steady_run(
    app: "App", elements: "Elements", key: int, with_taps: bool = True
) -> "Screen[dict[str, Any]]":
    """Average at a steady flow, which the meter or the measuring tank gives."""
    panel, rig = app.panel, app.rig
    panel.show(panel.text("measuring"), (), widgets.NO_KEYS)
    yield from widgets.drawn(panel)
    if not (rig.meter and key == OK):
        from hydrostand.ui import tank

        averaging = Averaging(rig, with_taps)
        yield from tank.time_fill(app, averaging)
        millilitres = yield from tank.volume(app)
        yield from computing(app)
        return dict((yield from averaging.measured(elements)), tank=millilitres)

    from hydrostand.measure.run import Run

    run = Run(rig, rig.meter, elements, app.settings.values.get("meter"), with_taps)

    def draw() -> None:
        text = panel.text
        if run.waiting:
            rows: tuple[Any, ...] = (
                live.flow_row(app),
                text("flow_changed") if run.restarted else "",
                text("waiting"),
            )
        else:
            rows = (live.flow_row(app), text("hands_off"), run.percent)
        seconds = "" if run.waiting else "%d %s" % (run.averaging.elapsed_ms() // 1000, text("u_s"))
        panel.show(text("measuring"), rows, ("stop", "", "", ""), seconds)

    measured = yield from widgets.working(panel, run.measure(), draw)
    if measured is None:
        yield from results.explain(panel, "no_flow")
        raise widgets.Cancelled
    return measured


def _take_in_line(app: "App", elements: "Elements", key: int) -> "Screen[dict[str, Any]]":
    measured = yield from steady_run(app, elements, key, bool(app.stand["sensors"]))
    wired = [source.get("element") for source in app.stand["sensors"] + app.stand["counters"]]
    for element in elements:
        name = element["name"]
        if element["kind"] == "meter" and "taps" not in element and name not in wired:
            # Both go to the log in millionths of their SI unit.
            if element["shape"] == "counter" and "tank" in measured:
                key_name, shown = (
                    "volume:",
                    10 * (yield from widgets.key_in(app.panel, name, "counted", "u_l", 0, 5, 2)),
                )
            else:
                key_name, shown = (
                    "flow:",
                    (yield from widgets.key_in(app.panel, name, "indicated", "u_l_s", 0, 5, 3)),
                )
            if shown:
                measured.setdefault("keyed", {})[key_name + name] = shown
    return measured
