"""Which of a file's figures is its result."""

# The tables are laid out a case to a line.
# ruff: noqa: E501
# fmt: off


import pytest
from check_reports import BARE, FINE, PROJECT, RIGHT, case, cases, says
from dcf_models import pasted, rows, workbook

from capstruct_kit.files import check_model
from capstruct_kit.files.reading.proof import following


def test_of_several_cases_the_base_is_the_result():
    data = workbook(Bear=case(1, 2, 3, 4, 9), Base=rows(), Bull=case(900, 910, 920, 930, 999))
    says(data, "(Base!B16). The file has another valuation, in Bear!B16", "(Bull!B16) ties out too")
    says(data, "(Bull!B16).", "!Base!", sheet="Bull")


def test_of_two_values_the_one_that_gives_a_price_is_the_result():
    says(workbook(Toy=case(1, 2, 3, 4, 9)[:16], Full=rows()), "(Full!B16). The file")


def test_a_value_that_is_accounted_for_comes_before_one_that_is_not():
    data = workbook(Draft=rows(value=["=B14+B15+77"]), Final=case(1, 2, 3, 4, 9))
    says(data, "Ties out:", "(Final!B16).", "(Draft!B16) was not reproduced")


def test_a_peers_typed_value_is_not_the_models():
    peers = [("Enterprise value", 9100), ("EBITDA", 900)]
    says(workbook(rows(value=(), equity=(), subtotal=()), Peers=peers), "Nothing to tie out")


def test_a_side_calculation_is_not_listed():
    aside = {"a": ("x", 0.2), "b": ("NPV at that", "=NPV(B22,D3:H3)-5000")}
    says(workbook(rows(**aside)), "!other values")


def test_a_present_value_called_npv_is_not_accused_if_the_outlay_comes_off_later():
    table = [("Year", 0, 1, 2, 3), ("Cash flow", -100, 40, 47, 52), ("Hurdle rate", 0.1)]
    data = workbook([*table, ("NPV", "=NPV(B3,C2:E2)"), ("NPV after outlay", "=B4+B2")])
    says(data, "Ties out:", "(DCF!B5)", "!other values")


def test_a_perpetuity_beside_a_forecast_is_not_the_firm():
    table = rows(value=(), subtotal=(), equity=(), terminal=("Firm value", "=H3*(1+B12)/(B11-B12)"))
    assert check_model(workbook(table)).stated_value is None


@pytest.mark.parametrize(("label", "growth"), [("Total value", 0.05), ("Firm value", 0.15)])
def test_a_lone_perpetuity_must_be_the_firm_and_finite(label, growth):
    inputs = [("Free cash flow", 600), ("Growth rate", growth), ("WACC", 0.12)]
    assert not check_model(workbook([*inputs, (label, "=B1/(B3-B2)")])).ties_out


def test_of_running_totals_the_last_is_the_result():
    table = [
        ("Year", 0, 1, 2, 3), ("Benefits", 0, 70, 80, 90), ("Costs", 150, 5, 6, 7),
        ("Yearly NPV", *(f"={c}2/1.1^{c}1-{c}3/1.1^{c}1" for c in "BCDE")),
        ("Running", *(f"=SUM(B4:{c}4)" for c in "BCDE")),
    ]
    says(workbook(table), "Ties out:", "(DCF!E5)", "Also counted -150.00")


PLAIN = {"equity": (), "price": ()}


@cases({
    "a typed copy": ({**PLAIN, "years": ("Enterprise value", round(RIGHT, 1))}, "(DCF!B16)", "!other values"),
    "a value with cash in it": ({**PLAIN, "years": ("Firm value", "=B14+B15+B18")}, "(DCF!B16)", "!other values"),
    "the NPV of something else": ({"a": ("NPV of EBITDA", "=NPV(B11,D2:H2)"), "terminal": ("x", "=H3*(1+B12)/(B11-B12)")}, "(DCF!B16)", "(DCF!B22) ties out too"),
    "a part called the value, with no workings": ({**BARE, "terminal_today": ("Firm value later", "=B13/(1+B11)^5"), "value": ["=NPV(B11,D3:H3)+B14"]}, "(DCF!B16)", "!other values"),
    "equity straight under the value": ({"debt": ("Equity value", "=B16-1280"), **PLAIN}, "(DCF!B16)"),
})
def test_the_result_among_formulas(changes, phrases):
    says(workbook(rows(**changes)), "Ties out:", *phrases)


@cases({
    "a subtotal called the value": ({"subtotal": ("Enterprise value", "=SUM(D6:H6)")}, "Ties out:", "(DCF!B16)"),
    "a value with cash in it": ({"years": ("Firm value", "=B16+B18")}, "Ties out:", "(DCF!B16)"),
    "a stale value, and a sum of the flows": ({"terminal": (), "terminal_today": (), "value": [7000]}, "Does not tie out", "!another valuation"),
    "a stale value, and an NPV that is right": ({"value": [7000], "a": ("NPV", "=B14+B15")}, "Does not tie out", "another valuation, in DCF!B22"),
})
def test_the_result_among_pasted_values(changes, phrases):
    says(pasted(workbook(rows(**changes))), *phrases)


