"""Each kind of quirk in labs' files, in other spellings than tests/saved has."""

import re
from math import pi, sqrt

import pytest
from iapws import IAPWS95
from scipy import constants

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.units import find_unit
from tests.host.readings.calculating import PIPE, workbook

RHO = IAPWS95(T=293.15, P=0.101325).rho
WEIGHT = RHO * 9.81
AREA = pi * 0.005**2
PLAIN = "run,Q (L/s),T (°C),h1-h2 (mm)\n1,0.1,20,300\n2,0.2,20,1000\n"
RUSSIAN = "Опыт;Расход, л/с;Температура, °С;Потери напора, мм\n1;0,1;20;300\n2;0,2;20;1000\n"
WIDE = PIPE.replace('name = "pipe"', 'name = "wide"\nname_ru = "широкая"').replace("= 10\n", "= 18\n")
VENTURI = '[[element]]\nname = "venturi"\nkind = "meter"\nshape = "venturi"\ntaps = ["a", "b"]\nbore_mm = [20, 10]\n'


def venturi_mm(flow):
    return 1000 * (flow / (0.95 * AREA)) ** 2 * 1.05 * (1 - 1 / 16) / (2 * 9.81)


def values(runs, key="dh"):
    return [element[key]["value"] for run in runs for element in run["elements"] if key in element]


SAME = {
    **{page: (RUSSIAN.encode(page), "") for page in ("cp1251", "cp866", "koi8_r", "mac_cyrillic")},
    **{page: (PLAIN.encode(page), "") for page in ("cp1252", "cp850", "mac_roman")},
    "gbk, told by its headings": (
        "流量/(L/s),水温/℃,压差/mm\n0.1,20,300\n0.2,20,1000".encode("gbk"),
        '[columns]\n"流量/(L/s)" = "Q"\n"水温/℃" = "T (°C)"\n"压差/mm" = "h1-h2 (mm)"',
    ),
    "own headings over a row of units": (
        workbook(
            [["Durchfluss", "Wasser", "Verlust", "Q"], ["L/s", "°C", "mm"], [0.1, 20, 300, 7], [0.2, 20, 1000, 8]]
        ),
        '[columns]\nDurchfluss = "Q"\nWasser = "T"\nVerlust = "h1-h2"\nQ = "note"',
    ),
    "underscores": ("Q_L_s,T_C,h1_h2_mm\n0.1,20,300\n0.2,20,1000", ""),
    "in words": ("Flow rate in l per s,Temperature in °C,Head loss hf (m)\n0.1,20,0.3\n0.2,20,1", ""),
    "pressure drop": (f"Q (L/s),T (°C),Δp (Pa)\n0.1,20,{0.3 * WEIGHT}\n0.2,20,{WEIGHT}", ""),
    "feet": (f"Q (cfs),T (°F),Δh (ft)\n{1e-4 / 0.3048**3},68,{0.3 / 0.3048}\n{2e-4 / 0.3048**3},68,{1 / 0.3048}", ""),
    "weighed": (f"Масса, г;t, с;T, °С;Δh, мм\n{RHO};10;20;300\n;5;;1000", ""),
    "mass flow": (f"Q (kg/s),T (°C),Δh (mm)\n{RHO * 1e-4},20,300\n{RHO * 2e-4},20,1000", ""),
    "velocity": (f"v_m_s,T (°C),Δh (mm)\n{1e-4 / AREA},20,300\n{2e-4 / AREA},20,1000", ""),
    "hertz": ("f (Hz),T (°C),Δh (mm)\n45,20,300\n90,20,1000", "[flow_meter]\npulses_per_litre = 450"),
    "given": ("t (s),Δh (mm)\n10,300\n5,1000", '[given]\n"W (L)" = 1\n"Температура, °С" = 20'),
    "written once": ("W (L),t (s),T (°C),Δh (mm)\n1,10,20,300\n,5,,1000", ""),
    "one time for all": ("W (L),t (s),T (°C),Δh (mm)\n1,10,20,300\n2,,20,1000", ""),
    "one heading three times": (
        "Q (L/s),T (°C),Δh (mm),Δh (mm),Δh (mm)\n0.1,20,299,301,300\n0.2,20,,1001,999",
        "",
    ),
    "pairs of W and t": (
        workbook(
            [
                ["V1, л", "τ1, с", "V2, л", "τ2, с", "T, °С", "Δh, мм"],
                [1, 10, 2, 20, 20, 300],
                [1, 5, 3, 15, 20, 1000],
            ]
        ),
        "",
    ),
    "trials": ("W (L),Trial 1 (s),Trial 2 (s),T (°C),Δh (mm)\n1,10,10,20,300\n1,5,,20,1000", ""),
    "restated": ("Q (L/s),Q (m3/h),T (°C),Δh (mm),Δp (kPa)\n0.1,0.36,20,300,2.9\n0.2,0.72,20,1000,9.8", ""),
    "piezometers, then a gauge": (
        f"Q (L/s),T (°C),h1 (mm),h2 (mm),Δp (Pa)\n0.1,20,400,100,\n0.2,20,,,{WEIGHT}",
        "",
    ),
    "a spoilt worked column": ("Q (L/s),T (°C),Δh (mm),V (m/s),λ\n0.1,20,300,#REF!,\n0.2,20,1000,2.5,x", ""),
    "a clock": ("Время;Q, л/с;T, °С;Δh, мм\n10:15;0,1;20;300\n10:20;0,2;20;1000", ""),
    "single spaces": ("# Q (L/s) T (°C) h1-h2 (mm)\n0.1 20 300\n0.2 20 1000", ""),
    "aligned, with gaps": (
        "Опыт 3\n\nQ, л/с   T, °С   Потери напора, мм\n------   -----   ---\n   0,1      20                 300\n"
        "   0,2                        1000\nПодпись: Иванова А. А.",
        "",
    ),
    "markdown": (
        "## Lab 3\n\n| **Q** (L/s) | $T$ (°C) | Δh (mm) |\n|:-:|--:|:--|\n| 0.1 | 20 | **300** |\n| 0.2 | 20 | 1000 |\n"
        "| Mean | 20 | 650 |",
        "",
    ),
}


