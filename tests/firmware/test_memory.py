"""Every stand runs in the one heap, and a preset's code stays put from its first run to its last."""

import pytest

from hydrostand_host.sim import labs, procedures
from hydrostand_host.stand.check_elements import check_elements
from hydrostand_host.stand.check_inputs import check_complete, check_inputs
from hydrostand_host.stand.check_pins import check_pins
from tests.large_stands import LARGE, visit_everything, with_whole_calibration
from tests.stands import at_stand, enter_lab, read_log, variant

_TELLS_IMPORTS = b"""import builtins, sys
def told(name, *others, plain=__import__):
    before = len(sys.modules)
    module = plain(name, *others)
    if len(sys.modules) != before:
        print("#loaded", name)
    return module
builtins.__import__ = told
"""


@pytest.mark.parametrize("name", LARGE)
def test_the_largest_stands_run_in_the_heap_of_the_chip(name):
    file = LARGE[name]()
    for check in (check_elements, check_inputs, check_complete, lambda stand: check_pins(stand, file.board)):
        check(file.stand)
    with at_stand(file, prepare=with_whole_calibration) as person:
        visit_everything(person)
        runs = read_log(person.stand.flash).runs[1:]
    assert person.stand.board.heap == "255K"
    assert b"#live" in person.stand.board.printed
    assert not [run["mismatch"] for run in runs if "mismatch" in run]
    worked = {element["name"] for run in runs for element in run["elements"]}
    assert all("budget" in element for element in runs[-1]["elements"])
    assert worked == {element.name for element in file.stand.element}


@pytest.mark.parametrize("preset", ["fittings", "hammer"])
def test_nothing_is_loaded_between_runs(preset):
    with at_stand(variant(preset), prepare=lambda stand: stand.flash.put({"/boot.py": _TELLS_IMPORTS})) as person:
        printed = person.stand.board.printed
        person.choose("lab_hammer") if preset == "hammer" else enter_lab(person, zero=False)
        person.stand.run(1)
        person.button_of("start")
        assert b"#loaded hydrostand.labs" in printed
        printed.clear()
        for _ in range(2):
            (procedures.measure_hammer if preset == "hammer" else procedures.measure_line)(person, 0.55)
            labs.read_results(person)
        assert b"#loaded" not in printed
        person.go_home()
        person.choose("lab_hammer" if preset == "hammer" else "lab_fitting")
        person.button_of("start")
        assert b"#loaded hydrostand.labs" in printed
