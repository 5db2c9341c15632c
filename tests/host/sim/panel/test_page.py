"""The page in headless Chromium, against a running stand."""

import re
from itertools import combinations

import pytest

from hydrostand_host.sim.rig import Rig
from hydrostand_host.stand.load import preset_names
from tests.firmware.builds.stands import MOVABLE, keyed, short_circuits
from tests.host.sim.panel.stands import MARKUP, three_circuits
from tests.host.sim.panel.visitor import eventually
from tests.stands import variant

expect = pytest.importorskip("playwright.sync_api").expect


def overlapping(page, selector):
    boxes = page.eval_on_selector_all(selector, "found => found.map(each => each.getBoundingClientRect().toJSON())")
    return [
        (one, other)
        for one, other in combinations(boxes, 2)
        if min(one["right"], other["right"]) > max(one["left"], other["left"])
        and abs(one["top"] - other["top"]) < one["height"] / 2
    ]


@pytest.mark.parametrize("preset", preset_names())
def test_each_preset_shows_the_oled_takes_presses_and_draws_its_water(visit, preset):
    visitor = visit(preset, viewport={"width": 380, "height": 740})
    page, design = visitor.page, visitor.stand.file.stand
    assert visitor.sees("1/")
    assert eventually(visitor.canvas_is_the_oled)
    visitor.press("down")
    assert visitor.sees("2/")
    assert eventually(visitor.canvas_is_the_oled)

    expect(page.locator(".simulated")).to_contain_text("Simulated")
    thermometer = float(page.locator("#dials dd").first.text_content().removesuffix(" °C"))
    assert thermometer == pytest.approx(visitor.stand.plant.celsius, abs=0.06)
    expect(page.locator("#drawing")).to_contain_text(design.element[0].name)
    expect(page.locator("#overview [data-element]")).to_have_count(len(design.element))
    assert page.is_visible("#calibration-hint") == (preset != "keyed")  # Keyed heads have no sensor to calibrate.
    still = page.inner_html("#drawing")
    page.fill("#throttle", "60")
    assert eventually(lambda: visitor.stand.plant.throttle == 0.6 and page.inner_html("#drawing") != still)
    assert "NaN" not in page.inner_html("main")
    assert page.evaluate("document.documentElement.scrollWidth") <= 380


def test_keyboard_touch_a_long_press_and_leaving_the_window(visit):
    visitor = visit(has_touch=True)
    page = visitor.page
    page.keyboard.press("3")
    assert visitor.sees("2/4")
    visitor.button("down").tap()
    assert visitor.sees("3/4")
    visitor.button("up").focus()
    page.keyboard.press("Space")
    assert visitor.sees("2/4")

    # Only a held button repeats, and so steps through more than one entry. A stalled page is let try again.
    def hold_until_it_repeats():
        page.keyboard.down("3")
        seen = set()
        eventually(lambda: seen.add(visitor.screen.title[-3:]) or len(seen) > 2, 3)
        page.keyboard.up("3")
        return len(seen) > 2

    assert eventually(hold_until_it_repeats)

    page.keyboard.down("4")
    expect(page.locator("#buttons .down")).to_have_count(1)
    with page.expect_request(lambda request: '"up"' in (request.post_data or "")):
        page.evaluate("dispatchEvent(new Event('blur'))")
    expect(page.locator("#buttons .down")).to_have_count(0)
    assert eventually(lambda: not visitor.is_down("ok"))


def test_a_hammer_run_from_start_to_end(visit):
    visitor = visit("hammer")
    page = visitor.page
    page.fill("#speed", "10")
    page.fill("#throttle", "50")
    visitor.press("ok")
    assert visitor.sees("live_steady")
    visitor.press("start")
    assert visitor.sees("hammer_ready")
    page.fill("#speed", "1")
    visitor.press("arm")
    assert visitor.sees("armed")
    armed_at = visitor.stand.seconds
    assert eventually(lambda: visitor.stand.seconds > armed_at + 0.5)  # for the part before the trigger
    page.click("#slam")
    page.fill("#speed", "10")
    assert visitor.sees("run_saved")
    expect(page.locator("#throttle")).to_have_value("0")


