"""A sensor type is known to the host through one table and one chip model, and nowhere else."""

import ast
import re
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from hydrostand_host import payload, sensor_types
from hydrostand_host.errors import BadInput, Failure
from hydrostand_host.link.board_config import BoardConfig
from hydrostand_host.link.doctor.instruments import pulse_wait_ms
from hydrostand_host.link.doctor.sensors import check_sensors
from hydrostand_host.sensor_types import SENSOR_TYPES, Connection, SensorType
from hydrostand_host.sim.flash import Flash
from hydrostand_host.sim.panel.switches import switches_for
from hydrostand_host.sim.virtual_stand import VirtualStand
from hydrostand_host.stand.load import load_stand
from hydrostand_host.stand.plan import recorded_stand, wiring
from hydrostand_host.wiring.circuit import circuit
from tests.stands import preset

TABLE = Path(sensor_types.__file__)
HOST_TOOLS = TABLE.parents[1]
# Names such as "adc" and "reed" are also ordinary words, so they count only in quotes. A chip's name always counts.
CHIP_NAMES = "|".join(name for name, entry in SENSOR_TYPES.items() if entry.chip_model)
NAMES_A_TYPE = re.compile(rf"""["']({"|".join(SENSOR_TYPES)})["']|(?i:{CHIP_NAMES})""")


def lines_naming_a_type(source, suffix=".py"):
    """Comments and docstrings of Python may name a type."""
    if suffix == ".py":
        tree = ast.parse(source)
        for node in ast.walk(tree):
            if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
                node.value.value = ""
        source = ast.unparse(tree)
    source = source.replace("measured.get('keyed'", "")  # A run's readings have a key with the name of a type.
    return [line for line in source.splitlines() if NAMES_A_TYPE.search(line)]


def test_only_the_table_and_the_chip_models_name_a_sensor_type():
    models = [HOST_TOOLS / f"{entry.chip_model.replace('.', '/')}.py" for entry in SENSOR_TYPES.values()]
    found = [
        (path.name, line.partition(" = ")[0])
        for path in sorted(HOST_TOOLS.rglob("*"))
        if path.suffix in (".py", ".js") and path not in (TABLE, *models)
        for line in lines_naming_a_type(path.read_text("utf-8"), path.suffix)
    ]
    assert found == [("plan.py", "MS5837_OFFSET_PA"), ("plan.py", "MS5837_RANGE_KPA")]  # kept for users' scripts


@pytest.mark.parametrize("source", ['slow = kind == "reed"', "from chips import Abp2", """say('Use "adc" here.')"""])
def test_the_search_finds_each_way_to_name_a_type(source):
    assert lines_naming_a_type(source)


class MadeUpChip:
    """Answers with one byte, which is the pressure in hundredths of its range."""

    def __init__(self, around):
        self.address, self._share = around.address, around.share_of_range

    def error(self):
        return 0

    def read(self, count):
        return bytes([round(100 * self._share())])


@pytest.fixture
def load_with_made_up_type(monkeypatch, tmp_path):
    entry = SensorType(
        connection=Connection.BUS,
        tables=("sensor",),
        optional_keys=("address", "mux", "channel", "range"),
        default_address=0x6D,
        allowed_addresses=(0x58, 0x6D),
        default_range_kpa=(0, 20),
        ports=1,
        label="XQ-7",
        chip_model="made_up_model",
    )
    monkeypatch.setitem(SENSOR_TYPES, "xq7", entry)
    monkeypatch.setitem(sys.modules, "made_up_model", SimpleNamespace(build=MadeUpChip))

    def load(keys):
        first_sensor = 'type = "abp2"\ntaps = ["h1"]\nrange_kpa = [0, 6.895]\noffset_pa = 100'
        assert first_sensor in preset().text
        (tmp_path / "my.toml").write_text(preset().text.replace(first_sensor, keys), "utf-8")
        return load_stand(tmp_path / "my.toml", wired=True)

    return load


def test_a_new_type_is_packed_attached_and_drawn(load_with_made_up_type):
    file = load_with_made_up_type('type = "xq7"\ntaps = ["h1"]')
    recorded = recorded_stand(file.stand)["sensors"][0]
    assert (recorded["type"], recorded["range_kpa"], recorded["offset_pa"]) == ("xq7", [0, 20_000_000], 300_000_000)
    assert any(b'"places":[[109,112,0,null]' in data for data in payload.config_files(file).values())

    stand = VirtualStand(file, flash=Flash())
    bus = stand.hardware.sensor_bus
    bus.hertz = 400_000
    bus.write(0x70, b"\x01")
    _, _, (percent,) = bus.read(0x6D, 1)
    assert percent * 200 == pytest.approx(stand.plant.sense("h1"), abs=600)
    assert ("sensor_hangs", "h1") in [(each.kind, each.target) for each in switches_for(file.stand, stand.faults)]
    assert "XQ-7 on h1, 0x6d" in repr(circuit(file.stand))


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ('type = "xq8"\ntaps = ["h1"]', 'key type: "xq8" is unknown. Did you mean "xq7"?'),
        ('type = "hall"\ntaps = ["h1"]', '"hall" is unknown. Use one of: abp2, '),
        ('type = "xq7"\ntaps = ["h1", "h2"]', "an xq7 has one port"),
        ('type = "xq7"\ntaps = ["h1"]\naddress = 0x28', "only at 0x58, 0x6d"),
        ('type = "xq7"\ntaps = ["h1"]\ninput = 0', 'key input: type "xq7" does not use this key'),
    ],
)
def test_a_new_type_is_checked(load_with_made_up_type, keys, told):
    with pytest.raises(BadInput, match=re.escape(told)):
        load_with_made_up_type(keys)


def test_doctor_names_an_unknown_type_that_it_finds_on_a_board():
    config = BoardConfig(recorded_stand(preset().stand), wiring(preset()), b"")
    config.stand["sensors"][0]["type"] = config.stand["flow_meter"]["type"] = "xq7"
    with pytest.raises(Failure, match='sensor type "xq7" is unknown'):
        next(check_sensors(config, {"held": [], "places": ["ok"]}, [[0], [0]]))
    with pytest.raises(Failure, match='sensor type "xq7" is unknown'):
        pulse_wait_ms(config)