def test_a_value_that_lacks_its_terminal_value_comes_before_a_projects_npv():
    says(workbook(rows(value=["=B15"]), Project=PROJECT), "(DCF!B16)", "DCF!B13 is left out")


def test_a_typed_value_that_ties_out_comes_before_a_projects_npv():
    firm = [("Year", 1, 2, 3), ("FCF", 40, 44, 48), ("WACC", 0.1), ("Terminal growth", 0.02), ("Enterprise value", 568.595)]
    says(workbook(Project=PROJECT, Firm=firm), '"Enterprise value" (Firm!B5)', "another valuation, in Project!B4")


def test_a_value_that_cannot_be_put_right_is_no_other_valuation():
    draft = rows(terminal=[9000], terminal_today=["=B13/(1+B11)^6"])
    says(workbook(rows(), Draft=draft), "(DCF!B16)", "!another valuation")


def test_of_projects_that_are_named_alike_the_first_is_the_result():
    longer = [("Year", 0, 1, 2, 3, 4), ("Cash flow", -500, 40, 47, 52, 9), PROJECT[2], ("NPV", "=B2+NPV(B3,C2:F2)")]
    says(workbook(First=PROJECT, Second=longer), '"NPV" (First!B4). The file has another valuation, in Second!B4')


def test_an_outlay_does_not_count_against_a_project():
    bare = [("Year", 1, 2, 3), ("Cash flow", 20, 27, 22), PROJECT[2], ("NPV", "=NPV(B3,B2:D2)")]
    says(workbook(First=[*PROJECT[:3], ("NPV", "=NPV(B3,C2:E2)-50")], Second=bare), '"NPV" (First!B4). The')


def test_a_summary_of_rounded_figures_is_no_other_valuation():
    says(f"{FINE}WACC,10%\nNPV,108.79\nFCF,40.01,44.00,48.00\nNPV,108.800".encode(), "Ties out:", "!another valuation")


def test_unlabelled_rates_make_no_perpetuity():
    assert not check_model(workbook([("Cash flow", 600), ("y", 0.05), ("z", 0.12), ("Firm value", "=B1/(B3-B2)")])).ties_out


def test_only_the_sheet_that_was_asked_for_is_searched():
    flows, value = [("FCF", 40, 44, 48), ("PV", 36.36, 36.36, 36.06)], [("WACC", 0.1), ("NPV", 108.79)]
    assert check_model(workbook(A=value, B=flows)).ties_out
    assert not check_model(workbook(A=value, B=flows), sheet="A").ties_out
    other, flows[0] = [("FCF", 7, 9, 8), ("PV", 6.364, 7.438, 6.011)], ("Takings", 40, 44, 48)
    assert check_model(workbook(A=other, B=flows), sheet="B").value == pytest.approx(108.79, abs=0.01)


@pytest.mark.parametrize(
    ("changes", "followed"),
    [({}, ["B16"]), ({"value": ("x", "=B14+B15"), "equity": (), "subtotal": ("y", "=SUM(D6:H6)"), "terminal_today": ("z", "=B13*H5"), "a": ("w", "=SUM(D2:H2)")}, ["B15", "B16"])],
)
def test_a_large_model_stays_quick_since_only_likely_cells_are_followed(changes, followed, monkeypatch):
    cells, follow = [], following.Follower.proof
    monkeypatch.setattr(following.Follower, "proof", lambda self, x, given: cells.append(x.cell) or follow(self, x, given))
    assert check_model(workbook(rows(**changes))).ties_out
    assert sorted(cell.address.removeprefix("DCF!") for cell in cells) == followed


def test_a_running_total_that_was_followed_only_part_of_the_way_may_be_a_subtotal():
    years = [(n, 40 + n * n, f"=B{n + 3}/(1+$B$1)^A{n + 3}", f"=C{n + 3}+D{n + 2}") for n in range(1, 13)]
    table = [("Hurdle rate", 0.1), ("Year", "Cash flow", "y", "Cumulative NPV"), (0, -100, -50, "=C3"), *years]
    says(workbook(table), "may be only a subtotal")


def test_a_terminal_value_of_the_assets_is_not_the_firm():
    says(workbook(rows(value=(), equity=(), subtotal=(), terminal=("Terminal value (asset)", 9000))), "Nothing to tie out")


def test_a_total_that_stands_above_what_it_adds_up():
    table = [("x", "=SUM(B4:D4)"), ("Cash flow", 40, 44, 48), ("y", *(f"=1/1.1^{n}" for n in (1, 2, 3))), ("z", "=B2*B3", "=C2*C3", "=D2*D3")]
    says(workbook(table), "reproduces 108.79")


def test_a_typed_value_on_another_sheet_may_be_the_markets():
    says(workbook(rows(), Info=[("Enterprise value", 9100), ("Free cash flow", 900)]), "Ties out:", "!Info!")


def test_a_typed_valuation_on_another_sheet_is_listed_if_it_ties_out():
    firm = [("Year", 1, 2, 3), ("FCF", 40, 44, 48), ("WACC", 0.1), ("Terminal growth", 0.02), ("Enterprise value", 40 / 1.1 + 44 / 1.21 + (48 + 612) / 1.331)]
    says(workbook(rows(), Firm=firm), "another valuation, in Firm!B5")
