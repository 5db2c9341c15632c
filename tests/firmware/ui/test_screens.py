"""Every screen against its reference picture. `at_stand` fails on clipped text and missing words."""

import json
from pathlib import Path
from types import SimpleNamespace

import pytest
from PIL import Image

from hydrostand_host import paths, payload
from hydrostand_host.display_texts import display_texts, keys_and_texts
from hydrostand_host.sim.screen import as_read
from hydrostand_host.sim.virtual_stand import installed_flash
from tests.firmware.ui.tours import TOURS
from tests.pictures import assert_same_picture, assert_same_text, sheet
from tests.stands import at_stand, complaints, posed, variant, with_modules

SCREENS = Path(__file__).parent / "screens"
WITHOUT_KEYS = ("usb", "no_config", "unknown_part", "computing", "saving", "one_moment")


@pytest.mark.pictures
@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("tour", TOURS)
def test_screens_match_their_pictures(tour, language):
    file, script = TOURS[tour]
    seen = {}
    with posed(file.speaking(language)) as person:
        person.on_screen = lambda name, screen: seen.setdefault(name, screen)
        script(person)
    assert all(any(screen.keys) for name, screen in seen.items() if name not in WITHOUT_KEYS)
    assert_same_picture(sheet(seen.values()), SCREENS / f"{tour}-{language}.png")
    if language == "en":
        read = {name: " ".join([screen.text, *screen.keys]).strip() for name, screen in seen.items()}
        assert_same_text(json.dumps(read, ensure_ascii=False, indent=0) + "\n", SCREENS / f"{tour}.json")


@pytest.mark.parametrize("tour", ["hammer", "friction"])
@pytest.mark.stand
def test_an_edit_that_changes_no_screen_changes_no_picture(tour):
    """Here the loop is longer by 700 bytes, and looks at the clock once more in each pass."""
    (file, script), seen = TOURS[tour], {}
    source = (paths.FIRMWARE_PACKAGE / "system/app.py").read_text("utf-8")
    edited = source.replace("panel.send(now)", "panel.send(min(now, self.clock.now()))") + f"PADDING = {'x' * 700!r}"
    assert edited.count("clock.now()") == source.count("clock.now()") + 1
    flash = installed_flash(file)
    with_modules(SimpleNamespace(flash=flash), system__app=edited)
    with posed(file, flash) as person:
        person.on_screen = seen.setdefault
        script(person)
    with Image.open(SCREENS / f"{tour}-en.png") as kept:
        assert kept.convert("RGB").tobytes() == sheet(seen.values()).convert("RGB").tobytes()


def test_the_pictures_hold_every_text():
    shown = " ".join(text for path in SCREENS.glob("*.json") for text in json.loads(path.read_text("utf-8")).values())
    missing = [
        key
        for key, words in display_texts("en").items()
        if not key.startswith(("q_", "u_"))
        and not all(as_read(piece) in shown for piece in words.replace("%d", "|").replace("%s", "|").split("|"))
    ]
    assert missing == []


@pytest.mark.parametrize("language", ["en", "ru"])
def test_no_text_has_the_key_of_another(language):
    """The board would show the first, and the host's tools would expect the last."""
    lines = (paths.FIRMWARE_PACKAGE / "ui" / "texts" / f"{language}.txt").read_text("utf-8")
    keys = [key for key, _ in keys_and_texts(lines)]
    assert sorted(keys) == sorted(set(keys))


def test_clipped_text_and_missing_words_are_noticed():
    with at_stand() as person:
        stand, texts = person.stand, (paths.FIRMWARE_PACKAGE / "ui/texts/en.txt").read_text("utf-8")
        stand.board.power_off()
        texts = texts.replace("ok=OK", "ok=Accept").replace("earlier_runs=", "other=")
        stand.flash.put({payload.TEXTS: payload.texts_file([texts])})
        stand.switch_on()
        assert sorted(complaints(stand)) == ["#clipped Accept", "#untranslated earlier_runs"]
        stand.board.printed.clear()


def test_a_long_or_foreign_name_is_shortened_and_boxed():
    with at_stand(variant(name="水 A very long name of a stand")) as person:
        assert person.stand.screen.title == "□ A very long na… 1/4"
