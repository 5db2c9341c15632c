"""How `hydrostand report` grows with the log."""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from hydrostand_host import results
from tests.bench.figures import figure, heading, target
from tests.host.report import labs

MOST_SECONDS, MOST_MB = 13, 258

# On Linux a process's peak memory includes that of the one that started it. So a small process starts the command.
_MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


def log_of(count):
    stand, chance, runs = labs.preset("fittings"), random.Random(1), []
    for number in range(1, count + 1):
        scale = chance.uniform(1, 2.2)
        heads = {
            f"h{tap}": 0.49 + (head - 0.49) * scale**2 + chance.gauss(0, 3e-4)
            for tap, head in enumerate(labs.PUBLISHED_HEADS, 1)
        }
        readings = labs.readings_of(stand, labs.PUBLISHED_FLOW * scale, heads, time=412 / scale)
        run = results.run_results(number, stand["elements"], readings)
        runs.append(run | {"board": "a4cf12", "calibration": labs.calibration(zero=number // 3)})
    return results.document(stand["name"], runs)


def cost_of(folder):
    """The seconds by the clock and of the processor, and the peak memory in MB."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "hydrostand_host", "report", folder]
    busy, peak = map(float, subprocess.check_output([sys.executable, "-c", _MEASURE, *command]).split())
    return time.perf_counter() - start, busy, peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def main():
    heading("The report", "the whole command on nine-fitting runs with made-up readings, in real time.")
    took = {}
    for count in (100, 1000):
        with tempfile.TemporaryDirectory() as folder:
            results.save(log_of(count), Path(folder))
            took[count], busy, peak = cost_of(folder)
            size = (Path(folder) / "report.html").stat().st_size
            figure(f"{count} runs", f"{took[count]:.1f} s ({busy:.1f} s of the processor), {size / 1e6:.1f} MB of HTML")
    times = took[1000] / took[100]
    return (
        target("1,000 against 100", f"{times:.1f} times as long", "12 at most", times <= 12)
        + target("Time for 1,000", f"{took[1000]:.1f} s", f"{MOST_SECONDS} s at most", took[1000] <= MOST_SECONDS)
        + target("Peak memory for 1,000", f"{peak:.0f} MB", f"{MOST_MB} MB at most", peak <= MOST_MB)
    )
