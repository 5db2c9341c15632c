"""What a person waits for, with the interpreter charged a hundred times its real time."""

import subprocess
from collections import Counter, defaultdict
from statistics import median

from hydrostand_host.sim import labs, procedures, valves
from hydrostand_host.sim.requirements import micropython_command
from hydrostand_host.stand.load import preset_names
from tests.bench import aged
from tests.bench.figures import figure, heading, target
from tests.bench.stopwatch import PAUSE, PRESS, RESULT, WORDLESS, Stopwatch
from tests.stands import at_stand, on_board, variant

SLOWDOWN = 100
STANDARD_TURN_NS = 60  # The slowdown holds for a computer that takes this long for a turn of the plain loop.
REPEATS = 3
PSRAM_BOARD = "esp32-s3-psram"
BOOT, UNFED = "boot", "unfed"
LIMITS = {
    PRESS: ("From a press to the changed display, slowest", 0.1),
    RESULT: ("From the end of a run to its result", 1.8),
    PAUSE: ("Any other pause", 1.5),
    WORDLESS: ("A pause with no word on the display", 0.4),
    BOOT: ("From power-on to the first menu", 2.5),
    UNFED: ("The watchdog unfed", 2),
}
PSRAM_RESULT_S = 1.0


def turn_ns():
    """One turn of a plain loop on this computer's MicroPython, as it is now."""
    code = "from time import ticks_us as us\ndef f(t,x):\n for i in range(10**6):x+=i&3\n print(us()-t)\nf(us(),0)"
    return median(int(subprocess.check_output([*micropython_command(), "-c", code])) / 1000 for _ in range(5))


def slowed(factor):
    def prepare(stand):
        stand.board.slowdown = factor

    return prepare


def as_on_the_chip(turn=None):
    """A slower computer gets a smaller factor, so that the figures do not follow the computer's speed."""
    return slowed(round(SLOWDOWN * STANDARD_TURN_NS / (turn or turn_ns())))


def browse(person):
    """Browses earlier runs: within one file of the log, into another, and to a run of the nine-fitting stand."""
    person.choose("earlier_runs")
    person.press("down", "up", "ok", "right", "done", "up", "ok", "right", "more", "down", "back", "done", "back")


def continue_lab(person):
    """Back into the lab that was just done, which reads its runs from the log."""
    plant = person.plant
    if plant.line:
        labs.enter_line_lab(person)
    else:
        person.choose("lab_outlet" if plant.tank else "lab_hammer")
    labs.continue_lab(person)
    if plant.line:
        valves.set_and_tell(person, valves.ways_to_set(plant.line)[0])
    if plant.tank:
        person.choose("orifice")
    person.press("more", "back", "back")
    while not person.sees("earlier_runs"):
        person.press("skip" if person.sees("zero_check") else "back")


def timed_session(preset, board):
    file = on_board(variant(preset), board)
    flash, turn = aged.aged_flash(file), turn_ns()
    with at_stand(file, flash=flash, prepare=as_on_the_chip(turn)) as person:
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
        continue_lab(person)
        browse(person)
        person.choose("other_language")
        watch.times[UNFED].append((stand.board.longest_unfed_us / 1e6, stand.screen))
        return watch, turn


def alike(sessions):
    """Groups the matching waits of all sessions.

    The presses differ a little between sessions, because the volume that is keyed in depends on the flow.
    """
    groups = defaultdict(list)
    for waits in sessions:
        seen = Counter()
        for took, screen in waits:
            place = (screen.title.partition(" ")[0], *screen.keys)
            seen[place] += 1
            groups[place, seen[place]].append((took, screen))
    return groups.values()


def timed(board):
    """Each wait's median and longest time, by its kind; the presses that were missed; and the turns of the loop."""
    waits, missed, turns = defaultdict(list), 0, []
    for preset in preset_names():
        watches, its_turns = zip(*(timed_session(preset, board) for _ in range(REPEATS)), strict=True)
        turns += its_turns
        missed += sum(len(watch.missed) for watch in watches)
        for kind in LIMITS:
            for same in alike([watch.times[kind] for watch in watches]):
                seconds = [took for took, _ in same]
                waits[kind].append((median(seconds), max(seconds), f"{preset}, “{same[0][1].title}”"))
    return waits, missed, turns


def worst_of(waits):
    seconds, _, where = max(waits, default=(0, 0, "none"))
    return seconds, f"{seconds:.3f} s ({where})"


def main():
    heading(
        "Waiting",
        f"50 ms presses through each preset’s calibration, lab and earlier runs, on a flash written by install, "
        f"{aged.RUNS} runs and {aged.ZEROS} zeros. Bus and flash time are charged. The interpreter's real time is "
        f"charged {SLOWDOWN} times over (an assumption), scaled to a computer that takes {STANDARD_TURN_NS} ns for a "
        f"turn of a plain loop. Each wait counts at its median of {REPEATS} sessions.",
    )
    waits, missed, turns = timed("esp32")
    usual = median(took for took, _, _ in waits[PRESS])
    said = f"{1000 * usual:.0f} ms over {len(waits[PRESS])} presses"
    misses = target("From a press to the changed display, median", said, "under 50 ms", usual < 0.05)
    for kind, (name, limit) in LIMITS.items():
        worst, said = worst_of(waits[kind])
        misses += target(name, said, f"{limit} s at most", worst <= limit)
        figure("  the slowest in any one session", f"{max((once for _, once, _ in waits[kind]), default=0):.3f} s")

    waits, psram_missed, psram_turns = timed(PSRAM_BOARD)
    worst, said = worst_of(waits[RESULT])
    misses += target("With PSRAM: to the result", said, f"{PSRAM_RESULT_S} s at most", worst <= PSRAM_RESULT_S)
    for kind in (PRESS, PAUSE, BOOT):
        figure(f"  {LIMITS[kind][0]}", worst_of(waits[kind])[1])
    turns += psram_turns
    figure("This computer meanwhile", f"{min(turns):.0f} to {max(turns):.0f} ns for a turn of a plain loop")
    return misses + target("Presses missed", missed + psram_missed, "none", not missed + psram_missed)
