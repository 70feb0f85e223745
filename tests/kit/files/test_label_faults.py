"""Small files with no valuation of their own, each with a layout that labels once misread."""

import csv
import io
import itertools
import json
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from dcf_models import LAYOUTS, laid_out, moved, stored, workbook

import capstruct_lib as cs
from capstruct_kit.cli import main
from capstruct_kit.files import read_forecast, write_workbook

MODELS = Path(__file__).parent / "models"
EXPECTED = json.loads((MODELS / "expected.json").read_text(encoding="utf-8"))
FLAGS = ["--ku", "10%", "--kd", "6%", "--tax", "25%", "--leverage", "30%", "--theory", "ku"]
RATES = {"ku": 0.1, "kd": 0.06, "tax": 0.25}
WARNINGS = {
    "outlay_wrong_cure.csv": "--first-period date-0",
    "fcf_after_interest.csv": "added back, they would be 58.00; 61.00; 64.00",
    "mid_year_ignored.csv": "mid-year",
    "year_fraction_as_years.csv": "stub",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_two_terminal_values_need_a_choice(layout):
    move = LAYOUTS[layout]
    data = laid_out(MODELS / "other_methods_tv.xlsx", move)
    with pytest.raises(cs.InputError, match=moved("Tail!A1.*Tail!A4", move)):
        read_forecast(data, **RATES)
    firm = read_forecast(data, terminal_value=moved("Tail!B1", move), **RATES).forecast
    assert (firm.fcf.tolist(), firm.terminal_value) == ([40, 44, 48], 648)


@pytest.mark.parametrize("name", [x for x in EXPECTED if x != "other_methods_tv.xlsx"])
def test_a_layout_that_was_misread(name, capsys):
    right, words = EXPECTED[name]["right"], ["value", str(MODELS / name), *FLAGS, "--json"]
    assert main([*words, *EXPECTED[name]["flags"]]) == 0
    out, notes = capsys.readouterr()
    printed = json.loads(out)
    if name in WARNINGS:
        assert WARNINGS[name] in notes
        assert printed["unconfirmed"]
    if "value_today" in right:
        assert printed["levered_value"][0] == pytest.approx(right["value_today"], abs=5e-5)
        for key in ("fcf", "growth", "terminal_value", "outlay"):
            assert printed["forecast"][key] == right.get(key)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("tv_inside_last_flow.csv", ([40, 44, 48], 0.02, None)),
        ("assume_annual_takes_past_and_tv.csv", ([40, 44, 48], None, 700)),
    ],
)
def test_a_terminal_value_among_the_flows_needs_no_flag(name, expected):
    firm = read_forecast(MODELS / name, leverage=0.3, **RATES).forecast
    assert (firm.fcf.tolist(), firm.growth, firm.terminal_value) == expected


def test_a_total_keeps_its_terminal_value_where_no_other_follows():
    options = {"fcf_label": "A4", "ignore": ["growth", "terminal_value"]}
    plan = read_forecast(MODELS / "tv_inside_last_flow.csv", **options, **RATES)
    assert plan.forecast.fcf.tolist() == [40, 44, 696]


def test_a_lump_that_nothing_explains_is_a_doubt():
    (doubt,) = read_forecast(b"Year,1,2,3\nFCF,40,44,696\n\ng,2%", **RATES).doubts
    assert "16 times the one before" in doubt


def test_years_of_losses_are_not_taken_for_an_outlay(tmp_path, capsys):
    (path := tmp_path / "plan.csv").write_text("Year,2026,2027,2028\nFCF,-200,-5,90")
    assert main(["value", str(path), *FLAGS]) == 1
    assert capsys.readouterr().err.rstrip().endswith("--first-period date-0")


def test_a_rate_that_is_not_used_neither_blocks_nor_casts_doubt():
    text = b"Year,1,2\nFCF,11,12.1\n\nKd,n/a\nRf,4%\n\nRf,3%,5%"
    plan = read_forecast(text, ku=0.1, leverage=0)
    assert plan.value().levered_value[0] == pytest.approx(20)
    assert not plan.unconfirmed


def test_a_worthless_firm_is_refused_with_the_doubts_and_a_way_on():
    plan = read_forecast(b"Year,1,2\nCash flow,50,-12", leverage=0.3, theory="ku", **RATES)
    with pytest.raises(
        cs.InputError, match=r"leverage=0\. .*taken as the free cash flow"
    ) as caught:
        plan.value()
    assert '"ke"' not in str(caught.value)


def test_all_that_is_missing_is_asked_for_at_once():
    with pytest.raises(cs.InputError, match="kd=RATE tax=RATE leverage=RATE"):
        read_forecast(b"Year,1,2\nFCF,11,12\n\nWACC,9%")


def test_a_cost_of_capital_under_a_heading_is_not_growth():
    firm = read_forecast(MODELS / "heading_as_growth.xlsx", **RATES).forecast
    assert (firm.growth, firm.terminal_value) == (None, 700)