@pytest.mark.parametrize(("table", "keys"), SAME.values(), ids=SAME)
def test_the_same_two_runs(lab, table, keys):
    runs, _ = lab(table, keys)
    assert [run["Q"]["value"] for run in runs] == pytest.approx([1e-4, 2e-4], rel=1e-5)
    assert [run["T"]["value"] for run in runs] == pytest.approx([20, 20])
    assert values(runs) == pytest.approx([0.3, 1], rel=1e-5)


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("gal", constants.gallon),
        ("imp. gal", constants.gallon_imp),
        ("gpm", constants.gallon / constants.minute),
        ("ft^3/s", constants.foot**3),
        ("in H2O", constants.inch),
        ("ft/s", constants.foot),
        ("lb", constants.pound),
        ("psi", constants.psi),
        ("psf", constants.psi / 144),
        ("inHg", 25.4 * constants.mmHg),
        ("m3 h-1", 1 / 3600),
    ],
)
def test_units(name, size):
    assert float(find_unit(name).factor) == pytest.approx(size, rel=1e-6)


def test_a_velocity_keeps_its_own_uncertainty(lab):
    (run,), _ = lab("v (m/s),T (°C),Δh (mm)\n1,20,300")
    assert run["elements"][0]["v"] == pytest.approx({"value": 1, "U": 0.04 / sqrt(3)})


def test_the_stands_venturi_gives_the_flow_less_its_zero(lab):
    table = f"run,T (°C),h1-h2 (mm),a-b (mm)\nzero,20,2,-3\n1,,302,{venturi_mm(1e-4) - 3}"
    (_, run), _ = lab(table, stand='flow_from = "venturi"\n' + PIPE + VENTURI)
    assert (run["Q"]["value"], values([run])) == (pytest.approx(1e-4), [pytest.approx(0.3)])
    assert run["Q"]["U"] > 1.3 * 0.04 / sqrt(3) * 1e-4  # the throat's bore counts too


