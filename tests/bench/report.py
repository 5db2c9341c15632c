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


def main():
    heading("The report", "the whole command on nine-fitting runs with made-up readings, in real time.")
    took = {}
    for count in (100, 1000):
        with tempfile.TemporaryDirectory() as folder:
            results.save(log_of(count), Path(folder))
            start = time.perf_counter()
            subprocess.check_output([sys.executable, "-m", "hydrostand_host", "report", folder])
            took[count] = time.perf_counter() - start
            size = (Path(folder) / "report.html").stat().st_size
            figure(f"{count} runs", f"{took[count]:.1f} s, {size / 1e6:.1f} MB of HTML")
    times = took[1000] / took[100]
    return target("1,000 against 100", f"{times:.1f} times as long", "12 at most", times <= 12)
