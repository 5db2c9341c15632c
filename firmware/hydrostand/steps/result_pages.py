"""The pages of a run, drawn from its summary as the log keeps it, so a new run and an old one look alike."""

from hydrostand import const
from hydrostand.core import doubts
from hydrostand.core.digits import rounded
from hydrostand.core.fixed import BITS
from hydrostand.core.flags import has_serious, is_serious
from hydrostand.core.kinds import kind_of
from hydrostand.core.signals import sensor_on
from hydrostand.procedure import doubtful, keyed_rows
from hydrostand.procedure.naming import as_the_course_has_them, name_with_setting
from hydrostand.storage.packing import LABELS, RUN_KEYS, unpack
from hydrostand.ui import large, widgets
from hydrostand.ui.buttons import BACK, DOWN, OK
from hydrostand.ui.canvas import COLUMNS, ROWS, shortened
from hydrostand.ui.quantities import QuantityText

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element, Stand
    from hydrostand.storage.shapes import Summary
    from hydrostand.ui.canvas import Row
    from hydrostand.ui.panel import Panel
    from hydrostand.ui.widgets import Screen

_LONGEST_MARGIN = const(11)
_PAGING = const(("done", "left", "right", "more"))
_VERDICTS = (LABELS.index("agrees"), LABELS.index("differs"))


def run_rows(panel: "Panel", summary: "Summary", with_u: bool = True) -> tuple[tuple[str, str], ...]:
    """Q and T."""
    values, rows = unpack(RUN_KEYS, summary["run"]), []
    for key, absent in (("Q", "unmeasured"), ("T", "failed")):
        if key in values:
            value, expanded = values[key]
            rows.append(QuantityText(panel.text, key, (value, expanded if with_u else 0)).row())
        else:
            rows.append((key, panel.text(absent)))
    return tuple(rows)


def show(panel: "Panel", heading: str, stand: "Stand", summary: "Summary") -> "Screen[None]":
    count = len(summary["elements"]) + 1 + ("outline" in summary)
    number, page, following = 0, _Page(panel, heading, stand, summary, 0), None
    while True:
        page.draw()
        key = yield
        while key is None:
            # Prepare both possible next pages while the student reads this one.
            if following:
                page.first_details()
            elif not panel.oled.dirty:
                following = _Page(panel, heading, stand, summary, (number + 1) % count)
            key = yield
        if key == BACK:
            return
        if key == OK:
            yield from page.details()
        else:
            number = (number + (1 if key == DOWN else -1)) % count
            page = following if following and key == DOWN else _Page(panel, heading, stand, summary, number)
            following = None