@pytest.mark.parametrize(
    ("heading", "labels"),
    [
        ("Труба", ("pipe", "Широкая")),
        ("Pipe no.", ("1", "2")),
        ("d (mm)", ("10", "18")),
        ("D (in)", ("0.39", "0.71")),
        ("element", ("10 mm", "18 mm")),
        ("Rohr", ("pipe", "wide")),
    ],
)
def test_a_row_is_for_its_own_pipe(lab, heading, labels):
    table = "{},Q (L/s),T (°C),Δh (mm)\n{},0.1,20,300\n{},0.2,20,60".format(heading, *labels)
    runs, _ = lab(table, stand=PIPE + WIDE)
    assert [[element["name"] for element in run["elements"]] for run in runs] == [["pipe"], ["wide"]]
    assert values(runs, "v") == pytest.approx([1e-4 / AREA, 2e-4 / AREA / 1.8**2])


def test_piezometers_at_rest_keep_their_level_and_lose_their_offsets(lab):
    runs, notes = lab("W (L),t (s),T (°C),h1 (mm),h2 (mm)\n1,10,20,480,176\n0,,20,502,498")
    assert [head["value"] for head in runs[0]["heads"].values()] == pytest.approx([0.478, 0.178])
    assert notes == [
        'r.csv: row 3: with no flow, it is the gauges\' zero. Subtracted: 2 from "h1 (mm)", -2 from "h2 (mm)".'
    ]


def test_each_gauge_has_its_own_zero_until_the_next(lab):
    rows = ["0,20,5,0.4", "0.1,20,305,", f"0.2,20,,{0.4 + WEIGHT / 1000}", "0,20,8,0", "0.1,20,308,"]
    runs, _ = lab("\n".join(["Q (L/s),T (°C),h1-h2 (mm),h1-h2 (kPa)", *rows]))
    assert values(runs) == pytest.approx([0.3, 1, 0.3], rel=1e-5)


@pytest.mark.parametrize(
    ("heading", "cells", "liquid", "limit"),
    [
        ("h1-h2 (мм рт. ст.)", "100", 13546, 0.5),
        ("Δh (cm)", "10", 1594, 0.5),
        ("h1-h2 (mm)", "100", 800, 0.5),
        ("h1 (mm Hg),h2 (mm Hg)", "250,150", 13546, 0.5 * sqrt(2)),
    ],
)
def test_u_tube(lab, heading, cells, liquid, limit):
    (run,), _ = lab(f"Q (L/s),T (°C),{heading}\n0.1,20,{cells}", stand=PIPE + f"manometer_kg_m3 = {liquid}\n")
    scale = abs(liquid / RHO - 1)
    assert run["elements"][0]["dh"] == pytest.approx(
        {"value": 0.1 * scale, "U": limit * scale / 500 / sqrt(3)}, rel=1e-4
    )


def test_a_water_gauge_beside_the_u_tube_is_left_alone(lab):
    table = "Q (L/s),T (°C),h1-h2 (mm Hg),h1-h2 (mm H2O)\n0.1,20,,300\n0.2,20,100,"
    runs, _ = lab(table, stand=PIPE + "manometer_kg_m3 = 13546\n")
    assert values(runs) == pytest.approx([0.3, 0.1 * (13546 / RHO - 1)], rel=1e-5)


@pytest.mark.parametrize(
    ("table", "told"),
    [
        (PLAIN.replace("(mm)", "(mm Hg)"), "reads 8 % more"),
        (PLAIN.replace(",20,", ",283,"), "cell C2: 283 under °C is likely kelvin"),
        (PLAIN.replace("°C", "K"), "20 under K is likely °C"),
        ("Time (s),Q (L/s),T (°C),Δh (mm)\n8155,0.1,20,300", "it is a clock"),
        ("Q (L/s),T (°C),Δh (mm),student\n0.1,20,300,Ann", '"student" was not read'),
        ("Q (L/s);T (°C);Δh (mm)\n0.1;20;300;leaks", "a column with no heading was not read"),
        ("Q (L/s),Δh (mm),Re\n0.1,300,12000", "own Re was not checked"),
    ],
)
def test_noted(lab, table, told):
    assert [note for note in lab(table)[1] if told in note]


