"""A student's own results, made here with each slip from the manuals' formulas."""

from math import pi, sqrt

import openpyxl
import pytest

from hydrostand_host.commands.calc import calc
from hydrostand_host.commands.report import report
from tests.host.readings.calculating import CASES, PIPE, runs_of

PUBLISHED = ("1,5", "1,5", "3,7", "1,7", "0,52", "2,5", "0,22", "0,75", "1,4")
STEP = '[[element]]\nname = "step"\nkind = "fitting"\nshape = "expansion"\ntaps = ["a", "b"]\nbore_mm = [10, 20]\n'
V1, V2 = 1e-4 / (pi * 0.005**2), 1e-4 / (pi * 0.01**2)
DROP = -0.03
XI = (DROP * 19.62 + V1**2 - V2**2) / V1**2


@pytest.fixture
def published(saved):
    title, empty, header, *rows = (CASES / "lab-form-ru.csv").read_text("cp1251").splitlines()
    return saved("\n".join([title, empty, f"{header};ξ оп;ξ справ", *map("{};{};1".format, rows, PUBLISHED)]))


def verdicts(run, key):
    return {element["name"]: element["worked"][key]["verdict"] for element in run["elements"] if "worked" in element}


def test_the_published_table_has_the_confusers_sign_and_the_last_bend(published):
    (run,) = runs_of("nine-fittings", published)
    found = verdicts(run, "xi")
    assert len(found) == 9
    assert {name: said for name, said in found.items() if said != "right"} == {"confuser": "sign", "bend 2": "wrong"}
    assert run["elements"][6]["worked"] == {"xi": {"given": 0.22, "verdict": "sign"}}


def test_the_terminal_the_page_and_the_workbook_show_them(published, tmp_path, capsys):
    calc(published, str(CASES / "nine-fittings" / "stand.toml"), out=tmp_path / "out")
    report(tmp_path / "out")
    book = openpyxl.load_workbook(tmp_path / "out" / "report.xlsx")
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    for text in (capsys.readouterr().out, page, str(list(book["Own results"].values))):
        assert ("7 of 9 agree" in text, "the sign was dropped" in text, "-0.224" in text) == (True, True, True)
    assert ("r.csv: cell I3" in page, str(published) in page) == (True, False)


@pytest.mark.parametrize(
    ("heading", "written", "key", "verdict"),
    [
        ("ξ", f"{XI * 1.019:.4f}", "xi", "right"),
        ("ξ", f"{XI * 1.021:.4f}", "xi", "wrong"),
        ("K", f"{XI:.1f}", "xi", "right"),
        ("ζ", f"{-XI:.3f}", "xi", "sign"),
        ("xi", f"{DROP * 19.62 / V1**2:.3f}", "xi", "no_velocity_head"),
        ("ξ", f"{XI * V1**2 / V2**2:.2f}", "xi", "other_bore"),
        ("ξ", f"{XI * 1000:.0f}", "xi", "unit"),
        ("ΔH (mm)", "-30", "dH", "no_velocity_head"),
        ("V (cm/s)", f"{100 * V1:.0f}", "v", "right"),
        ("v (m/s)", f"{V2:.3f}", "v", "other_bore"),
        ("v2 (m/s)", f"{V1:.3f}", "v2", "other_bore"),
        ("v (m/s)", f"{V1 * 60:.1f}", "v", "unit"),
        ("v2 (m/s)", f"{V2 / 4:.4f}", "v2", "wrong"),  # Q/(πd²), which is no slip of units
        ("Re", f"{V1 * 0.01 / 1.0034e-6:.0f}", "Re", "right"),
        ("Re", f'"{V1 * 0.01 / 1.0034e-6:,.0f}"', "Re", "right"),
        ("Re", f"{V2 * 0.02 / 1.0034e-6:.0f}", "Re", "other_bore"),
    ],
)
def test_slips_on_a_fitting(lab, heading, written, key, verdict):
    (run,), _ = lab(f"Q (L/s),T (°C),a (mm),b (mm),{heading}\n0.1,20,400,430,{written}", stand=STEP)
    assert verdicts(run, key) == {"step": verdict}


def test_each_kind_takes_its_own_coefficient(lab):
    stand = PIPE + STEP.replace("step", "venturi").replace("fitting", "meter").replace("expansion", "venturi")
    factor, bare = 0.3 * 19.62 * 0.01 / V1**2, V1 / sqrt(19.62 * 0.09)
    table = f"Q (L/s),h1-h2 (mm),a-b (mm),f,μ\n0.1,300,90,{factor:.4f},{bare:.3f}"
    (run,), _ = lab(table, stand=stand.replace("[10, 20]", "[20, 10]"))
    found = [{key: each["verdict"] for key, each in element["worked"].items()} for element in run["elements"]]
    assert found == [{"lambda": "right"}, {"Cd": "no_velocity_head"}]


def test_a_wide_table_names_each_fitting(saved):
    header, row = (CASES / "nine-fittings" / "readings.csv").read_text("utf-8").splitlines()
    notes = []
    (run,) = runs_of("nine-fittings", saved(f"{header},ξ valve,ξ7,ξ\n{row},3.7,0.22,1.5"), notes.append)
    assert verdicts(run, "xi") == {"valve": "right", "confuser": "sign"}
    assert ["several elements have one" in note for note in notes] == [True]


@pytest.mark.parametrize(("share", "verdict"), [(1, "right"), (1 / 4, "fanning"), (1 / 2, "wrong")])
def test_a_quarter_of_darcys_factor_is_fannings(lab, share, verdict):
    darcy = 0.3 * 19.62 * 0.01 / V1**2
    (run,), _ = lab(f"Q (L/s),h1-h2 (mm),λ\n0.1,300,{darcy * share:.5f}", stand=PIPE)
    assert list(verdicts(run, "lambda").values()) == [verdict]


@pytest.mark.parametrize(
    ("heading", "written", "key", "verdict"),
    [
        ("ξ", f"{XI * V1**2 / V2**2:.2f}", "xi", "right"),
        ("ξ", f"{XI:.3f}", "xi", "other_bore"),
        ("ξ", f"{DROP * 19.62 / V2**2:.2f}", "xi", "no_velocity_head"),
        ("Re", f"{V2 * 0.02 / 1.0034e-6:.0f}", "Re", "right"),
        ("Re", f"{V1 * 0.01 / 1.0034e-6:.0f}", "Re", "other_bore"),
    ],
)
def test_verdicts_follow_the_courses_velocity(lab, heading, written, key, verdict):
    stand = f'{STEP}[teaching]\nvelocity = "downstream"\n'
    (run,), _ = lab(f"Q (L/s),T (°C),a (mm),b (mm),{heading}\n0.1,20,400,430,{written}", stand=stand)
    assert verdicts(run, key) == {"step": verdict}


@pytest.mark.parametrize(("written", "verdict"), [(XI * V1**2 / V2**2, "right"), (XI, "other_bore")])
def test_the_courses_velocity_holds_with_no_temperature(lab, written, verdict):
    stand = f'{STEP}[teaching]\nvelocity = "downstream"\n'
    (run,), _ = lab(f"Q (L/s),a (mm),b (mm),ξ\n0.1,400,430,{written:.3f}", stand=stand)
    assert verdicts(run, "xi") == {"step": verdict}
