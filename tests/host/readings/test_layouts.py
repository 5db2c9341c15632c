"""Other forms of the kinds of file in tests/saved. Each table holds the same two runs."""

import re
import shutil
import subprocess
from math import pi

import pytest
from iapws import IAPWS95

from hydrostand_host.errors import BadInput
from tests.host.readings.calculating import PIPE, workbook

RHO = IAPWS95(T=293.15, P=0.101325).rho
ROWS = "\n0.1,20,300\n0.2,20,1000"
TWO_HEADS = "\n1,0.1,20,400,100\n2,0.2,20,1100,100"
NAMED = "run,Q (L/s),T (°C),Δh (mm)\n"
MERCURY = "manometer_kg_m3 = 13546\n"
HG_300, HG_1000 = (drop / (13546 / RHO - 1) for drop in (300, 1000))


def flows_and_drops(runs):
    return [value for run in runs for value in (run["Q"]["value"], run["elements"][0]["dh"]["value"])]


SAME = {
    "a remark in brackets": ("Q [L/s] (rotameter),T [°C] (in the tank),Δh [mm] (gauge 2)" + ROWS, ""),
    "a remark in words": ("Q (L/s) by rotameter,T (°C) at 1 m,Δh (mm) - left scale" + ROWS, ""),
    "a remark before the unit": ("Flow (rotameter) [L/s],T (°C),Δh (manometer) [mm]" + ROWS, ""),
    "a remark beside the unit": ('"Q (L/s, rotameter)",T (°C),"Δh (gauge; mm)"' + ROWS, ""),
    "a Russian remark": ("Q, л/с (ротаметр);T, °С;Δh, мм (пьезометры)\n0,1;20;300\n0,2;20;1000", ""),
    "the air beside the water": ("T (°C) (air),Q (L/s),T (°C) (water),Δh (mm)\n25,0.1,20,300\n25,0.2,20,1000", ""),
    "French": ("N° essai,Débit en L/s,Température de l'eau (°C),Hauteur h1 (mm CE),Hauteur h2 (mm CE)" + TWO_HEADS, ""),
    "German": ("Volumenstrom in l/s;Wassertemperatur [°C];Druckverlust [mm WS]\n0,1;20;300\n0,2;20;1000", ""),
    "Spanish": ("Volumen (L),Tiempo (seg),Temperatura (ºC),Perdida de carga (m.c.a.)\n1,10,20,0.3\n1,5,20,1", ""),
    "Portuguese": ("Vazão (L/s),Temperatura (°C),Perda de carga (mm)" + ROWS, ""),
    "tabs around unknown words": (
        "my flow (L/s)\tmy water (°C)\tmy drop (mm)\n0.1\t20\t300\n0.2\t20\t1 000",
        '[columns]\n"my flow (L/s)" = "Q"\n"my water (°C)" = "T"\n"my drop (mm)" = "Δh"',
    ),
    "a group above its names": (",,,Levels (mm),\nrun,Q (L/s),T (°C),h1,h2" + TWO_HEADS, ""),
    "three rows": ("Run,Flow,Temperature,Piezometers,\n,Q,T,h1,h2\n,L/s,°C,mm,mm" + TWO_HEADS, ""),
    "merged cells": (
        workbook(
            [
                ["Опыт", "Расход", None, "T, °С", "Напор, мм"],
                [None, "W, л", "t, с", None, "h1", "h2"],
                [1, 1, 10, 20, 400, 100],
                [2, 1, 5, 20, 1100, 100],
            ]
        ),
        "",
    ),
    "timings numbered below": ("W (L),Time (s),,T (°C),Δh (mm)\n,1,2,,\n1,10,10,20,300\n1,5,5,20,1000", ""),
    "turned, units in the names": ("Run,1,2\nQ (L/s),0.1,0.2\nT (°C),20,20\nΔh (mm),300,1000", ""),
    "turned, with no runs named": ("Расход, л/с;0,1;0,2\nТемпература, °С;20;20\nПотери напора, мм;300;1000", ""),
    "turned, with more columns": (
        workbook(
            [
                ["Lab 3"],
                ["No", "Quantity", "Symbol", "Unit", "Trial 2", "Trial 1", "Mean"],
                [1, "Flow", "Q", "L/s", 0.2, 0.1, 0.15],
                [2, "Temperature", "T", "°C", 20, 20, 20],
                [3, "Head loss", "hf", "mm", 1000, 300, 650],
            ]
        ),
        "",
    ),
    "a counter": (
        "Final reading (m3),Initial reading (m3),t (s),T (°C),Δh (mm)\n7.413,7.412,10,20,300\n7.415,7.413,10,20,1000",
        "",
    ),
    "a Russian counter": ("Vнач, л;Vкон, л;t, с;T, °С;Δh, мм\n5;6;10;20;300\n7;8;5;20;1000", ""),
    "a German counter": (
        "Zählerstand Anfang (L),Zählerstand Ende (L),Zeit (s),T (°C),Δh (mm)\n5,6,10,20,300\n7,8,5,20,1000",
        "",
    ),
    "a counter beside its difference": (
        "Start (L),End (L),W (L),t (s),T (°C),Δh (mm)\n5,6,1,10,20,300\n7,8,1,5,20,1000",
        "",
    ),
    "a clock at the start and the end": (
        "W (L),Start time,End time,T (°C),Δh (mm)\n1,23:59:55,00:00:05,20,300\n1,00:02:00,00:02:05,20,1000",
        "",
    ),
    "a stopwatch": ("W (L),t (min:s),T (°C),Δh (mm)\n6.25,1:02.5,20,300\n12,1:00,20,1000", ""),
    "sizes": ("L (m),Inner diameter (in),Q (L/s),T (°C),Δh (mm)\n1,0.394,0.1,20,300\n,,0.2,20,1000", ""),
    "a drop named for the pipe": ("Q (L/s),T (°C),pipe Δh (mm)" + ROWS, ""),
    "a run named average": (NAMED + "min,0.1,20,300\naverage,0.2,20,1000", ""),
    "summaries": (NAMED + "1,0.1,20,300\n2,0.2,20,1000\nMean,0.15,20,650\nStd dev,0.07,0,495\nИтого,0.3,,1300", ""),
    "summaries in other words": (NAMED + "1,0.1,20,300\n2,0.2,20,1000\nØ,0.15,20,650\nDesv. est.,0.07,0,495", ""),
    "a summary below its label": ("Q (L/s),T (°C),Δh (mm)" + ROWS + "\nMean,,\n0.15,20,650", ""),
    "the word for water": ("Q (L/s),Temp. da água (ºC),Δh (mm)" + ROWS, ""),
    "water above T": ("Flow,Water,Gauge\nQ,T,Δh\nL/s,°C,mm" + ROWS, ""),
    "a dot for a rate": ("V̇ / (lts/s),ϑ / °C,Δh / mm" + ROWS, ""),
    "an entry for two rows": (
        "Q,T,PT\nL/s,°C,mA\n0.1,20,6.4\n0.2,20,12",
        '[columns]\n"PT (mA)" = { means = "h1-h2 (mm)", scale = 125, offset = -500 }',
    ),
    "a run named # 2, in columns": (
        "run  Q (L/s)  T (°C)  Δh (mm)\n# 1  0.1  20  300\n# a remark\n# 2  0.2  20  1000",
        "",
    ),
    "a current loop": (
        "Q (L/s),T (°C),PT1 (mA)\n0.1,20,6.4\n0.2,20,12",
        '[columns]\n"PT1 (mA)" = { means = "h1-h2 (mm)", scale = 125, offset = -500 }',
    ),
    "a tank's rise": (
        "Rise (cm),t (s),T (°C),Δh (mm)\n2.5,10,20,300\n5,10,20,1000",
        '[columns]\n"Rise (cm)" = { means = "W (L)", scale = 0.4 }',
    ),
    "a falling scale in Fahrenheit": (
        "Q (L/s),U (V),Δh (mm)\n0.1,2,300\n0.2,2,1000",
        '[columns]\n"U (V)" = { means = "T (°F)", scale = -16, offset = 100 }',
    ),
    "an entry for another file": (NAMED + "1,0.1,20,300\n2,0.2,20,1000", '[columns]\n"Uhr (s)" = "t"'),
    "legs on a falling scale": (
        f"Q (L/s),T (°C),h1 (mm),h2 (mm)\n0.1,20,{200 + HG_300},200\n0.2,20,{150 + HG_1000},150",
        MERCURY + 'two_heads = "legs_scale_down"',
    ),
    "legs on a rising scale": (
        f"Q (L/s),T (°C),h1 (mm),h2 (mm)\n0.1,20,200,{200 + HG_300}\n0.2,20,150,{150 + HG_1000}",
        MERCURY + 'two_heads = "legs_scale_up"',
    ),
    "legs from the middle": (
        f"Q (L/s),T (°C),h1 (mm),h2 (mm)\n0.1,20,10,{HG_300 - 10}\n0.2,20,-40,{HG_1000 - 40}",
        MERCURY + 'two_heads = "legs_from_middle"',
    ),
    "legs of air over water": (
        "run,Q (L/s),T (°C),h1 (mm),h2 (mm)" + TWO_HEADS,
        'manometer_kg_m3 = 0\ntwo_heads = "legs_scale_up"',
    ),
    "piezometers beside a manometer": (
        "run,Q (L/s),T (°C),h1 (mm),h2 (mm)" + TWO_HEADS,
        MERCURY + 'two_heads = "piezometers"',
    ),
    "mercury beside the student's loss": (
        f"hf (m),Q (L/s),T (°C),Δh (mm)\n0.31,0.1,20,{HG_300}\n1.1,0.2,20,{HG_1000}",
        MERCURY,
    ),
    "the reading beside its conversion": ("Q (gpm),Q (L/s),T (°C),Δh (mm)\n1.585,0.1,20,300\n3.170,0.2,20,1000", ""),
}