def written(fill):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        fill(book.add_worksheet("Plan"))
    return content.getvalue()


def test_an_old_value_under_a_merged_cell_is_not_read():
    def fill(sheet):
        sheet.write_row("A1", ["Year", None, 2027, 2028])
        sheet.merge_range("A2:B2", "Free cash flow")
        sheet.write_row("B2", [999, 17, 20])

    assert read_forecast(written(fill), **RATES).forecast.fcf.tolist() == [17, 20]


@pytest.mark.parametrize("column", ["B", "C"])
def test_a_heading_merged_over_two_columns(column):
    def fill(sheet):
        sheet.write_column("A1", ["Year", 2027, 2028])
        sheet.merge_range("B1:C1", "Free cash flow")
        sheet.write_column(f"{column}2", [17, 20])

    assert read_forecast(written(fill), **RATES).forecast.fcf.tolist() == [17, 20]


def test_strict_open_xml():
    usual = written(lambda sheet: sheet.write_row("A1", ["FCF", 17, 20]))
    strict = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(usual)) as source, zipfile.ZipFile(strict, "w") as copy:
        for name in source.namelist():
            part = source.read(name)
            for space in (b"spreadsheetml", b"officeDocument", b"drawingml"):
                old = b"http://schemas.openxmlformats.org/%s/2006/" % space
                part = part.replace(old, b"http://purl.oclc.org/ooxml/%s/" % space)
            copy.writestr(name, part)
    assert read_forecast(strict.getvalue(), **RATES).forecast.fcf.tolist() == [17, 20]


@pytest.mark.parametrize("lang", ["en", "es"])
def test_earned_shields_read_back(lang, tmp_path):
    firm = cs.Forecast([17, 20, 22], 0.15, 0.11, 0.35, growth=0.02)
    result = cs.value(firm, debt=[30, 20, 10, 10], tax_shield=[0, 1.5, 0.3], theory="kd")
    write_workbook(result, tmp_path / "out.xlsx", lang=lang)
    plan = read_forecast(tmp_path / "out.xlsx")
    assert plan.financing["tax_shield"] == [0, 1.5, 0.3]
    assert plan.value().levered_value == pytest.approx(result.levered_value, rel=1e-12)
    replaced = read_forecast(tmp_path / "out.xlsx", leverage=0.3)
    assert replaced.financing == {"leverage": 0.3}
    assert any("earned tax shields" in note for note in replaced.notes)


def test_a_users_own_tax_shield_is_not_an_input():
    text = b"Year,0,1,2\nFCF,,17,20\nDebt,9,5,0\nTax shield,,1,1"
    assert read_forecast(text, **RATES).financing == {"debt": [9, 5, 0]}


def test_a_monthly_rate_that_is_pointed_at_stays_monthly():
    flows = [[f"Month {month}", 100 + 3.7 * month] for month in range(1, 25)]
    data = workbook(
        [["Period", "Cash flow"], *flows, [], ["Rate", 0.0074], ["NPV", "=NPV(B27,B2:B25)"]]
    )
    plan = read_forecast(data, wacc="B27", kd=0.05, tax=0.25, leverage=0.2, theory="ku")
    assert plan.value().levered_value[0] == pytest.approx(stored(data)["B28"].value)


def test_a_formula_in_words_is_no_input():
    plan = read_forecast(b"Year,1,2\nFCF,11,12\n\nTerminal value = FCF (1+g)/(WACC-g)", **RATES)
    assert plan.forecast.terminal_value is None
    assert "No terminal value was read" in plan.doubts[0]


def test_a_tax_bill_is_not_taken_for_the_rate_behind_a_wacc():
    table = "Year,1,2\nTax on EBIT,19.95,21.3\nFCF,11,12\n\n"
    rates = "Cost of equity,10.0%\nCost of debt,6.0%\nDebt / capital,40%\nWACC,7.9%"
    with pytest.raises(cs.InputError, match="does not give the tax rate"):
        read_forecast((table + rates).encode())


@pytest.mark.parametrize("layout", ["moved, in a workbook", "turned"])
@pytest.mark.parametrize("name", [x for x in list(EXPECTED)[-6:] if x.endswith(".csv")])
def test_a_second_layout(name, layout, tmp_path, capsys):
    table = list(csv.reader((MODELS / name).read_text(encoding="utf-8").splitlines()))
    path = tmp_path / "plan"
    if layout == "turned":
        lines = (";".join(line) for line in itertools.zip_longest(*table, fillvalue=""))
        path.write_text("\n".join(lines).replace(".", ","), encoding="cp1252")
    else:
        path.write_bytes(
            workbook([("Plan",), (), *([None, *(x or None for x in row)] for row in table)])
        )
    assert main(["value", str(path), *FLAGS, "--json", *EXPECTED[name]["flags"]]) == 0
    value = json.loads(capsys.readouterr().out)["levered_value"][0]
    assert value == pytest.approx(EXPECTED[name]["right"]["value_today"], abs=5e-5)
