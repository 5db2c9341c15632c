"""The commands in the docs run, their links lead somewhere, and their pictures are the product's."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from hydrostand_host.sim import procedures
from hydrostand_host.sim.serial_port import SerialPort
from hydrostand_host.stand.load import load_stand
from tests.pictures import assert_same_picture, sheet
from tests.stands import at_stand, enter_lab, measured, variant

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/**/*.md")])


def commands_of(page):
    """Those of `make` would run these tests again, or take minutes; CI itself runs them."""
    blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
    return [line for block in blocks for line in block.splitlines() if line.strip() and not line.startswith("make ")]


@pytest.mark.parametrize("page", [page for page in PAGES if commands_of(page)], ids=lambda page: page.name)
def test_the_commands_run(page, tmp_path):
    for name in ("docs", "tests", "boards"):
        (tmp_path / name).symlink_to(ROOT / name)
    shutil.copytree(ROOT / "tests/formats/1/pulled", tmp_path / "build/demo")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    with at_stand(load_stand("fittings", wired=True)) as person:
        if any("$PORT" in line for line in commands_of(page)):
            enter_lab(person, zero=False)
            measured(person)
            person.set_throttle(0)
        with SerialPort(person.stand, baud=None, speed=2) as port:
            done = subprocess.run(
                ["bash", "-ex", "-c", "\n".join(commands_of(page))],
                cwd=tmp_path,
                env=os.environ | {"PATH": path, "PORT": port.path},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                timeout=600,
            )
    assert done.returncode == 0, done.stdout[-1500:] + done.stderr[-1500:]


def test_every_make_target_in_the_docs_exists():
    targets = set(re.findall(r"^([a-z]+):.*##", (ROOT / "Makefile").read_text("utf-8"), re.M))
    named = {target for page in PAGES for target in re.findall(r"(?:^|`)make ([a-z]+)", page.read_text("utf-8"), re.M)}
    assert {"demo", "test"} <= named <= targets


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    broken = []
    for page in PAGES:
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text("utf-8")):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                broken.append(f"{page.name}: {link}")
    assert broken == []


@pytest.mark.pictures
def test_the_readmes_picture_of_the_display():
    seen = {}
    with at_stand(variant()) as person:
        person.on_screen = seen.setdefault
        procedures.calibrate(person, [0.6])
        enter_lab(person)
        procedures.measure_line(person, 0.6)
        person.press("right", "right", "right")
        screens = [seen["live_steady"], seen["measuring"], person.stand.screen]
    assert_same_picture(sheet(screens, scale=2), ROOT / "docs/images/display.png")