@pytest.mark.parametrize(("table", "keys"), SAME.values(), ids=SAME)
def test_the_same_two_runs(lab, table, keys):
    runs, _ = lab(table, keys)
    assert flows_and_drops(runs) == pytest.approx([1e-4, 0.3, 2e-4, 1], rel=1e-5)
    assert [run["T"]["value"] for run in runs] == pytest.approx([20, 20])


@pytest.mark.skipif(not shutil.which("soffice"), reason="It needs LibreOffice.")
@pytest.mark.stand
@pytest.mark.parametrize("suffix", ["ods", "xls"])
def test_libreoffices_formats(lab, saved, tmp_path, suffix):
    book = saved(workbook([["Q (L/s)", "T (°C)", "Δh (mm)"], [0.1, 20, "=600/2"], [0.2, 20, 1000]]), "book.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'office').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", suffix, book], cwd=tmp_path, check=True)
    runs, _ = lab(book.with_suffix(f".{suffix}").read_bytes())
    assert flows_and_drops(runs) == pytest.approx([1e-4, 0.3, 2e-4, 1])


REFUSED = [
    *(
        (f"{heading},T (°C),Δh (mm)" + ROWS, "", '= "?"  #')
        for heading in ("Q (L/s) ×10", "Q×10³ (m3/s)", "Q (gal/min) (UK)", "Q (L/s) (theory)", "Ideal flow (L/s)")
    ),
    *(
        (f"Q (L/s),T (°C),Δh (mm) ({remark})" + ROWS, "", f'Its remark "{remark}" may change')
        for remark in ("huile", "Öl", "aceite", "inclinado", "Schrägrohr", "berechnet")
    ),
    ("Vi (L),Vf (L),t (s),Δh (mm)\n1,3,10,300", "", '"W start (L)", "W end (L)"'),
    ("Q (m3/s) (x10^-4),T (°C),Δh (mm)" + ROWS, "", "the flow is missing"),
    ("Q (m3/s) E-3,T (°C),Δh (mm)" + ROWS, "", "the flow is missing"),
    ("Q (L/s)²,T (°C),Δh (mm)" + ROWS, "", "the flow is missing"),
    ("Q (L/s),T (°C),Δh (mm)/L" + ROWS, "", "is not a known heading"),
    ("Q (L/s),Δh (mm) (elbow),Δh (mm) (tee)\n0.1,100,105", "", "the same quantity"),
    ("Q (gal/min) (imperial),T (°C),Δh (mm)" + ROWS, "", "the flow is missing"),
    ("Q (L/s),T (°C),Δh (mm) (theory)" + ROWS, "", "is not a known heading"),
    ("Initial volume (L),t (s),Δh (mm)\n5,10,300", "", "the flow is missing"),
    ("W start (L),W end (L),t (s),Δh (mm)\n995,3,10,300", "", "cell B2: the end is less than the start"),
    ("W start (L),W end (L),t (s),Δh (mm)\n,3,10,300", "", "cell A2: a counter needs both"),
    ("W start (L),W end (L),W (L),t (s),Δh (mm)\n1,3,3,10,300", "", "it disagrees with"),
    ("Length (m),Q (L/s),Δh (mm)\n0.76,0.1,300", "", 'is 760 mm, but the stand file gives "pipe" length_mm = 1000'),
    ("Q (L/s),Δh (mm),Bore (mm)\n0.1,300,10.2", "", "bore_mm = 10"),
    ("Run,1,2\nQ (L/s),0.1,0.2\nT (°C),20,20\nΔh (mm),300,1OOO", "", 'cell C4: "1OOO" under "Δh (mm)"'),
    ("0.3,20,2000\nQ (L/s),T (°C),Δh (mm)" + ROWS, "", "above the header"),
    ("Q (L/s),T (°C),Δh (mm)\npipe" + ROWS, "", "stands on a row of its own"),
    (workbook([["Q (L/s)", "Δh (mm)"], [0.1, "#DIV/0!"]]), "", 'cell B2: "#DIV/0!"'),
    (
        "Q (L/s),T (°C),Δp (kPa)" + ROWS,
        '[columns]\n"dP [kPa]" = { means = "h1-h2 (kPa)", scale = 2 }',
        'entry "dP [kPa]"',
    ),
    ("Q (L/s),T (°C),Δp (mA)" + ROWS, "", '"Δp (mA)" = "?"  # a reading such as "Q (L/s)", { means'),
    ("Q (L/s),T (°C),Δp (mA)" + ROWS, '[columns]\n"Δp (mA)" = { means = "Δp", scale = 2 }', "a unit in `means`"),
    (
        "Q (L/s),T (°C),Δp (mA)" + ROWS,
        '[columns]\n"Δp (mA)" = { means = "Δp (Pa)", scael = 2 }',
        'Did you mean "scale"',
    ),
    ("run,Q (L/s),T (°C),h1 (cm),h2 (cm)" + TWO_HEADS, "manometer_kg_m3 = 1594", "two_heads"),
    ("run,Q (L/s),T (°C),h1 (cm),h2 (cm)" + TWO_HEADS, 'two_heads = "legs_scale_up"', "needs manometer_kg_m3"),
]


