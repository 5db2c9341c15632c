"""The least heap on which each preset gets through a whole lab."""

from hydrostand_host.errors import Failure
from hydrostand_host.sim import labs
from hydrostand_host.sim.operator import Operator
from hydrostand_host.sim.virtual_stand import VirtualStand
from hydrostand_host.stand.load import load_stand, preset_names
from tests.bench.figures import heading, in_parallel, target
from tests.stands import complaints

BUDGET_K = 160
STEP_K = 2


def works(preset, kilobytes):
    with VirtualStand(load_stand(preset, wired=True).speaking("ru")) as stand:
        stand.board.heap = f"{kilobytes}K"
        stand.switch_on()
        try:
            labs.run_session(Operator(stand))
        except Failure:
            return False
        return not complaints(stand)


def least_heap(preset):
    kilobytes = BUDGET_K
    while works(preset, kilobytes):
        kilobytes -= STEP_K
    return kilobytes + STEP_K


def main():
    heading(
        "Least heap",
        f"the demo's session in Russian from .mpy files on the 64-bit port, down from {BUDGET_K}K in steps of "
        f"{STEP_K}K until it fails. About 13K of each is the virtual stand's own machine module.",
    )
    presets = preset_names()
    found = in_parallel(least_heap, [(preset,) for preset in presets])
    return sum(
        target(preset, f"{least}K" if least <= BUDGET_K else "more", f"{BUDGET_K}K, toward 100K", least <= BUDGET_K)
        for preset, least in zip(presets, found, strict=True)
    )
