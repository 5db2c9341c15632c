"""How long `hydrostand calc` takes."""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.bench.figures import figure, heading, target
from tests.host.report import labs


def seconds_for(rows):
    chance = random.Random(1)
    lines = ["run,W (L),t (s),T (°C)," + ",".join(f"h{tap} (m)" for tap in range(1, 11))]
    for number in range(1, rows + 1):
        scale = chance.uniform(1, 2.2)
        heads = (0.49 + (head - 0.49) * scale**2 + chance.gauss(0, 3e-4) for head in labs.PUBLISHED_HEADS)
        lines.append(
            f"{number},30,{412 / scale:.1f},{chance.uniform(10, 20):.1f}," + ",".join(f"{h:.4f}" for h in heads)
        )
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "readings.csv"
        table.write_text("\n".join(lines), "utf-8")
        start = time.perf_counter()
        subprocess.check_output([sys.executable, "-m", "hydrostand_host", "calc", table, "--json"])
        return time.perf_counter() - start


def main():
    heading("Readings taken by hand", "the whole of `calc --json` on made-up rows of nine fittings, in real time.")
    figure("one row", f"{seconds_for(1):.1f} s")
    took = seconds_for(1000)
    return target("1,000 rows", f"{took:.1f} s", "under 5 s", took < 5)
