import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from hydrostand_host.drawing import stand_svg
from hydrostand_host.stand.load import load_stand, preset_names
from tests.host.sim.panel.stands import MARKUP, three_circuits
from tests.large_stands import longest_line, most_of_every_kind
from tests.pictures import assert_same_text

IMAGES = Path(__file__).parents[2] / "docs" / "students" / "images"


def drawn(stand_file, language="en"):
    return ElementTree.fromstring(stand_svg(stand_file.stand, language))


def named(drawing, what):
    return [group.get(f"data-{what}") for group in drawing.iterfind(f".//*[@data-{what}]")]


@pytest.mark.pictures
@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("preset", ["fittings", "friction", "outlets", "meters", "hammer"])
def test_the_guides_drawings_are_current(preset, language):
    assert_same_text(stand_svg(load_stand(preset).stand, language), IMAGES / f"{preset}-stand.{language}.svg")


def test_every_element_and_tap_is_drawn_on_the_sheet():
    for stand_file in (*map(load_stand, preset_names()), longest_line(), most_of_every_kind()):
        drawing, elements = drawn(stand_file, "ru"), stand_file.stand.element
        assert sorted(named(drawing, "element")) == sorted(element.name for element in elements)
        groups = [getattr(element, key, None) or () for element in elements for key in ("taps", "control_taps")]
        assert set(named(drawing, "tap")) == {tap for group in groups for tap in group}
        _, _, width, height = map(float, drawing.get("viewBox").split())
        for text in drawing.iterfind(".//{*}text"):
            assert 0 < float(text.get("x")) < width
            assert 10 < float(text.get("y")) < height


def test_each_circuit_holds_its_own_elements_in_the_order_of_the_flow():
    stand_file = load_stand("two-circuits")
    rows = drawn(stand_file).iterfind(".//*[@data-branch]")
    found = [(row.get("data-branch"), name) for row in rows for name in named(row, "element")]
    assert found == [(element.circuit, element.name) for element in stand_file.stand.element]


@pytest.mark.parametrize("preset", preset_names())
def test_the_footnote_mentions_lengths_only_if_one_is_shown(preset):
    *labels, footnote = (text.text for text in drawn(load_stand(preset)).iterfind(".//{*}text"))
    assert ("lengths L" in footnote) == any(re.search(r"\bL \d", label) for label in labels)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_control_section_is_as_long_as_its_valve(language):
    taps = drawn(load_stand("friction"), language).iterfind(".//*[@data-tap]")
    x = {tap.get("data-tap"): float(tap.find("{*}circle").get("cx")) for tap in taps}
    assert x["c2"] - x["c1"] == pytest.approx(x["v2"] - x["v1"], abs=0.2)


def test_names_are_never_markup(tmp_path):
    drawing = drawn(three_circuits(tmp_path), "ru")
    assert drawing.find("{*}title").text == MARKUP
    assert {MARKUP, "<b>bend</b>"} < set(named(drawing, "element"))
    assert "<b>bend</b>" in drawing.itertext()


def test_it_needs_no_virtual_stand():
    code = "import sys, hydrostand_host.drawing; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"hydrostand_host.sim", "littlefs", "fluids", "iapws"} & set(loaded)
