"""Looks for a bad tap in a run that has been calculated: in its noise, in its losses, and against other runs."""

from hydrostand import const
from hydrostand.core import doubts, tap_errors
from hydrostand.core.flags import FLAGS, flags_of, is_serious
from hydrostand.core.signals import is_fixed, sensors_of, signals_of, terms_of
from hydrostand.procedure.losses import at_farthest_flow, keep_if_extreme, losses_of, unpack_losses

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Doubt, Loss, Measured, Terms
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import Lab, Run
    from hydrostand.ui.widgets import Screen

    Losses = list[Loss | None]

# These flags mean that a sensor gave no reading in this run. They do not put its other runs in doubt.
_OF_ONE_RUN = const(("sensor_failed", "tap_out_of_range", "tap_below_range", "sensor_alarm"))
# A lab compares dozens of results with the record. The wider margin prevents false alarms.
_RECORD_MARGIN_PCT = const(120)


def look_for_bad_taps(bench: "Bench", lab: "Lab", run: "Run") -> "Screen[None]":
    """The doubts that concern only this run go into its summary. Those that last go into `run["lasting"]`."""
    summary, measured = run["summary"], run["measured"]
    bench.pause("measuring", "computing")
    yield
    if not bench.checks_zero:  # Without closing checks, a doubt applies back to the start of the lab.
        earlier = [number for numbers in lab["series"].values() for number in numbers]
        bench.zero_notes["first_run"] = min(earlier + [bench.log.next_number])
    read = sensors_of(bench.stand["sensors"], bench.elements_of(lab))
    lasting, of_this_run = _from_sensors(measured, read)
    losses = losses_of(bench.stand, summary)
    lasting += _from_negative_losses(bench, lab, losses, summary.get("heads", []))
    yield
    # Air in a tube also shifts its reading. It is enough to name the first cause.
    known = lasting + bench.zero_notes.get("doubts", [])
    named = [sensors for flag, sensors, _ in known if FLAGS[flag] not in ("off_record", "shared_tap")]
    lasting += [doubt for doubt in _from_other_flow(bench, lab, losses) if doubt[1] not in named]
    yield
    for doubt in _from_record(bench, lab, losses):
        _, sensors, _ = doubt
        (lasting if sensors else of_this_run).append(doubt)
    if not bench.is_all_fixed:
        lasting = _without_slips(bench, lasting, of_this_run)
    run["lasting"], bench.zero_notes["first_run"] = lasting, bench.first_unchecked_run()
    if of_this_run:
        summary["doubts"] = doubts.merged(summary.get("doubts", ()), of_this_run)
    keep_if_extreme(lab, bench.log.next_number, losses, bench.first_unchecked_run())


def _without_slips(bench: "Bench", found: "list[Doubt]", of_this_run: "list[Doubt]") -> "list[Doubt]":
    """Returns the doubts that last, and moves the others to `of_this_run`.

    A head that is keyed in, or read by the movable sensor, is read again in each run, so a doubt about it does not
    last. But if two runs disagree about such a head, the mistake may be in either of them.
    """
    lasting = []
    for doubt in found:
        flag, sensors, _ = doubt
        if all(is_fixed(bench.stand["sensors"][index]) for index in sensors):
            lasting.append(doubt)
        elif FLAGS[flag] == "tap_error":
            lasting.append(doubts.about("odd_head", sensors))
        else:
            of_this_run.append(doubt)
    return lasting


def _from_sensors(measured: "Measured", read: list[int]) -> "tuple[list[Doubt], list[Doubt]]":
    """The doubts that last, and those of this run alone."""
    flagged: dict[str, list[int]] = {}
    for index in read:
        _, _, mask = measured["sensors"][index]
        for flag in filter(is_serious, flags_of(mask)):
            flagged.setdefault(flag, []).append(index)
    lasting = [doubts.about(flag, flagged[flag]) for flag in sorted(flagged) if flag not in _OF_ONE_RUN]
    return lasting, [doubts.about(flag, [index]) for flag in _OF_ONE_RUN for index in flagged.get(flag, ())]


def _terms(bench: "Bench", index: int) -> "Terms":
    """The sensors that an element's loss is read from."""
    return terms_of(bench.stand["sensors"], signals_of(bench.stand["elements"][index])[-1])


def _from_negative_losses(bench: "Bench", lab: "Lab", losses: "Losses", heads: "list[int | None]") -> "list[Doubt]":
    """The total head cannot rise along the line, so one of the taps of such an element is wrong."""
    pairs, gains = [], []
    for index, its_loss in zip(lab["indexes"], losses):
        _, _, _, loss, loss_u, _ = its_loss or (0,) * 6
        if loss + loss_u < 0:
            pairs.append([sensor for sensor, _ in _terms(bench, index)])
            gains.append(-loss - loss_u)
    if [len(pair) for pair in pairs] == [2, 2]:
        # When two distant tubes are swapped, the head rises after the first of them and before the second.
        (first, _), (_, last) = pairs
        if 10 * ((heads[last] or 0) - (heads[first] or 0)) > max(gains):
            pairs = [[first, last]]
    return [doubts.about("shared_tap", pair) for pair in pairs]


def _from_other_flow(bench: "Bench", lab: "Lab", losses: "Losses") -> "list[Doubt]":
    changes = []
    farthest = at_farthest_flow(lab, losses, bench.first_unchecked_run())
    for index, now, before in zip(lab["indexes"], losses, farthest):
        if now and before:
            changes.append((index, tap_errors.Change(min(now, before), max(now, before))))  # the lower flow first
    return _suspects(bench, "tap_error", changes)


def _from_record(bench: "Bench", lab: "Lab", losses: "Losses") -> "list[Doubt]":
    changes = []
    for index, now, packed in zip(lab["indexes"], losses, lab["record"]):
        if now and packed:
            recorded = tap_errors.on_record(unpack_losses(packed), now)
            changes.append((index, tap_errors.Change(now, recorded, _RECORD_MARGIN_PCT)))
    off = [index for index, change in changes if change.direction()]
    return [doubts.about("off_record", (), off)] + _suspects(bench, "off_record", changes) if off else []


def _suspects(bench: "Bench", flag: str, changes: "list[tuple[int, tap_errors.Change]]") -> "list[Doubt]":
    if not any(change.direction() for _, change in changes):
        return []
    found = tap_errors.suspects([(_terms(bench, index), change) for index, change in changes])
    return [doubts.about(flag, sensors) for sensors in found]