@pytest.mark.parametrize(("table", "keys", "told"), REFUSED, ids=[each[2] for each in REFUSED])
def test_refused_with_the_cause(lab, table, keys, told):
    with pytest.raises(BadInput, match=re.escape(told)):
        lab(table, keys)


def test_no_row_and_no_entry_is_left_out_in_silence(lab):
    rows = ["Lab 3", NAMED.strip(), "1,0.1,20,300", "# pump restarted", "2,0.2,20,1000", "3,,,", "Mean,0.15,20,650"]
    _, notes = lab("\n".join([*rows, "Average,0.3,20,2000", "Signed: Ann"]), '[columns]\nBemerkung = "note"')
    places = [note.split(": ")[1] for note in notes if "drop" not in note]
    assert places[:-1] == ["row 1", "rows 4, 9", "row 8", "row 6", "row 7"]
    assert 'the entry "Bemerkung"' in notes[-1]


def fitting(name, taps, bore=10):
    return f'[[element]]\nname = "{name}"\nkind = "fitting"\nshape = "other"\ntaps = {list(taps)}\nbore_mm = {bore}\n'


def drops_by_name(runs):
    return [{each["name"]: round(each["dh"]["value"] * 1000) for each in run["elements"]} for run in runs]


APART = fitting("elbow", "ab") + 'name_ru = "колено"\n' + fitting("long bend", "ce")
ONE_GAUGE = fitting("elbow", "ab") + fitting("long bend", "ab")


