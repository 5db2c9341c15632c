"""Each spelling of a table gives the clean file's results, or a message that names the cause."""

import re
from datetime import datetime

import pytest

from hydrostand_host.errors import BadInput
from tests.host.readings.calculating import CASES, clean_runs, clean_text, runs_of, workbook

CLEAN = clean_text("meters")
HEADER, *ROWS = CLEAN.splitlines()
RUSSIAN = "№ опыта;Объём W, л;t, с;Т, С;H5, см;Н6, см вод. ст.;h12, см;h11, см;induction, л/с;vane, м³\n" + "\n".join(
    ROWS
).replace(",", ";").replace(".", ",")
FORM = (CASES / "lab-form-ru.csv").read_text("cp1251")
CELLS = [HEADER.split(",")] + [[float(cell) for cell in row.split(",")] for row in ROWS]
SPELLINGS = {
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")},
    "russian": RUSSIAN,
    "cp1251": RUSSIAN.replace("³", "3").encode("cp1251"),
    "tabs": CLEAN.replace(",", "\t"),
    "old mac": CLEAN.replace("\n", "\r"),
    "upper": CLEAN.upper(),
    "lower": CLEAN.lower(),
    "square brackets": CLEAN.replace("(", "[").replace(")", "]"),
    "no brackets": CLEAN.replace("(", "").replace(")", ""),
    "title and footer": f"Lab 3, group 2\n\n{HEADER}\n,,,\n{ROWS[0]}\n\n{ROWS[1]}\nMean,25,68\nSigned: Ann\n",
    "notes": f'{HEADER},note,time\n{ROWS[0]},"leak, small\nat h5",10:15\n{ROWS[1]},,10:30',
    "reversed": "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines()),
    "no run column": re.sub(r"(?m)^\w+,", "", CLEAN),
    "units below": "\n".join(["run,W,t,T,h5,h6,h12,h11,induction,vane", ",L,s,°C,cm,cm,cm,cm,L/s,m3", *ROWS]),
    "units twice": "\n".join([HEADER, "-,L,s,-,cm,cm,cm,cm,-,-", *ROWS]),
    "run as a float": CLEAN.replace("\n1,", "\n1E+00,").replace("\n2,", "\n2.0,"),
    "unit in a cell": CLEAN.replace("58.5", "58.5 cm"),
    "other units": CLEAN.replace("(L),", "(mL),").replace("1,30,", "1,30 000,").replace("2,20,", "2,2e4,"),
    "xlsx": workbook([["Read me"]], [["Lab 3"], [], *CELLS]),
}


@pytest.mark.parametrize("content", SPELLINGS.values(), ids=SPELLINGS)
def test_same_results(saved, content):
    assert runs_of("meters", saved(content)) == clean_runs("meters")


def with_cell(value):
    return workbook([CELLS[0], [*CELLS[1][:4], value, *CELLS[1][5:]]])


