"""Every screen against its reference picture. `at_stand` fails on clipped text and missing words."""

import json
from pathlib import Path

import pytest

from hydrostand_host.display_texts import display_texts
from hydrostand_host.sim.screen import as_read
from hydrostand_host.sim.water.plant import Noise
from tests.firmware.ui.tours import TOURS
from tests.pictures import assert_same_picture, assert_same_text, sheet
from tests.stands import at_stand, complaints, variant

SCREENS = Path(__file__).parent / "screens"


@pytest.mark.pictures
@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("tour", TOURS)
def test_screens_match_their_pictures(tour, language):
    file, script = TOURS[tour]
    seen = {}
    with at_stand(file.speaking(language), noise=Noise(3, 1)) as person:
        person.on_screen = lambda name, screen: seen.setdefault(name, screen)
        script(person)
    assert all(
        any(screen.keys) for name, screen in seen.items() if name not in ("usb", "no_config", "computing", "saving")
    )
    assert_same_picture(sheet(seen.values()), SCREENS / f"{tour}-{language}.png")
    if language == "en":
        read = {name: " ".join([screen.text, *screen.keys]).strip() for name, screen in seen.items()}
        assert_same_text(json.dumps(read, ensure_ascii=False, indent=0) + "\n", SCREENS / f"{tour}.json")


def test_the_pictures_hold_every_text():
    shown = " ".join(text for path in SCREENS.glob("*.json") for text in json.loads(path.read_text("utf-8")).values())
    missing = [
        key
        for key, words in display_texts("en").items()
        if not key.startswith(("q_", "u_"))
        and not all(as_read(piece) in shown for piece in words.replace("%d", "|").replace("%s", "|").split("|"))
    ]
    assert missing == []


def test_clipped_text_and_missing_words_are_noticed():
    with at_stand() as person:
        stand, path = person.stand, "/hydrostand/ui/texts/en.txt"
        stand.board.power_off()
        texts = stand.flash.files(path)[path]
        stand.flash.put({path: texts.replace(b"ok=OK", b"ok=Accept").replace(b"earlier_runs=", b"other=")})
        stand.switch_on()
        assert sorted(complaints(stand)) == ["#clipped Accept", "#untranslated earlier_runs"]
        stand.board.printed.clear()


def test_a_long_or_foreign_name_is_shortened_and_boxed():
    with at_stand(variant(name="水 A very long name of a stand")) as person:
        assert person.stand.screen.title == "□ A very long na… 1/4"
