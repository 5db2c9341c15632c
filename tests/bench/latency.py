"""The loop's budgets, with the interpreter charged a hundred times its real time."""

from itertools import pairwise
from statistics import median

from hydrostand.storage import cbor
from hydrostand_host.sim import labs, procedures
from hydrostand_host.stand.load import load_stand
from tests.bench.figures import figure, heading, target
from tests.stands import at_stand, enter_lab, first_record, heap, variant, with_heap_probe

SLOWDOWN = 100
REPEATS = 3
_QUIET_S = 0.06  # a frame is whole when no page has changed for this long


def slowed(factor):
    def prepare(stand):
        stand.board.slowdown = factor

    return prepare


class Stopwatch:
    """Times each press, from the contact's closing to the last page of the first frame that answers it."""

    def __init__(self, stand):
        self.stand, self.timed, self.missed, self._changes = stand, [], [], []
        self.to_next_keys = []
        stand.hardware.oled.on_change = lambda page: self._changes.append((stand.seconds, page))
        stand.press = self.press

    def press(self, button, held_s=0.05, then_s=None):
        stand = self.stand
        stand.run(0.3 + stand.rng(len(self.timed)).random() / 2)  # at any point of the loop's work
        before, pressed = stand.screen, stand.seconds
        self._changes.clear()
        stand.hold(button, True)
        stand.hold(button, False, held_s)
        while not self._answered(before) and stand.seconds < pressed + 2:
            stand.run(0.002)
        if not self._answered(before):
            self.missed.append(before)
            return
        done, page = self._changes[-1]
        seen = len(self._changes)
        stand.run(_QUIET_S)
        for time, later in self._changes[seen:]:
            if later <= page:  # pages go out in order, so this is another frame
                break
            done, page = time, later
        self.timed.append((done - pressed, before))
        if not any(stand.screen.keys):
            while not any(stand.screen.keys):
                stand.run(0.01)
            self.to_next_keys.append(stand.seconds - pressed)
        stand.run(0.1)

    def _answered(self, before):
        """A live screen changes by itself, so there only its keys count."""
        if not self._changes:
            return False
        now = self.stand.screen
        if any(row.startswith("Q ") and "±" not in row for row in before.rows):
            return now.keys != before.keys
        return now.columns != before.columns


def timed_session(seed):
    with at_stand(load_stand("fittings", wired=True), seed, prepare=slowed(SLOWDOWN)) as person:
        person.stand.run(2)
        watch = Stopwatch(person.stand)
        person.choose("calibration")
        person.choose("thermistor")
        person.key_in("true_temperature", 18.4)
        person.press("ok", "back")
        labs.line_lab(person, labs.LINE_THROTTLES[:2])
        person.choose("earlier_runs")
        person.press("up", "down", "ok", "right", "done", "back")
        return watch


def presses():
    heading(
        "From a press to the changed display",
        f"50 ms presses through a whole nine-fitting lab, {REPEATS} times, with bus and flash time charged and the "
        f"interpreter's real time multiplied by {SLOWDOWN} (an assumption). Each press counts at its median.",
    )
    watches = [timed_session(1) for _ in range(REPEATS)]
    each = [(median(took for took, _ in same), same[0][1]) for same in zip(*(w.timed for w in watches), strict=False)]
    worst, where = max(each, key=lambda pair: pair[0])
    figure("Median", f"{1000 * median(took for took, _ in each):.0f} ms over {len(each)} presses")
    figure("Slowest single press", f"{1000 * max(took for w in watches for took, _ in w.timed):.0f} ms")
    waits = [wait for watch in watches for wait in watch.to_next_keys]
    figure(
        "Where the answer is a title while the next stage's code loads, until its keys are offered",
        f"median {median(waits):.1f} s, longest {max(waits):.1f} s",
    )
    missed = sum(len(watch.missed) for watch in watches)
    return target(f"Slowest, on “{where.title}”", f"{1000 * worst:.0f} ms", "under 100 ms", worst < 0.1) + target(
        "Presses missed", missed, "none", not missed
    )


def sampling():
    heading("Sampling", f"conversions and pulses during a run, at the same factor of {SLOWDOWN}.")
    file = variant(flow_meter={"pulses_per_litre": 6000}, measure={"stop": "time", "time_s": 20})
    with at_stand(file, prepare=slowed(SLOWDOWN)) as person:
        stand = person.stand
        stand.run(2)
        enter_lab(person, zero=False)
        meter = stand.hardware.meters[file.pins["flow"]]
        flow = 1000 / meter.per_m3(1000 / 6e6)
        procedures.start_steady_run(person, flow / person.plant.most_flow)
        chips = stand.hardware.chips.values()
        before = [chip.conversions for chip in chips]
        stand.run(10)
        rate = min(chip.conversions - count for chip, count in zip(chips, before, strict=True)) / 10
        person.wait_for("run_saved")
        pulses, ms, late_ms = cbor.decode(first_record(stand.flash)[2])["pulses"]
        hertz = person.plant.flow * meter.per_m3(person.plant.flow)
    lost = hertz * ms / 1000 - pulses
    return target("Each of ten taps", f"{rate:.1f} Hz", "25 Hz or more", rate >= 25) + target(
        f"Pulses at {hertz:.0f} Hz",
        f"{pulses} counted, {pulses + lost:.1f} due in the time logged",
        f"equal within the timing's {late_ms} ms",
        abs(lost) <= hertz * late_ms / 1000,
    )


def interpreter():
    heading("Interpreter time and allocation", "real time on this computer, without buses; the 64-bit heap.")

    with at_stand(variant(measure={"stop": "time", "time_s": 20}), prepare=slowed(1)) as person:
        stand, board, passes = person.stand, person.stand.board, []
        enter_lab(person)
        procedures.start_steady_run(person, 0.4)
        board.on_sleep = lambda: passes.append(board.computed_us)
        stand.run(10)
        board.on_sleep = None
        while not person.sees("computing"):
            stand.run(0.01)
        began, writes = board.computed_us, stand.flash.writes
        while stand.flash.writes == writes:
            stand.run(0.001)
    took = sorted(later - earlier for earlier, later in pairwise(passes))
    figure("A loop pass in a run", f"mean {sum(took) / len(took):.0f} µs, 99th centile {took[-len(took) // 100]} µs")
    figure("A nine-fitting reduction, with loading its code", f"{(board.computed_us - began) / 1000:.1f} ms")


def allocation():
    def prepare(stand):
        stand.board.heap = "8M"  # so that nothing is collected meanwhile
        with_heap_probe(stand)

    with at_stand(prepare=prepare) as person:
        enter_lab(person)
        procedures.start_steady_run(person, 0.2)
        stand, chip = person.stand, person.stand.hardware.chips["h1"]
        samples, in_use = chip.conversions, heap(stand)[0]
        stand.run(10)
        per_sample = (heap(stand)[1] - in_use) / (10 * (chip.conversions - samples))
    figure("Allocated per sample in a run, with the stop rule's and the display's share", f"{per_sample:.0f} bytes")


def main():
    misses = presses() + sampling()
    interpreter()
    allocation()
    return misses