def test_a_gap_in_a_filled_column_is_not_filled_in(lab):
    runs, _ = lab("Q (L/s),T (°C),Δh (mm)\n0.1,20,300\n0.2,,1000\n0.3,21,2000")
    assert [run["flags"] for run in runs] == [[], ["no_temperature"], []]


FOREIGN = {
    "gbk": "次数,流量/(L/h),水温/℃,压差/kPa",
    "shift_jis": "run,Q (L/s),T (℃),h1-h2 (mm)",
    "cp1253": "Μέτρηση,Παροχή (L/s),Θερμοκρασία (°C),Απώλειες (mm)",
    "cp1250": "Pomiar,Przepływ (L/s),Ciśnienie (kPa),Różnica (mm)",
    "cp1254": "Ölçüm,Debi (L/s),Sıcaklık (°C),Basınç (mm)",
    "cp1255": "מדידה,ספיקה (L/s),טמפרטורה (°C),הפרש (mm)",
    "cp949": "번호,유량 (L/s),온도 (℃),수두 (mm)",
}


@pytest.mark.parametrize("page", FOREIGN)
def test_an_unknown_code_page_is_refused_as_that(lab, page):
    with pytest.raises(BadInput, match="code page"):
        lab(f"{FOREIGN[page]}\n1,0.1,20,300".encode(page))


@pytest.mark.parametrize(
    ("table", "keys", "told"),
    [
        ("W1 (L),W2 (L),t (s),Δh (mm)\n1200,1230,300,40", "", "a start and an end"),
        ("W (L),t1 (s),t2 (s),Δh (mm)\n1,10,20,40", "", "a start and an end"),
        ("t (s),Δh (mm)\n10,300", "", 'Add "W (L)"'),
        ("f (Hz),Δh (mm)\n10,300", "", "pulses_per_litre"),
        ("Q (L/s) T (°C) Δh (mm)\n0.1 20 300\n0.2 1000", "", "row 3: it has 2 cells for 3 headings"),
        ("d (mm),Q (L/s),Δh (mm)\n10,0.1,300\n12,0.1,200", "", 'cell A3: "12" under "d (mm)" is 12 mm'),
        ("Q (L/s),Q (m3/h),T (°C),Δh (mm)\n0.1,3.6,20,300", "", 'cell B2: it disagrees with "Q (L/s)"'),
        ("Pipe,Q (L/s),Δh (mm)\npipe,0.1,300\nwid,0.1,200", WIDE, 'Did you mean "wide"'),
        ("Q (L/s),Δh (mm)\n0.1,300", VENTURI, "which drop is it"),
        (PLAIN, '[given]\n"Temp" = 20', '[given], key "Temp": "Temp" has no unit'),
        (PLAIN, '[given]\n"Tw (°C)" = 20', "this reading is not known"),
        (PLAIN, '[columns]\n"h1-h2 (mm)" = "h1-h3 (mm)"', "Correct it under [columns]"),
        ("1,0.1,20,300\n2,0.2,20,1000", "", "no header"),
    ],
)
def test_refused_with_the_cause(lab, table, keys, told):
    with pytest.raises(BadInput, match=re.escape(told)):
        lab(table, keys)


def test_sheets(lab):
    book = workbook(*([["Q (L/s)", "Δh (mm)"], [0.1, drop]] for drop in (100, 200, 300)))
    assert values(lab(book, sheet="sheet2")[0]) == pytest.approx([0.2])
    for table, sheet, told in ((book, None, "with --sheet"), (book, "Shet3", '"Sheet3"?'), (PLAIN, "A", "no sheets")):
        with pytest.raises(BadInput, match=re.escape(told)):
            lab(table, sheet=sheet)