@pytest.mark.parametrize(
    ("stand", "header", "row"),
    [
        (APART, "Long bend (mm),Колено (мм)", "9,26"),
        (APART, "Δh (mm) (long bend),Head loss: elbow (mm)", "9,26"),
        (APART, "Head loss in the long bend (mm),Drop across elbow (mm)", "9,26"),
        (APART, "Δh (mm),\n,,long bend,elbow", "9,26"),
        (APART, "Long bend (mm),,Elbow (mm),\n,,h1,h2,h1,h2", "409,400,396,370"),
        (APART, "elbow downstream (mm),elbow upstream (mm),c (mm),e (mm),Δh long bend (mm)", "370,396,409,400,10"),
        (ONE_GAUGE, "long bend (mm),elbow (mm)", "9,26"),
    ],
)
def test_a_drop_goes_to_the_fitting_that_its_heading_names(lab, stand, header, row):
    runs, _ = lab(f"Q (L/s),T (°C),{header}\n0.1,20,{row}", stand=stand)
    assert drops_by_name(runs) == [{"elbow": 26, "long bend": 9}]


@pytest.mark.parametrize(
    ("heading", "narrow", "wide"), [("d (m)", 0.01, 0.018), ("Pipe", "Ø10", "Ø18"), ("Bore", 10, 18)]
)
def test_a_bore_picks_all_the_elements_of_its_line(lab, heading, narrow, wide):
    stand = (
        fitting("elbow", "ab") + fitting("tee", "ce") + fitting("big elbow", "ab", 18) + fitting("big tee", "ce", 18)
    )
    runs, _ = lab(
        f"{heading},Q (L/s),a-b (mm),c-e (mm)\n{wide},0.2,5,7\n{wide},0.3,11,16\n{narrow},0.1,26,31", stand=stand
    )
    assert drops_by_name(runs) == [
        {"big elbow": 5, "big tee": 7},
        {"big elbow": 11, "big tee": 16},
        {"elbow": 26, "tee": 31},
    ]


