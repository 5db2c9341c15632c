"""How many runs the flash holds, and whether a long log slows the stand."""

from hydrostand.storage import log
from hydrostand_host.sim import labs, procedures
from hydrostand_host.sim.virtual_stand import VirtualStand, installed_flash
from hydrostand_host.stand.load import load_stand
from tests.bench.figures import figure, heading, target
from tests.stands import at_stand, calibrated_run, first_record, log_of, read_log

# Saving is slower when the file is fuller. A file holds 32 runs, so both counts are at the same place in a file.
FEW, MANY = 10, 1002
ALLOWED = 1.05
PASS_S = 0.005  # a press can come at any moment in a pass of the loop
FIRST_SAVE = "The first save after power-on, for which LittleFS walks a short log"
_FILL = """from hydrostand.storage import frames, log
kept = log.Log()
parts = kept.read(1, 4)
try:
    while True:
        kept.append(frames.RUN, parts)
except OSError:
    print("#full")
"""


def runs_that_fit(file, flash):
    flash.put({"/main.py": _FILL.encode()})
    with VirtualStand(file, flash=flash) as stand:
        stand.switch_on()
        while not stand.board.at_prompt:
            stand.run(10)
    return len(read_log(flash).runs)


def seconds_until(person, text):
    began = person.stand.seconds
    while not person.sees(text):
        assert person.stand.seconds < began + 200, person.stand.screen
        person.stand.run(0.002)
    return person.stand.seconds - began


def times(file, parts, count):
    flash = installed_flash(file)
    flash.put(log_of(count, parts))
    with at_stand(file, flash=flash) as person:
        stand, found = person.stand, {}
        stand.board.power_off()
        stand.board.reset()
        found["Booting"] = seconds_until(person, "earlier_runs")
        stand.run(1)
        person.press("down")
        stand.hold("ok", True)
        stand.hold("ok", False, 0.05)
        began = stand.seconds
        while not stand.screen.title.endswith(f" {count}"):
            stand.run(0.002)
        found["Opening the earlier runs"] = stand.seconds - began
        stand.run(0.5)
        began = stand.seconds
        stand.hold("down", True)
        stand.hold("down", False, 0.05)
        while not stand.screen.title.endswith(f" {count - 1}"):
            stand.run(0.0002)
        found["Browsing to the run before"] = stand.seconds - began
        person.go_home()
        labs.enter_line_lab(person)
        labs.begin(person)
        procedures.zero(person)
        saves = []
        for _ in range(5):
            procedures.start_steady_run(person, 0.9)
            seconds_until(person, "computing")
            saves.append(seconds_until(person, "run_saved"))
            person.press("done")
        found["Working out and saving a run, mean of four"] = sum(saves[1:]) / 4
        found[FIRST_SAVE] = saves[0]
    return found


def main():
    heading("The flash", "a calibrated nine-fitting run, appended by the firmware's own log until it refuses.")
    file = load_stand("fittings", wired=True)
    with at_stand(file) as person:
        calibrated_run(person)
    flash = person.stand.flash
    parts = first_record(flash)
    figure("One record", f"{sum(map(len, flash.files(log.FOLDER).values()))} bytes")
    fitted = runs_that_fit(file, flash)
    misses = target("Runs that fit", fitted, "1,000 or more", fitted >= 1000)
    heading(f"With {FEW} and with {MANY} runs on the flash", "simulated time with the flash's and the buses' charged.")
    few, many = (times(file, parts, count) for count in (FEW, MANY))
    for name in few:
        both = f"{1000 * few[name]:.0f} and {1000 * many[name]:.0f} ms"
        if name == FIRST_SAVE:
            figure(name, both)
        else:
            met = many[name] <= ALLOWED * few[name] + PASS_S
            misses += target(name, both, "no slower, within 5 % and one pass of the loop", met)
    return misses
