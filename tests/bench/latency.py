"""What a person waits for, with the interpreter charged a hundred times its real time."""

import subprocess
from collections import Counter, defaultdict
from statistics import median

from hydrostand_host.sim import labs, procedures
from hydrostand_host.sim.requirements import micropython_command
from hydrostand_host.stand.load import preset_names
from tests.bench import aged
from tests.bench.figures import figure, heading, target
from tests.bench.stopwatch import ENTERING, PAUSE, PRESS, RESULT, Stopwatch
from tests.stands import at_stand, variant

SLOWDOWN = 100
REPEATS = 3
BOOT, UNFED = "boot", "unfed"
LIMITS = {
    PRESS: ("From a press to the changed display, slowest", 0.1),
    RESULT: ("From the end of a run to its result", 1.2),
    ENTERING: ("Entering an activity", 2),
    PAUSE: ("Any other pause", 0.4),
    BOOT: ("From power-on to the first menu", 2.5),
    UNFED: ("The watchdog unfed", 2),
}


def slowed(factor):
    def prepare(stand):
        stand.board.slowdown = factor

    return prepare


def browse(person):
    """Within a file of the log, into another, and to a run of the nine-fitting stand."""
    person.choose("earlier_runs")
    person.press("down", "up", "ok", "right", "done", "up", "ok", "right", "more", "down", "back", "done", "back")


def timed_session(preset):
    file = variant(preset)
    with at_stand(file, flash=aged.aged_flash(file), prepare=slowed(SLOWDOWN)) as person:
        stand, plant = person.stand, person.plant
        stand.board.power_off()
        began = stand.seconds
        stand.board.reset()
        while not any(stand.screen.keys):
            stand.run(0.005)
        watch = Stopwatch(stand)
        watch.times[BOOT].append((stand.seconds - began, stand.screen))
        procedures.calibrate(person, [0.45])
        if plant.line:
            labs.line_lab(person, labs.LINE_THROTTLES[:2])
        elif plant.tank:
            labs.outlets_lab(person)
        else:
            labs.hammer_lab(person, labs.HAMMER_THROTTLES[:2])
        browse(person)
        person.choose("other_language")
        watch.times[UNFED].append((stand.board.longest_unfed_us / 1e6, stand.screen))
        return watch


def alike(sessions):
    """The same wait in each session. Their presses differ a little, as a keyed-in volume follows the wandering flow."""
    groups = defaultdict(list)
    for waits in sessions:
        seen = Counter()
        for took, screen in waits:
            place = (screen.title.partition(" ")[0], *screen.keys)
            seen[place] += 1
            groups[place, seen[place]].append((took, screen))
    return groups.values()


def yardstick_ns():
    """One turn of a plain loop on this computer's MicroPython now, which shows how busy the computer is."""
    code = "from time import ticks_us as us\ndef f(t,x):\n for i in range(10**6):x+=i&3\n print(us()-t)\nf(us(),0)"
    return int(subprocess.check_output([*micropython_command(), "-c", code])) / 1000


def main():
    heading(
        "Waiting",
        f"50 ms presses through each preset’s calibration, lab and earlier runs, on a flash written by install, "
        f"{aged.RUNS} runs and {aged.ZEROS} zeros. Bus and flash time are charged, and the interpreter's real time "
        f"{SLOWDOWN} times over (an assumption). Each wait counts at its median of {REPEATS} sessions.",
    )
    waits, missed, yardsticks = defaultdict(list), 0, []
    for preset in preset_names():
        watches = [timed_session(preset) for _ in range(REPEATS)]
        yardsticks.append(yardstick_ns())
        missed += sum(len(watch.missed) for watch in watches)
        for kind in LIMITS:
            for same in alike([watch.times[kind] for watch in watches]):
                seconds = [took for took, _ in same]
                waits[kind].append((median(seconds), max(seconds), f"{preset}, “{same[0][1].title}”"))
    figure("This computer meanwhile", f"{min(yardsticks):.0f} to {max(yardsticks):.0f} ns for a turn of a plain loop")
    usual = median(took for took, _, _ in waits[PRESS])
    said = f"{1000 * usual:.0f} ms over {len(waits[PRESS])} presses"
    misses = target("From a press to the changed display, median", said, "under 50 ms", usual < 0.05)
    for kind, (name, limit) in LIMITS.items():
        worst, _, where = max(waits[kind])
        misses += target(name, f"{worst:.3f} s ({where})", f"{limit} s at most", worst <= limit)
        figure("  the slowest in any one session", f"{max(once for _, once, _ in waits[kind]):.3f} s")
    return misses + target("Presses missed", missed, "none", not missed)