FAULTS = [
    ("meters", CLEAN.replace("58.5", "5B.5"), 'cell F2: "5B.5" under "h6 (cm)" is not a number'),
    ("meters", CLEAN.replace("58.5", "585 mm"), "cell F2"),
    ("meters", CLEAN.replace("58.5", "58,5"), "has no heading"),
    ("meters", CLEAN.replace(".", ","), "row 2: it has more cells"),
    ("meters", CLEAN.replace("58.5", '"1,310"'), "Write 1310 or 1,3100"),
    ("meters", RUSSIAN.replace("58,5", "1.310"), "thousands or a fraction"),
    ("meters", CLEAN.replace("58.5", "1e99"), "too large"),
    ("meters", CLEAN.replace("58.5", "inf"), "not a number"),
    ("meters", CLEAN.replace("61.2", "1:01"), "clock time"),
    ("meters", CLEAN.replace("61.2", "0"), "cell C2: the time t"),
    ("meters", CLEAN.replace("h6 (cm)", "h6"), 'cell F1: "h6" has no unit'),
    ("meters", CLEAN.replace("h6 (cm)", "h6 (L)"), 'cannot be in "L"'),
    ("meters", CLEAN.replace("(L/s)", "(bbl/min)"), 'cannot be in "bbl/min"'),
    ("meters", CLEAN.replace("h6", "hb"), 'Did you mean "h6 (mm)"'),
    ("meters", CLEAN.replace("h6", "H5"), "same quantity"),
    ("meters", CLEAN.replace("W (L)", "note"), "the flow is missing"),
    ("meters", CLEAN.replace("\n2,", "\n,"), "cell A3: the run is empty"),
    ("meters", f'{HEADER},note\n{ROWS[0]},"open\n{ROWS[1]},\n', "quote is left open"),
    ("meters", f"{HEADER},Q (L/s)\n{ROWS[0]},5", "Q disagrees"),
    ("meters", "\n".join([HEADER, ",L,s,,mm", *ROWS]), 'cell E2: "mm" contradicts'),
    ("meters", "run,Q (L/s),h5 (cm),h6 (cm)\n1,0.5,92,58\n" + CLEAN, "row 3: a second table"),
    ("meters", CLEAN.replace("\n2,", "\n#REF!,"), "cannot name a run"),
    ("meters", CLEAN.replace("58.5", "5\0"), "NUL bytes"),
    ("meters", HEADER, "no readings"),
    ("meters", "", "no header"),
    ("meters", with_cell(datetime(2024, 5, 1)), "cell E2"),
    ("meters", with_cell("=90+2"), "no saved value"),
    ("meters", workbook(CELLS, CELLS), "both hold readings"),
    ("meters", workbook(CELLS)[:-30], "not a readable"),
    ("meters", b"\xd0\xcf\x11\xe0\0\0", "old .xls"),
    ("hammer", "Q (L/s),T (°C)\n1,20", 'Add "dp (kPa)"'),
    ("outlets", clean_text("outlets").replace("cone", "cones"), 'Did you mean "cone"'),
    ("outlets", clean_text("outlets").replace("cone", ""), "which outlet"),
    ("nine-fittings", FORM.replace(";Вентиль;0,47;0,445;;;\n", ""), "8 rows of h1 and h2"),
    ("nine-fittings", FORM.replace("Внезапное сужение", "Вентиль"), "stand's order"),
    ("nine-fittings", FORM.replace("0,445;;;", "0,445;0,03;300;"), "new flow"),
]


@pytest.mark.parametrize(("case", "content", "told"), FAULTS, ids=[fault[2] for fault in FAULTS])
def test_refused_with_the_cause(saved, case, content, told):
    with pytest.raises(BadInput, match=rf"r\.csv.*{re.escape(told)}"):
        runs_of(case, saved(content))


def test_unread_column_is_reported(saved):
    notes = []
    runs_of("meters", saved(f"{HEADER},h7 (cm)\n{ROWS[0]},3"), notes.append)
    assert ['K1: "h7 (cm)" was not read' in note for note in notes] == [True]


def test_lab_form_keeps_each_rows_own_readings_and_each_runs_flow(saved):
    second = "\n".join(FORM.splitlines()[3:]).replace("1;К", "2;К").replace("412", "206")
    runs = runs_of("nine-fittings", saved(FORM + second.replace(";0,47;0,445", ";0,50;0,445")))
    assert [run["Q"]["value"] for run in runs] == pytest.approx([0.03 / 412, 0.03 / 206])
    assert [element["dh"]["value"] for element in runs[1]["elements"][1:3]] == pytest.approx([0.01, 0.055])


def test_two_taps_of_an_ordinary_table_are_not_the_lab_form(saved):
    runs = runs_of("nine-fittings", saved("Q (L/min),T (°C),h1 (mm),h2 (mm)\n4,10,490,480\n5,10,490,470"))
    assert [run["elements"][0]["dh"]["value"] for run in runs] == pytest.approx([0.01, 0.02])
    assert "missing_reading" in runs[0]["elements"][1]["flags"]
