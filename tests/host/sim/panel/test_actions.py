import dataclasses
import json
from pathlib import Path

import pytest

from hydrostand_host.display_texts import display_texts
from hydrostand_host.sim import panel as package
from hydrostand_host.sim.faults import Faults
from hydrostand_host.stand.load import preset_names
from tests.host.sim.panel.stands import three_circuits
from tests.stands import variant


def do(client, action, **arguments):
    response = client.post(f"/api/do/{action}", json=arguments)
    assert response.status_code == 204, response.json


def state(client):
    return client.get("/api/state").json


def texts(language):
    return json.loads((Path(package.__file__).parent / "static" / "texts" / f"{language}.json").read_text("utf-8"))


def watch_contact(stand, button):
    """Gives a list that gains the time of each move of the button, in ms."""
    moves, hardware_button = [], stand.hardware.button

    def note(role, down, at):
        if role == f"button_{button}":
            moves.append((down, at // 1000))
        hardware_button(role, down, at)

    stand.hardware.button = note
    return moves


def test_instant_clicks_become_whole_presses(panel):
    client, port = panel()
    moves = watch_contact(port.stand, "ok")
    for move in ("down", "up", "down", "up"):
        do(client, "button", name="ok", move=move)
    port.stand.run(2)
    assert moves == [(True, 0), (False, 60), (True, 120), (False, 180)]


def test_a_burst_of_presses_keeps_its_order(panel):
    client, port = panel()
    moves = watch_contact(port.stand, "ok")
    for name in ("up", "up", "ok"):
        do(client, "button", name=name, move="down")
        do(client, "button", name=name, move="up")
    assert moves == [(True, 180), (False, 240)]


def test_a_button_whose_page_is_gone_comes_up_short_of_a_long_press(panel):
    client, port = panel()
    moves = watch_contact(port.stand, "back")
    do(client, "button", name="back", move="down")
    port.stand.run(2)
    do(client, "button", name="back", move="keep")
    do(client, "button", name="back", move="up")
    assert moves == [(True, 0), (False, 600)]


def test_a_held_button_stays_down_and_time_runs_true_meanwhile(panel):
    client, port = panel()
    moves = watch_contact(port.stand, "back")
    do(client, "speed", times=10)
    assert port.speed == 10
    do(client, "button", name="back", move="down")
    for _ in range(5):
        port.stand.run(0.4)
        do(client, "button", name="back", move="keep")
    assert (port.speed, state(client)["speed"]) == (1, 10)
    do(client, "button", name="back", move="up")
    assert (moves, port.speed) == ([(True, 0), (False, 2000)], 10)


def click(client, name, *times_ms):
    for at_ms in times_ms:
        do(client, "button", name=name, move="down", clicked_ms=at_ms)
        do(client, "button", name=name, move="up")


def test_a_double_click_is_one_press_but_quick_steps_all_count(panel):
    client, port = panel()
    stand = port.stand
    stand.switch_on()
    click(client, "down", 0, 100)
    stand.run(1)
    assert stand.screen.shows("3/4")
    click(client, "up", 200, 300)
    stand.run(1)
    click(client, "ok", 1000, 1150)
    stand.run(3)
    assert stand.screen.shows(display_texts("en")["shut_flow"])
    click(client, "ok", 1500)
    stand.run(1)
    assert not stand.screen.shows(display_texts("en")["shut_flow"])


def test_the_language_stays_for_a_new_page_and_the_cursor_ends_on_the_lab(panel):
    client, port = panel()
    port.stand.switch_on()
    for code, lab in (("ru", "Местные потери"), ("ru", "Местные потери"), ("en", "Local losses")):
        do(client, "language", code=code)
        port.stand.run(3)
        assert client.get("/api/stand").json["language"] == code
        assert port.stand.screen.shows(f"▶{lab}")


def test_the_drawing_is_the_one_in_the_guide(panel):
    client, _ = panel()
    guide = Path(__file__).parents[4] / "docs/students/images/fittings-stand.ru.svg"
    assert client.get("/api/drawing/ru").text == guide.read_text("utf-8")
    assert client.get("/api/drawing/fr").status_code == 404


def test_power(panel):
    client, port = panel()
    for _ in range(2):
        do(client, "power", on=True)
    port.stand.run(1)
    assert port.stand.screen.shows("Nine fittings")
    assert len(port.stand.board.resets) == 1
    do(client, "power", on=False)
    assert (state(client)["power"], set(state(client)["screen"])) == (False, {"0"})


def test_the_measuring_tank_and_the_dials_follow_the_flow(panel):
    client, port = panel("meters")
    plant = port.stand.plant
    do(client, "rig", name="quiet")
    do(client, "throttle", share=0.6)
    port.stand.run(6)
    do(client, "measuring_tank", filling=True)
    before = state(client)["measuring_tank"]["litres"]
    port.stand.run(10)
    assert before < 0
    assert state(client)["measuring_tank"]["litres"] - before == pytest.approx(10_000 * plant.flow, rel=0.005)
    port.stand.run(60)
    indicator, counter = state(client)["line"]["dials"]
    assert state(client)["measuring_tank"]["litres"] == pytest.approx(22)
    assert indicator["litres_a_second"] == pytest.approx(1000 * plant.truth()["induction"]["Q_meter"])
    assert counter["between_marks"] == pytest.approx(20 * plant.shown_share("vane"))
    do(client, "measuring_tank", filling=False)
    assert state(client)["measuring_tank"] == {"filling": False, "litres": before}


def test_the_still_level_spans_enough_to_match_gains(panel):
    client, _ = panel()
    high = state(client)["line"]["heads_mm"]
    do(client, "level", share=0.25)
    assert all(high[tap] - low > 200 for tap, low in state(client)["line"]["heads_mm"].items())


def test_the_turret_and_the_drain(panel):
    client, port = panel("outlets")
    do(client, "throttle", share=0.8)
    port.stand.run(5)
    far = state(client)["outlets"]["reach_mm"]
    do(client, "outlet", name="diverging")
    assert 0 < state(client)["outlets"]["reach_mm"] < 0.6 * far
    do(client, "drain")
    port.stand.run(1)
    outlets = state(client)["outlets"]
    assert (outlets["level_mm"], outlets["reach_mm"]) == (pytest.approx(170, abs=0.5), 0)


def test_turning_the_water_to_another_circuit(panel, tmp_path):
    client, port = panel(three_circuits(tmp_path))
    do(client, "throttle", share=0.5)
    assert client.post("/api/do/slam", json={}).status_code == 409
    do(client, "circuit", name="hammer")
    assert (state(client)["circuit"], state(client)["throttle"]) == ("hammer", 0)
    do(client, "throttle", share=0.5)
    port.stand.run(5)
    do(client, "slam")
    assert state(client)["hammer"]["last_rise_kpa"] > 100


def test_every_fault_has_a_named_switch_that_turns_on_and_off(panel):
    touched = set()
    parts = {"clock": {"type": "ds3231"}, "display": {"chip": "ssd1309"}, "pins": {"display_reset": 4, "one_wire": 14}}
    for preset in (*preset_names(), variant("hammer", thermistor=lambda _: {"type": "ds18b20"}, **parts)):
        client, port = panel(preset)
        for place, switch in enumerate(client.get("/api/stand").json["faults"]):
            assert f"fault_{switch['kind']}" in texts("en")
            do(client, "fault", **switch, on=True)
            assert [at for at, on in enumerate(state(client)["faults"]) if on] == [place]
            touched |= {name for name, value in vars(port.stand.faults).items() if value}
            do(client, "mend")
            assert port.stand.faults == Faults()
    assert touched == {field.name for field in dataclasses.fields(Faults)} - {"scheduled"}  # That one is the rig's.


def test_faults_that_do_not_apply_are_not_offered(panel):
    client, _ = panel("outlets")
    kinds = {switch["kind"] for switch in client.get("/api/stand").json["faults"]}
    assert not kinds & {"slow_closure", "meter_dead", "chatter", "multiplexer_dead", "branch_shorted"}


def test_jamming_the_bus(panel):
    client, port = panel()
    do(client, "jam")
    assert port.stand.hardware.sensor_bus.is_held()


def test_both_languages_have_the_same_texts():
    def shape(language):
        return {key: len(text) if isinstance(text, list) else text.count("%s") for key, text in texts(language).items()}

    assert shape("en") == shape("ru")


def test_a_fault_in_a_tube_shows_in_the_piezometer_that_the_student_keys_in(panel):
    client, port = panel("keyed")
    do(client, "throttle", share=0.6)
    port.stand.run(20)
    before = state(client)["line"]["heads_mm"]
    do(client, "fault", kind="bubble", target="h2", on=True)
    do(client, "fault", kind="swapped", target="h3-h4", on=True)
    port.stand.run(0.2)
    expected = before | {"h2": before["h2"] + 8, "h3": before["h4"], "h4": before["h3"]}
    assert state(client)["line"]["heads_mm"] == pytest.approx(expected, abs=0.1)
