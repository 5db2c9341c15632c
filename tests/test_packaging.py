"""A wheel built from the clone holds all that `demo` and `install` need."""

import os
import site
import subprocess
import sys
import zipfile
from pathlib import Path

from hydrostand import VERSION
from hydrostand_host.sim.flash import Flash
from hydrostand_host.sim.serial_port import SerialPort
from tests.stands import at_stand

ROOT = Path(__file__).parents[1]


def test_the_wheel_runs_demo_and_install_from_another_folder(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        assert any(name.endswith("LICENSE") for name in wheel.namelist())

    def python(*arguments):
        # -S keeps the editable install's path file, and so the clone, out of reach.
        path = os.pathsep.join([str(tmp_path / "site"), *site.getsitepackages()])
        command = [sys.executable, "-S", *arguments]
        done = subprocess.run(
            command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": path}, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    assert str(tmp_path) in python(
        "-c", "from hydrostand_host import paths; print(paths.BOARDS, paths.FIRMWARE_PACKAGE)"
    )
    assert python("-m", "hydrostand_host", "--version") == f"hydrostand {VERSION}\n"
    python("-m", "hydrostand_host", "demo", "--stand", "hammer", "--out", "x")
    assert (tmp_path / "x" / "report.html").exists()
    assert (tmp_path / "site/hydrostand_host/sim/panel/static/texts/ru.json").exists()
    with at_stand(flash=Flash()) as person:
        with SerialPort(person.stand, baud=None, speed=10) as port:
            python("-m", "hydrostand_host", "install", "--port", port.path)
        person.wait_for("lab_fitting", 5)
