"""The pages of a run, drawn from its summary as the log keeps it, so a new run and an old one look alike."""

from hydrostand import const
from hydrostand.core.fixed import BITS
from hydrostand.core.flags import flags_of
from hydrostand.overlay import Overlay, load
from hydrostand.storage.packing import LABELS, RUN_KEYS, unpack
from hydrostand.ui import large, widgets
from hydrostand.ui.buttons import BACK, DOWN, OK
from hydrostand.ui.canvas import COLUMNS, ROWS, shortened
from hydrostand.ui.quantities import Shown, described

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.ui.panel import Panel
    from hydrostand.ui.widgets import Screen

    Values = dict[str, tuple[int, int]]

_LONGEST_MARGIN = const(12)
_PAGING = const(("done", "left", "right", "more"))


def _layouts(stand: "dict[str, Any]") -> "dict[str, Any]":
    """Each kind's KEYS and BESIDE, without keeping its maths in memory."""
    layouts = {}
    for kind in {element["kind"] for element in stand["elements"]}:
        with Overlay():
            module = load("core." + kind)
            layouts[kind] = (module.KEYS, module.BESIDE)
    return layouts


def run_rows(panel: "Panel", summary: "dict[str, Any]") -> list[tuple[str, str]]:
    """Q and T."""
    values = unpack(RUN_KEYS, summary["run"])
    return [
        Shown(panel.text, key, values[key]).row() if key in values else (key, panel.text(absent))
        for key, absent in (("Q", "unmeasured"), ("T", "failed"))
    ]


def show(panel: "Panel", heading: str, stand: "dict[str, Any]", summary: "dict[str, Any]") -> "Screen[None]":
    entries, layouts, page = summary["elements"], _layouts(stand), 0
    front = 2 if "outline" in summary else 1
    run_flags = flags_of(summary["flags"])
    for keys, beside in layouts.values():
        for quantity in keys[:1] + beside:
            described(panel.text, quantity)  # now, so that the first press does not wait for it
    while True:
        flags, labels = run_flags, b""
        values: list[tuple[str, tuple[int, int]]] = []
        if page == 0:
            seconds = "%d %s" % (unpack(RUN_KEYS, summary["run"])["duration"][0] >> BITS, panel.text("u_s"))
            notes = panel.text("notes") % len(flags) if flags else ""
            name, rows = heading, run_rows(panel, summary) + [(notes, seconds)]
            panel.show(name, rows, _PAGING if flags else _PAGING[:3] + ("",))
        else:
            index, mask, labels, packed = entries[max(page - front, 0)]
            element = stand["elements"][index]
            name, (keys, beside) = element["name"], layouts[element["kind"]]
            flags = flags_of(mask) + flags_of(summary["flags"] & ~mask) if mask else run_flags
            found = unpack(keys, packed, entries[0][3])
            values = [(key, found[key]) for key in keys if key in found]
            corner = "!" * bool(flags) + ("%d/%d" % (page - front + 1, len(entries)) if page >= front else "")
            panel.canvas.title(shortened(name, COLUMNS - len(corner) - 1), corner)
            if page < front:
                _draw_trace(panel, summary["outline"], found)
            else:
                _draw_element(panel, element, found, (keys[0],) + beside, flags)
            panel.offer(_PAGING)
        key = yield from widgets.pressed(panel)
        if key == BACK:
            return
        if key == OK:
            yield from _details(panel, name, flags, values, labels)
        else:
            page = (page + (1 if key == DOWN else -1)) % (front + len(entries))


def _draw_trace(panel: "Panel", outline: bytes, values: "Values") -> None:
    large.plot(panel.canvas, outline)
    shown = [Shown(panel.text, key, values[key]).brief(10) if key in values else "" for key in ("dp", "phase_measured")]
    panel.canvas.row(2, (shown[0], shown[1]))


def _draw_element(
    panel: "Panel", element: "dict[str, Any]", values: "Values", keys: tuple[str, ...], flags: list[str]
) -> None:
    """The headline large, two quantities at its right and one below."""
    text, canvas, headline, keys = panel.text, panel.canvas, keys[0], keys[1:]
    if keys[2] == "v1" and element["bore_mm"][-1] < element["bore_mm"][0]:
        keys = keys[:2] + ("v2",)  # the narrower bore's, to which ξ refers
    if headline not in values:
        for number, row in enumerate((text("no_result"), text.flag(flags[0])[0] if flags else "", "")):
            canvas.row(number, row)
        return
    main = Shown(text, headline, values[headline])
    written = main.symbol + " " + main.within(6)
    margin = main.margin() + (main.unit and " " + main.unit)
    if len(margin) > _LONGEST_MARGIN:
        margin = text("huge_margin")
    rooms = [large.room_beside(written)] * 2 + [COLUMNS - len(margin) - 1]
    beside = [Shown(text, key, values[key]).brief(room) if key in values else "" for key, room in zip(keys, rooms)]
    large.write(canvas, written, beside[:2])
    canvas.row(2, (margin, beside[2]))


def _details(
    panel: "Panel", name: str, flags: list[str], values: "list[tuple[str, tuple[int, int]]]", labels: bytes
) -> "Screen[None]":
    """Each flag with its sentence, then every quantity with its U, then the labels."""
    lines = len(values) + len(labels)
    count, page = len(flags) + (lines + ROWS - 1) // ROWS, 0
    while True:
        corner, keys = "%d/%d" % (page + 1, count), ("back", "up", "down", "")
        if page < len(flags):
            key = yield from widgets.explain(panel, flags[page], keys)
        else:
            first = (page - len(flags)) * ROWS
            rows = [
                Shown(panel.text, *values[line]).row()
                if line < len(values)
                else panel.text("l_" + LABELS[labels[line - len(values)]])
                for line in range(first, min(first + ROWS, lines))
            ]
            panel.show(shortened(name, COLUMNS - len(corner) - 1), rows, keys, corner)
            key = yield from widgets.pressed(panel)
        if key == BACK:
            return
        page = (page + (1 if key == DOWN else -1)) % count