class _Page:
    """One page: the run's, a hammer's trace, or an element's. It is prepared early, because formatting is slow."""

    def __init__(self, panel: "Panel", heading: str, stand: "Stand", summary: "Summary", number: int) -> None:
        self._panel, self._name, self._corner, self._keys = panel, heading, "", _PAGING
        self._stand, self._doubts = stand, summary.get("doubts", ())
        self._flags: list[str] = []
        self._labels, self._is_doubtful = b"", False
        self._keyed: list[tuple[str, str]] = []
        self._values: dict[str, tuple[int, int]] = {}
        self._order: tuple[str, ...] = ()
        self._rows: tuple[Row, ...] = ()  # These go at the bottom of the three rows.
        self._large, self._beside, self._outline = "", ("", ""), b""
        self._first_details: list[Row] | None = None
        self._heads: list[tuple[str, int | None]] = []
        if not number:
            self._write_run(summary)
            return
        entries, place = summary["elements"], number - 1 - ("outline" in summary)
        (_, _, _, first), (index, _, self._labels, packed) = entries[0], entries[max(place, 0)]
        element = stand["elements"][index]
        keys, beside = kind_of(element).quantities, kind_of(element).beside
        self._take_flags(doubtful.flags_of_entry(stand, summary, entries[max(place, 0)]), summary["flags"])
        self._keyed = keyed_rows.of_element(panel.text, element, summary)
        self._name = name_with_setting(panel, element, summary.get("choice", {}))
        self._order, self._values = keys, as_the_course_has_them(unpack(keys, packed, first))
        for side, tap in enumerate(element.get("taps", ()) if "heads" in summary else (), 1):
            if (sensor := sensor_on(stand["sensors"], [tap])) is not None:
                self._heads.append(("h%d" % side if len(element["taps"]) > 1 else "h", summary["heads"][sensor]))
        self._corner = "!" * self._is_doubtful + ("%d/%d" % (place + 1, len(entries)) if place >= 0 else "")
        if place < 0:
            self._outline, self._rows = (
                summary["outline"],
                ((self._brief("dp", 10), self._brief("phase_measured", 10)),),
            )
        else:
            self._write_element(element, beside)

    def _take_flags(self, own: int, of_run: int) -> None:
        self._flags = doubts.serious_first(own) + doubts.serious_first(of_run & ~own)
        self._is_doubtful = has_serious(own | of_run)
        if self._is_doubtful:
            self._labels = bytes(label for label in self._labels if label not in _VERDICTS)

    def _brief(self, key: str, room: int) -> str:
        return QuantityText(self._panel.text, key, self._values[key]).brief(room) if key in self._values else ""

    def _write_run(self, summary: "Summary") -> None:
        text = self._panel.text
        duration, _ = unpack(RUN_KEYS, summary["run"])["duration"]
        self._labels, self._keyed = summary.get("labels", b""), keyed_rows.of_fill(text, summary)
        self._take_flags(0, doubtful.all_flags(self._stand, summary))
        if self._is_doubtful:
            notes = text("in_doubt")
        else:
            self._take_flags(0, summary["flags"])
            notes = text("notes") % len(self._flags) if self._flags else "".join(self._label_rows(self._labels))
        took = self._keyed[-1][1] if self._keyed else "%d %s" % (duration >> BITS, text("u_s"))
        self._rows = run_rows(self._panel, summary) + ((notes, took),)
        if not (self._flags or self._keyed):
            self._keys = ("done", "left", "right", "")

    def _write_element(self, element: "Element", beside: tuple[str, ...]) -> None:
        """The main result in large type, with two quantities at its right and one below."""
        text, headline = self._panel.text, self._order[0]
        upper, lower, below = beside
        if below == "v1" and (element["bore_mm"][-1] < element["bore_mm"][0]) != ("refers_to_wide" in element):
            below = "v2"  # It is the velocity to which ξ refers.
        if headline not in self._values:
            reason, _ = text.flag(self._flags[0]) if self._flags else ("", "")
            self._rows = (text("no_result"), reason, "")
            return
        main = QuantityText(text, headline, self._values[headline])
        margin = main.margin + (main.unit and " " + main.unit)
        if len(margin) > _LONGEST_MARGIN:
            margin = text("huge_margin")
        self._large = main.symbol + " " + main.within(6)
        room = large.room_beside(self._large)
        self._beside = (self._brief(upper, room), self._brief(lower, room))
        room = COLUMNS - len(margin) - 1
        with_pipe = bytes((LABELS.index("none"),)) in self._labels
        remark = "in_doubt" if self._is_doubtful else "with_pipe" * with_pipe
        self._rows = ((margin, text(remark) if remark else self._brief(below, room)),)

    def draw(self) -> None:
        canvas = self._panel.canvas
        canvas.title(shortened(self._name, COLUMNS - len(self._corner) - bool(self._order)), self._corner)
        if self._outline:
            large.plot(canvas, self._outline)
        elif self._large:
            large.write(canvas, self._large, self._beside)
        for number, row in enumerate(self._rows, ROWS - len(self._rows)):
            canvas.row(number, row)
        self._panel.offer(self._keys)

    def first_details(self) -> "list[Row]":
        if self._first_details is None:
            self._first_details = self._detail_rows(0)
        return self._first_details

    def _detail_rows(self, first: int) -> "list[Row]":
        quantities = [key for key in self._order if key in self._values]
        if "deviation_pct" in quantities:
            quantities.remove("deviation_pct")
            quantities.insert(quantities.index("reference") + 1, "deviation_pct")
        rows: list[Row] = list(self._keyed[first:])
        first = max(first - len(self._keyed), 0)
        rows += [(name, self._panel.text.head(head)) for name, head in self._heads[first:][: ROWS - len(rows)]]
        first = max(first - len(self._heads), 0)
        rows += [self._quantity_row(key) for key in quantities[first:][: ROWS - len(rows)]]
        labels = self._labels[max(first - len(quantities), 0) :][: ROWS - len(rows)]
        return rows + list(self._label_rows(labels))

    def _label_rows(self, labels: bytes) -> list[str]:
        return [self._panel.text("l_" + LABELS[label]) for label in labels]

    def _quantity_row(self, key: str) -> "Row":
        text = self._panel.text
        if key != "deviation_pct":
            return QuantityText(text, key, self._values[key]).row()
        (deviation, _), (book, spread) = self._values[key], self._values["reference"]
        percent = min(max(rounded(deviation, 0), -999), 999)
        return text("deviation") % ("%+d %%" % percent, "±%d %%" % ((200 * spread + book) // (2 * book)))

    def details(self) -> "Screen[None]":
        """Each flag with its sentence, then the readings, every quantity with its U, and the labels."""
        panel, flags = self._panel, self._flags
        lines = len(self._keyed) + len(self._heads) + len(self._values) + len(self._labels)
        count, page = len(flags) + (lines + ROWS - 1) // ROWS, 0
        while True:
            corner, keys = "%d/%d" % (page + 1, count), ("back", "up", "down", "")
            if page < len(flags):
                names = doubts.sensors_named(self._stand, self._doubts, flags[page])
                key = yield from widgets.explain(panel, flags[page], keys, names or "!" * is_serious(flags[page]))
            else:
                first = (page - len(flags)) * ROWS
                rows = self._detail_rows(first) if first else self.first_details()
                panel.show(shortened(self._name, COLUMNS - len(corner) - 1), rows, keys, corner)
                key = yield from widgets.pressed()
            if key == BACK:
                return
            page = (page + (1 if key == DOWN else -1)) % count
