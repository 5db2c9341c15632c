"""A short line of fittings, built from other parts than the preset's."""

import json
import re

import pytest

from hydrostand_host.errors import BadInput
from hydrostand_host.link.doctor.examine import examine
from hydrostand_host.sim.serial_port import SerialPort
from hydrostand_host.stand.load import load_stand
from tests.stands import at_stand, enter_lab, errors_in_u, measured, variant

GAUGE = {"type": "abp2", "range_kpa": [0, 6.895]}
_ONE_FITTING = """format = 1
name = "One fitting"
[[element]]
name = "bend"
kind = "fitting"
shape = "bend"
taps = ["h1", "h2"]
bore_mm = 16
"""


def line(sensor=GAUGE, **tables):
    """Three fittings with that sensor on each tap. A table that is given replaces the preset's."""
    sensors = [{"taps": [f"h{number + 1}"], "mux": 0x70, "channel": number} | sensor for number in range(4)]
    tables = {"flow_meter": {"type": "hall", "pulses_per_litre": 450, "accuracy_pct": 0.5}} | tables
    changes = {name: keys if name in ("pins", "display") else lambda _, new=keys: new for name, keys in tables.items()}
    return variant(element=lambda elements: elements[:3], sensor=sensors, **changes)


def loaded(folder, **tables):
    """Writes a stand file and loads it, with all its checks. A list becomes an array of tables."""
    text = _ONE_FITTING
    for name, table in tables.items():
        for keys in table if isinstance(table, list) else [table]:
            text += f"[[{name}]]\n" if isinstance(table, list) else f"[{name}]\n"
            text += "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items() if value is not None)
    (folder / "stand.toml").write_text(text, "utf-8")
    return load_stand(folder / "stand.toml")


def assert_refused(folder, told, **tables):
    with pytest.raises(BadInput, match=re.escape(told)):
        loaded(folder, **tables)


def assert_measures_truly(file):
    with at_stand(file) as person:
        enter_lab(person)
        run = measured(person, 0.7)
    errors = errors_in_u(run, person.truths[0], "xi")
    assert len(errors) == len(run["elements"])
    assert max(errors) < 1.5
    return run, person


def doctor_says(file, prepare=None, **options):
    """Each finding as it is printed, by its part."""
    with at_stand(file, prepare=prepare) as person, SerialPort(person.stand, None, 8) as port:
        return {finding.part: str(finding) for finding in examine(port.path, **options)}


def faults_in(said):
    return [part for part, text in said.items() if text.startswith("FAULT")]
