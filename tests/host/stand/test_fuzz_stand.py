"""Any stand file either gives a plan for the firmware or a one-line refusal that names it."""

import json

from hypothesis import given
from hypothesis import strategies as st

from hydrostand_host import paths
from hydrostand_host.errors import BadInput
from hydrostand_host.stand.load import load_stand
from hydrostand_host.stand.plan import recorded_stand, wiring
from tests.host.fuzzing import damaged, examples

PRESETS = st.sampled_from([path.read_bytes() for path in sorted(paths.PRESETS.glob("*.toml"))])
SCALARS = st.integers() | st.floats() | st.booleans() | st.text(max_size=8) | st.integers(-1, 130)
VALUES = (SCALARS | st.lists(SCALARS, max_size=3)).map(json.dumps) | st.sampled_from(
    ["nan", "inf", "{}", "{a = 1}", "[[]]", "[{}]", "1979-05-27", "0x" + "f" * 5000, '"adc"', '"pipe"']
)


def outcome(path, content):
    path.write_bytes(content)
    try:
        file = load_stand(path, wired=True)
    except BadInput as refusal:
        return str(refusal)
    json.dumps([recorded_stand(file.stand), wiring(file)], allow_nan=False)
    return f"{path} is good"


@examples(200)
@given(content=PRESETS.flatmap(damaged) | st.binary())
def test_damaged_bytes(tmp_path, content):
    told = outcome(tmp_path / "s.toml", content)
    assert "s.toml" in told
    assert "\n" not in told


@examples(300)
@given(content=PRESETS, data=st.data())
def test_any_value_under_any_key(tmp_path, content, data):
    lines = content.decode().splitlines()
    at = data.draw(st.sampled_from([at for at, line in enumerate(lines) if " = " in line]))
    lines[at] = f"{lines[at].partition(' = ')[0]} = {data.draw(VALUES)}"
    told = outcome(tmp_path / "s.toml", "\n".join(lines).encode())
    assert "s.toml" in told
    assert "\n" not in told
