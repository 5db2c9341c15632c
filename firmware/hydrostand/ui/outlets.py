"""Orifices and nozzles: one outlet at a time, at a steady or a falling head."""

from hydrostand.ui import lab, widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hydrostand.app import App
    from hydrostand.ui.widgets import Screen


def steady_head(app: "App", title: str, indexes: list[int]) -> "Screen[None]":
    yield from _each_outlet(app, indexes, "jet", lab.flow_keys(app))


def falling_head(app: "App", title: str, indexes: list[int]) -> "Screen[None]":
    yield from _each_outlet(app, indexes, "falling", ("back", "", "", "start"))


def _each_outlet(app: "App", indexes: list[int], way: str, keys: tuple[str, ...]) -> "Screen[None]":
    yield from lab.begin(app)
    names = [app.stand["elements"][index]["name"] for index in indexes]
    chosen, made = 0, False
    while True:
        try:
            chosen = yield from widgets.menu(app.panel, app.panel.text("which_outlet"), names, chosen)
        except widgets.Cancelled:
            break
        made = (yield from lab.runs(app, names[chosen], [indexes[chosen]], way, keys)) or made
    if made:
        yield from lab.finish(app)
