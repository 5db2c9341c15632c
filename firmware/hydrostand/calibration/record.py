"""Saves a good series as the stand's own record, with which later results are compared."""

from hydrostand import const
from hydrostand.core.flags import FLAGS, has_serious, mask_of
from hydrostand.procedure import doubtful, zero_notes
from hydrostand.procedure.losses import losses_of, pack_losses
from hydrostand.storage import frames, labs, marks, stand_record, summaries
from hydrostand.ui import widgets
from hydrostand.ui.buttons import BACK, OK

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Loss
    from hydrostand.procedure.bench import Bench
    from hydrostand.storage.shapes import StoredLab
    from hydrostand.ui.widgets import Screen

_MOST_POINTS = const(5)


def edit(bench: "Bench") -> "Screen[None]":
    panel = bench.panel
    bench.pause()
    keys = [stand_record.key_of(element, {}) for element in bench.stand["elements"]]
    try:
        stored = stand_record.load()
    except frames.Damaged:
        stored = {}
    except OSError:
        yield from widgets.tell(panel, "record", "calibration_unread")
        return
    record = {key: stored[key] for key in stored if key[:8] in keys}
    offered = ("back", "clear" * bool(stored), "", "new")
    key = yield from widgets.ask(panel, "record", "record_has", offered, len({key[:8] for key in record}), len(keys))
    if key == BACK:
        return
    if key == OK:
        points = yield from _points_of(bench, (yield from _choose_lab(bench)))
        for its_key in points:
            record[its_key] = pack_losses(_spread_out(points[its_key]))
    else:
        yield from widgets.confirm(panel, "record", "record_clear", "yes")
        record = {}
    yield from _save(bench, record)


def _choose_lab(bench: "Bench") -> "Screen[StoredLab]":
    """Offers the labs that can be continued, except the falling head (no steady flow) and the hammer (no loss)."""
    panel = bench.panel
    bench.pause()
    try:
        stored = labs.load(bench.log)
    except OSError:
        stored = {}
    titles = [title for title in sorted(stored) if title not in ("lab_falling", "lab_hammer")]
    titles = [title for title in titles if any(stored[title]["series"].values())]
    if not titles:
        yield from _refuse(bench, "record_no_runs")
    names = [panel.text(title) for title in titles]
    lab = stored[titles[(yield from widgets.menu(panel, panel.text("record"), names)) if len(titles) > 1 else 0]]
    if lab["needs_check"] and bench.checks_zero:
        yield from _refuse(bench, "record_unchecked")
    return lab


def _points_of(bench: "Bench", lab: "StoredLab") -> "Screen[dict[str, list[Loss]]]":
    """The measured losses of each element, by the element's key in the record."""
    points: dict[str, list[Loss]] = {}
    taken = []
    for number in sorted(number for numbers in lab["series"].values() for number in numbers):
        bench.pause()
        yield
        try:
            _, summary = summaries.read(bench.log, number)
        except frames.Damaged:
            continue
        if marks.is_struck(bench.log, number):
            continue
        # After a real change, such as a cleaned valve, the new series differs from the old record.
        if has_serious(doubtful.all_flags(bench.stand, summary) & ~mask_of(("off_record",))):
            yield from _refuse(bench, "record_doubtful", number)
        for (index, _, _, _), loss in zip(summary["elements"], losses_of(bench.stand, summary)):
            if loss:
                key = stand_record.key_of(bench.stand["elements"][index], summary.get("choice", {}))
                points.setdefault(key, []).append(loss)
        taken.append(number)
    if not points:
        yield from _refuse(bench, "record_no_runs")
    yield from widgets.confirm(bench.panel, "record", "record_keep", "yes", taken[0], taken[-1])
    return points


def _spread_out(points: "list[Loss]") -> "list[Loss]":
    """Sorts by Re. If there are too many points, it keeps the first, the last and some evenly between them."""
    points, count = sorted(points, key=lambda point: point[2]), min(len(points), _MOST_POINTS)
    return [points[place * (len(points) - 1) // max(count - 1, 1)] for place in range(count)]


def _refuse(bench: "Bench", reason: str, *details: object) -> "Screen[None]":
    yield from widgets.tell(bench.panel, "refused", reason, *details)
    raise widgets.Cancelled


def _save(bench: "Bench", record: dict[str, bytes]) -> "Screen[None]":
    bench.pause("record", "saving")
    try:
        stand_record.save(record)
    except OSError:
        yield from widgets.tell(bench.panel, "not_saved", "not_saved_why")
        return
    notes = bench.zero_notes
    notes["doubts"] = [doubt for doubt in notes.get("doubts", ()) if FLAGS[doubt[0]] != "off_record"]
    zero_notes.save(bench)
    yield from widgets.tell(bench.panel, "record", "record_saved" if record else "record_cleared")
