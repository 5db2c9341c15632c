"""How well `pull` uses the serial line. Run as `python -m tests.bench.link`.

The virtual stand runs in real time with its line paced at 115200 baud, and each command is a process of its own,
timed from start to exit. Only the log's bytes count as useful, at ten bits each.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from hydrostand_host.link.port import BAUD
from tests.host.link.stands import flash_with, plugged_in
from tests.stands import largest_run, log_of

RUNS = 200
MANY_RUNS = 1000
TURNS = 21
LEAST_SHARE = 0.85
LONGEST_SECOND_PULL_S = 3


def timed(module, *arguments):
    began = time.monotonic()
    subprocess.run([sys.executable, "-m", module, *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)
    return time.monotonic() - began


def pull(port, folder):
    return timed("hydrostand_host", "pull", "--out", folder, "--port", port.path)


def judge(figure, target, met):
    print(f"{figure}; target {target}: {'met' if met else 'MISSED'}", flush=True)
    return met


def check_copied(log, folder):
    assert {path.name: path.read_bytes() for path in folder.rglob("*.hsl")} == {
        Path(path).name: data for path, data in log.items()
    }


def two_hundred(parts, folder):
    log = log_of(RUNS, parts=parts)
    size = sum(map(len, log.values()))
    line_s = size * 10 / BAUD
    print(f"{RUNS} nine-fitting runs are {size} bytes, or {line_s:.1f} s of the line at {BAUD} baud.", flush=True)
    with plugged_in(flash_with(log), baud=BAUD, speed=1) as port:
        first = pull(port, folder / "pulled")
        check_copied(log, folder / "pulled")
        figure = f"hydrostand pull: {first:.1f} s, {line_s / first:.1%} of the line rate"
        yield judge(figure, f"at least {LEAST_SHARE:.0%}", line_s / first >= LEAST_SHARE)
        (folder / "copied").mkdir()
        some = dict(list(log.items())[:1])
        stock = timed("mpremote", "connect", port.path, "cp", *(f":{path}" for path in some), folder / "copied")
        check_copied(some, folder / "copied")
        share = sum(map(len, some.values())) * 10 / BAUD / stock
        print(f"mpremote cp of the first 32 of them: {stock:.1f} s, {share:.1%} of the line rate", flush=True)


def second_pulls(parts, folder):
    """The two boards take turns, since the computer's own speed changes by more than 5 % within a minute."""
    flashes = {runs: flash_with(log_of(runs, parts=parts)) for runs in (RUNS, MANY_RUNS)}
    times = {runs: [] for runs in flashes}
    for runs, flash in flashes.items():
        with plugged_in(flash) as port:  # unpaced, as this pull is not timed
            pull(port, folder / str(runs))
    for _ in range(TURNS):
        for runs, flash in flashes.items():
            with plugged_in(flash, baud=BAUD, speed=1) as port:
                times[runs].append(pull(port, folder / str(runs)))
    for runs, seconds in times.items():
        figure = f"second pull, {runs} runs and nothing new, median of {TURNS}: {median(seconds):.2f} s"
        yield judge(figure, f"under {LONGEST_SECOND_PULL_S} s", median(seconds) < LONGEST_SECOND_PULL_S)
    more = median(many / few for few, many in zip(times[RUNS], times[MANY_RUNS], strict=True)) - 1
    yield judge(
        f"at {MANY_RUNS} runs against {RUNS}, median of the turns: {more:+.1%}", "no slower, within 5 %", more <= 0.05
    )


def main():
    parts = largest_run()
    with tempfile.TemporaryDirectory() as folder:
        met = [*two_hundred(parts, Path(folder)), *second_pulls(parts, Path(folder))]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