def test_a_length_picks_between_pipes_of_one_bore(lab):
    short = PIPE.replace('name = "pipe"', 'name = "short"').replace("1000", "400")
    runs, _ = lab("L (m),Q (L/s),Δh (mm)\n0.4,0.1,120\n1,0.1,300", stand=PIPE + short)
    assert drops_by_name(runs) == [{"short": 120}, {"pipe": 300}]


@pytest.mark.parametrize(
    ("heading", "part", "verdict"),
    [
        ("f (Fanning)", 4, "right"),
        ("Fanning friction factor", 4, "right"),
        ("λ", 4, "fanning"),
        ("f Fanning", 1, "wrong"),
        ("f (Darcy)", 1, "right"),
    ],
)
def test_fannings_factor(lab, heading, part, verdict):
    darcy = 0.3 * 19.62 * 0.01 / (1e-4 / (pi * 0.005**2)) ** 2
    (run,), _ = lab(f"Q (L/s),Δh (mm),{heading}\n0.1,300,{darcy / part:.5f}")
    assert run["elements"][0]["worked"]["lambda"]["verdict"] == verdict


LOOP = "Q (L/s),T (°C),I (mA)\n0.1,20,6.4"
LOOP_KEYS = '[columns]\n"I (mA)" = {{ means = "h1-h2 ({})", scale = {}, offset = {}{} }}'


def test_a_scale_is_said_with_its_zero_and_with_the_limit_that_is_assumed(lab):
    _, notes = lab(LOOP, LOOP_KEYS.format("mm", 125, -400, ""))
    assert 'is read as "h1-h2 (mm)" = the cell × 125 − 400. So a cell of 3.2 means 0.' in str(notes)
    assert "within head_mm = 0.5" in str(notes)


@pytest.mark.parametrize(("unit", "per_mm"), [("mm", 1), ("kPa", RHO * 9.81e-6)])
def test_a_transmitters_own_limit_goes_into_u(lab, unit, per_mm):
    (run,), notes = lab(LOOP, LOOP_KEYS.format(unit, 125 * per_mm, -500 * per_mm, f", limit = {10 * per_mm}"))
    assert run["elements"][0]["dh"]["U"] == pytest.approx(2 * 0.010 / 3**0.5, rel=0.01)  # a rectangular limit
    assert "head_mm" not in str(notes)


def test_a_limit_on_anything_but_a_head_is_refused(lab):
    with pytest.raises(BadInput, match="only for a head"):
        lab("F,Δh (mm)\n1,300", '[columns]\n"F" = { means = "Q (L/s)", scale = 0.1, limit = 0.01 }')
