"""The guides' drawings of the flow are the ones that their script makes."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.docs.flows import DRAWINGS
from tests.pictures import assert_same_text

IMAGES = Path(__file__).parents[2] / "docs/students/images"


@pytest.mark.pictures
@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("lab", DRAWINGS)
def test_a_flow_drawing_is_up_to_date_and_in_one_language(lab, language):
    svg = DRAWINGS[lab](language)
    assert_same_text(svg, IMAGES / f"{lab}-flow.{language}.svg")
    words = " ".join(ElementTree.fromstring(svg).itertext())
    assert not re.search("[а-я]" if language == "en" else "[a-z]{3}", words)
