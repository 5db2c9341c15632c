"""`make bench`: every figure of docs/figures.md. The exit status is 1 if a target is missed."""

import importlib
import sys

PARTS = ("latency", "heap", "capacity", "link", "report", "coverage", "labs")

if __name__ == "__main__":
    chosen = sys.argv[1:] or PARTS
    if unknown := set(chosen) - set(PARTS):
        sys.exit(f"No benchmark is called {unknown.pop()}. Choose from: {', '.join(PARTS)}.")
    print("All figures are simulated: they come from the virtual stand, not from an ESP32.")
    misses = [part for part in chosen if importlib.import_module(f"tests.bench.{part}").main()]
    print(f"\nTargets were missed in: {', '.join(misses)}." if misses else "\nEvery target was met.")
    sys.exit(bool(misses))
