from pathlib import Path

import pytest

from hydrostand_host import paths
from hydrostand_host.commands.config_files import check, init
from hydrostand_host.errors import BadInput

UNWIRED = Path(__file__).parents[2] / "cases" / "hammer" / "stand.toml"


def test_check_says_what_a_file_is_fit_for(capsys):
    check("hammer")
    assert "with calc and with a board" in capsys.readouterr().out
    check(str(UNWIRED))
    assert "only with calc" in capsys.readouterr().out


def test_half_wired_file_is_refused(tmp_path):
    (tmp_path / "s.toml").write_bytes(UNWIRED.read_bytes() + b"\n[thermistor]\n")
    with pytest.raises(BadInput, match="fast sensor"):
        check(str(tmp_path / "s.toml"))


def test_init_copies_the_preset_and_never_overwrites(tmp_path):
    out = tmp_path / "new" / "s.toml"
    init("hammer", out)
    with pytest.raises(BadInput, match="already exists"):
        init("meters", out)
    assert out.read_bytes() == (paths.PRESETS / "hammer.toml").read_bytes()
