"""How the benchmarks print."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import current_process

from hydrostand_host.sim.affinity import OneCore


def heading(title, method):
    print(f"\n{title}\n  Method: {method}", flush=True)


def figure(name, value):
    print(f"  {name}: {value}", flush=True)


def target(name, value, wanted, met):
    """Returns 1 for a miss."""
    print(f"  {name}: {value} (target: {wanted}; {'met' if met else 'MISSED'})", flush=True)
    return int(not met)


def _settle():
    OneCore(int(current_process().name.rpartition("-")[2])).take()


def in_parallel(function, cases):
    with ProcessPoolExecutor(initializer=_settle) as pool:
        return list(pool.map(function, *zip(*cases, strict=True)))
