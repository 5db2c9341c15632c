"""The commands in the docs run, their links lead somewhere, and their pictures are the product's."""

import json
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from hydrostand_host import results
from hydrostand_host.sim import procedures
from tests.host.link.stands import flash_with, hydrostand, plugged_in
from tests.host.sim.demos import default_demo
from tests.pictures import assert_same_picture, sheet
from tests.stands import calibrated_flash, enter_lab, log_of, posed, variant

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/**/*.md")])


def commands_of(page):
    """The page's shell commands, except `make`. Those take minutes or run these tests again, and CI runs them."""
    blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
    return [line for block in blocks for line in block.splitlines() if line.strip() and not line.startswith("make ")]


@pytest.mark.parametrize("page", [page for page in PAGES if commands_of(page)], ids=lambda page: page.name)
def test_the_commands_run(page, tmp_path, monkeypatch, request):
    if any(line.startswith("hydrostand demo") for line in commands_of(page)):
        default_demo(tmp_path / "demo")  # Other tests share it, so it is made before the charts are turned off.
    request.getfixturevalue("_without_charts")
    for name in ("docs", "tests", "boards"):
        (tmp_path / name).symlink_to(ROOT / name)
    monkeypatch.chdir(tmp_path)
    kept = json.loads((ROOT / "tests/formats/1/pulled/results.json").read_text("utf-8"))
    results.save(kept | {"runs": kept["runs"][:3]}, Path("build/demo"))  # as `make demo` leaves it
    with plugged_in(flash_with(log_of(1))) as port:
        for line in commands_of(page):
            program, *arguments = shlex.split(line.replace("$PORT", port.path), comments=True)
            if program == "hydrostand" and arguments[:-1] == ["demo", "--out"]:
                assert default_demo(Path(arguments[-1])).status == 0
            elif program == "hydrostand":
                said = hydrostand(*arguments)
                assert said.status == 0, (line, said)
            else:
                subprocess.run([program, *arguments], check=True)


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
    with posed(variant(), calibrated_flash(0.6, rig="posed")) as person:
        person.on_screen = seen.setdefault
        enter_lab(person)
        procedures.measure_line(person, 0.6)
        person.press("right", "right", "right")
        screens = [seen["live_steady"], seen["measuring"], person.stand.screen]
    assert_same_picture(sheet(screens, scale=2), ROOT / "docs/images/display.png")
