"""handout.html holds the guide to each lab that the group did, with a drawing of the group's own stand."""

import re
from html import unescape

import pytest

from hydrostand_host import paths, results
from hydrostand_host.handout.contents import Handout
from hydrostand_host.handout.page import page_html
from hydrostand_host.handout.source import Log
from tests.host.handout.students import handed_out
from tests.host.report import labs

TITLES = {
    "fittings": ("Local losses", "Местные потери напора"),
    "friction": ("Pipe friction", "Потери напора на трение"),
    "meters": ("Flow meters", "Расходомеры"),
    "outlets": ("Orifices and nozzles", "Истечение через отверстия и насадки"),
    "hammer": ("Water hammer", "Гидравлический удар"),
}


def first_run(lab, **keys):
    return labs.lab(lab)["runs"][0] | keys


def page_of(*runs, language="en"):
    return page_html(Handout(1, Log.model_validate({"runs": runs})), language).replace("\N{NO-BREAK SPACE}", " ")


def titles_in(page):
    return re.findall(r"<article.*?<h1>(.*?)</h1>", page, re.S)


def labels_of_stands(page):
    drawings = re.findall(r"<svg((?:(?!</svg>).)*)</svg>\s*<figcaption>The stand and", page, re.S)
    return [[unescape(label) for label in re.findall(r">([^<]+)</text>", drawing)] for drawing in drawings]


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("lab", TITLES)
def test_the_page_has_its_guide_and_needs_no_other_file(lab, language):
    page = page_of(first_run(lab), language=language)
    assert titles_in(page) == [TITLES[lab][language == "ru"]]
    assert page.count("<svg") == 2
    assert not re.search(r"(src|href)=|The screens|Экраны", page)
    assert not re.search(r"\*\*|\]\(|\|---|>(English|Русский)</p>", page)
    answers = (paths.GUIDES / ("answers.md" if language == "en" else "answers.ru.md")).read_text("utf-8")
    answers, text = re.findall(r"^   (.+)", answers, re.M), unescape(re.sub("</?i>", "", page))
    assert answers
    assert [answer for answer in answers if answer in text] == []


def test_each_group_gets_the_guides_to_its_own_labs_once(tmp_path):
    done = [(1, "hammer"), (1, "meters"), (1, "hammer"), (2, "outlets")]
    runs = [first_run(lab, run=number, group=group, stand=lab) for number, (group, lab) in enumerate(done, 1)]
    results.save(results.document("Several", runs), tmp_path)
    handed_out(tmp_path)
    pages = [(tmp_path / f"group-{group}/handout.html").read_text("utf-8") for group in (1, 2)]
    assert list(map(titles_in, pages)) == [["Water hammer", "Flow meters"], ["Orifices and nozzles"]]


def test_a_line_with_a_pipe_and_fittings_gets_both_guides():
    run = first_run("friction")
    run["elements"].append(first_run("fittings")["elements"][0])
    assert titles_in(page_of(run)) == ["Pipe friction", "Local losses"]


def test_the_drawing_shows_the_groups_own_stand_and_no_size_that_the_runs_lack():
    run = first_run("fittings")
    run["elements"] = [run["elements"][0] | {"name": "<b>tee", "taps": ["in", "out"], "bores": [0.027]}]
    page = page_of(run)
    (labels,) = labels_of_stands(page)
    assert {"<b>tee", "in", "out", "d 27"} <= set(labels)
    assert [label for label in labels if "mitre" in label or label.endswith(" L")] == []
    assert "<b>" not in page


def test_two_stands_get_a_drawing_each_and_a_damaged_one_gets_none():
    runs = [first_run("fittings", run=number, stand=name) for number, name in enumerate("ABC", 1)]
    runs[2]["elements"][0]["shape"] = "unheard of"
    assert len(labels_of_stands(page_of(*runs))) == 2


def test_the_guide_uses_the_courses_letters():
    page = page_of(first_run("friction", course={"xi_symbol": "<K>", "lambda_symbol": "f"}))
    assert "f = 64/Re" in page
    assert "ΔH = &lt;K&gt;·v²/(2g)" in page
    assert not re.search("[ξλ]|<K>", page)