def test_switches_for_faults_and_power(visit):
    visitor = visit("meters", viewport={"width": 380, "height": 1800})
    page = visitor.page
    page.click("#faults summary")
    page.get_by_role("group", name="Sensor unplugged").get_by_label("h6").check()
    assert eventually(lambda: "h6" in visitor.stand.faults.dead_sensors)
    page.click("#mend")
    expect(page.locator("#switches :checked")).to_have_count(0)
    page.uncheck("#power")
    assert eventually(lambda: not any(visitor.screen.columns))
    page.check("#power")
    assert visitor.sees("calibration")

    # On a phone held sideways, a student who times a fill needs the buttons and the whole tank in view together.
    for width, height in ((568, 320), (844, 390)):
        page.set_viewport_size({"width": width, "height": height})
        page.eval_on_selector("#measuring", "card => card.scrollIntoView({ block: 'center' })")
        controller, tank = (page.locator(part).bounding_box() for part in ("#controller", "#measuring"))
        assert controller["x"] + controller["width"] <= tank["x"]
        assert all(0 <= box["y"] <= height - box["height"] for box in (controller, tank))
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_russian_stand_of_three_circuits_with_markup_in_its_names(visit, tmp_path):
    page = visit(three_circuits(tmp_path)).page
    expect(page.locator("h1")).to_have_text(MARKUP)
    expect(page.locator("#drawing")).to_contain_text("<b>bend</b>")
    expect(page.locator("#drawing-title")).to_have_text("Трубопровод и пьезометры")
    page.select_option("#circuit", "outlets")
    expect(page.locator("#drawing")).to_contain_text(MARKUP)
    expect(page.locator("#overview .chosen")).to_have_attribute("data-element", MARKUP)
    expect(page.locator("#drain")).to_be_visible()
    expect(page.locator("#slam")).to_be_hidden()
    page.click("#language")
    expect(page.locator("#drawing-title")).to_have_text("The tank and its outlets")
    expect(page.locator("#drain")).to_have_text("Drain to the zero mark")
    assert page.locator("img, b").count() == 0


def test_the_language_switch_changes_the_names_and_the_display(visit):
    visitor = visit()
    visitor.button("ok").dblclick()
    assert visitor.sees("shut_flow")
    assert not eventually(lambda: not visitor.screen.shows(visitor.words["shut_flow"]), 1)
    visitor.page.click("#language")
    expect(visitor.page.locator("#name")).to_have_text("9 сопротивлений")
    expect(visitor.page.locator("#drawing")).to_contain_text("вентиль")
    expect(visitor.page.locator("#overview")).to_contain_text("мерный бак")
    assert visitor.sees("9 сопротивлений")
    visitor.page.reload()
    expect(visitor.page.locator("#name")).to_have_text("9 сопротивлений")
    visitor.page.click("#language")
    assert visitor.sees("Nine fittings")


def test_the_circuit_the_valve_and_the_movable_sensor_follow_their_controls(visit):
    visitor = visit(short_circuits(sensor=[MOVABLE, keyed("v1", "v2", unit="kPa", range_kpa=[0, 30])]))
    page, plant = visitor.page, visitor.stand.plant
    page.select_option("#settings select", "1/2")
    page.select_option("#hose", "g2")
    assert eventually(lambda: (plant.line.settings, plant.hose.taps) == ({"gate valve": 2}, ["g2"]))
    expect(page.locator("#overview .chosen")).to_have_attribute("data-tap", "g2")
    page.click("#overview [data-tap=g1]")
    expect(page.locator("#hose")).to_have_value("g1")
    expect(page.locator("#drawing")).not_to_contain_text("globe valve")
    page.select_option("#open-circuit", "light blue")
    expect(page.locator("#drawing")).to_contain_text("globe valve")
    expect(page.locator("#overview .unused").first).to_have_attribute("data-branch", "dark blue")
    expect(page.locator("#settings select")).to_be_hidden()
    expect(page.locator("#dials")).to_contain_text("v1-v2")


def test_a_pumps_high_heads_can_be_read_and_its_switch_locks_the_throttle(visit):
    wide = variant(sensor=lambda sensors: [sensor | {"range_kpa": [0, 160]} for sensor in sensors])
    page = visit(wide, Rig(supply="pump")).page
    expect(page.locator("#drawing .reading").first).to_have_text(re.compile(r"\d{4}"))
    assert not overlapping(page, "#drawing .reading")
    page.uncheck("#pump")
    expect(page.locator("#throttle")).to_be_disabled()
    page.check("#pump")
    expect(page.locator("#throttle")).to_be_enabled()
