"""Which of a file's figures is its result."""

# The tables are laid out a case to a line.
# ruff: noqa: E501
# fmt: off

import datetime

import pytest
from check_reports import BARE, FINE, RIGHT, case, cases, says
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
PROJECT = [("Year", 0, 1, 2, 3), ("Cash flow", -100, 40, 47, 52), ("Hurdle rate", 0.1), ("NPV", "=B2+NPV(B3,C2:E2)")]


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


def test_a_doubt_about_labels_is_not_put_as_a_fault_of_a_model_with_formulas():
    table = rows(value=(), equity=(), subtotal=(), price=(), present=(), terminal_today=(), growth=[0.02, 70, 90])
    says(workbook(table), "Nothing to tie out", "If its labels were taken rightly:")


def test_a_running_total_that_was_followed_only_part_of_the_way_may_be_a_subtotal():
    years = [(n, 40 + n * n, f"=B{n + 3}/(1+$B$1)^A{n + 3}", f"=C{n + 3}+D{n + 2}") for n in range(1, 13)]
    table = [("Hurdle rate", 0.1), ("Year", "Cash flow", "y", "Cumulative NPV"), (0, -100, -50, "=C3"), *years]
    says(workbook(table), "may be only a subtotal")


@pytest.mark.parametrize(("label", "said"), [("Discount rate", "!but"), ("WACC", 'but "WACC" (Other!B1) is 2.00%')])
def test_a_rate_on_another_sheet_is_compared_only_if_it_is_called_the_wacc(label, said):
    project = [*PROJECT[:2], ("x", 0.1), PROJECT[3]]
    says(workbook(project, Other=[(label, 0.02)]), "Ties out:", said)
    says(workbook([*project, (label, 0.02)]), "(DCF!B5) is 2.00%")


def test_only_a_label_makes_a_value_the_enterprise_value():
    says(workbook(rows(value=("NPV", "=B14+B15"))), "Value 7,505.68", "!Enterprise value")


def test_a_line_of_zeros_and_the_terminal_value_is_not_the_flows():
    table = rows(**BARE, a=("x", None, None, 0, 0, 0, 0, "=B13"), value=["=NPV(B11,D3:H3)+NPV(B11,D22:H22)"])
    says(workbook(table), "Ties out:", "(DCF!D3:H3)", "!less the terminal value")


def test_nothing_is_built_on_a_guess_that_the_files_value_belies():
    says(f"{FINE}WACC,10%\nNPV,99".encode(), "The nearest reading", "!What the book adds")
    says(f"{FINE}WACC,10%".encode(), "is ours alone", "What the book adds")


@pytest.mark.parametrize(("label", "said"), [("Free cash flow", "Ties out:"), ("FCFF", "Flows to equity go with")])
def test_only_flows_that_are_called_the_firms_must_not_go_with_the_cost_of_equity(label, said):
    says(workbook([(label, 40, 44, 48), ("Cost of equity", 0.1), ("NPV", "=NPV(B2,B1:D1)")]), said)


def test_of_many_stray_terms_only_the_first_are_listed():
    says(workbook(rows(value=["=B14+B15+SUM(D2:H2)"])), "(DCF!E2)", "!(DCF!F2)", "Nor are 3 more terms")


def test_a_range_that_is_wider_than_its_row():
    table = [*PROJECT[:3], ("NPV", "=NPV(B3,C2:Z2)-77")]  # no search would find that outlay
    says(workbook(table), "Ties out:", "(DCF!C2:E2)", "Outlay 77.00")


def test_a_terminal_value_of_the_assets_is_not_the_firm():
    says(workbook(rows(value=(), equity=(), subtotal=(), terminal=("Terminal value (asset)", 9000))), "Nothing to tie out")


def test_ebit_and_the_cash_flow_under_it_are_not_two_years():
    says(f"EBIT,40\nFCF,44\nWACC,10%\nNPV,{40 / 1.1 + 44 / 1.21}".encode(), "Does not tie out")


def test_a_total_that_stands_above_what_it_adds_up():
    table = [("x", "=SUM(B4:D4)"), ("Cash flow", 40, 44, 48), ("y", *(f"=1/1.1^{n}" for n in (1, 2, 3))), ("z", "=B2*B3", "=C2*C3", "=D2*D3")]
    says(workbook(table), "reproduces 108.79")


@pytest.mark.parametrize(("heading", "said"), [
    ("Exit", ["is discounted for 4 years, but the last flow for 3", "is 800.00"]),
    (None, ["Ties out:", "4 periods", "may be a terminal value", "!No terminal value"]),
])
def test_an_exit_price_that_closes_the_line_of_flows(heading, said):
    table = [("Year", 2027, 2028, 2029, heading), ("EBITDA", 80, 95, 92, "a remark"), ("FCF", 40, 44, 48, "=B5*D2"), ("WACC", 0.1), ("Exit multiple", 10), ("NPV", "=NPV(B4,B3:E3)")]
    says(workbook(table), *said)


def test_a_sale_that_has_its_own_date_is_not_taken_for_mid_year():
    dates = ("Date", datetime.date(2025, 6, 30), *(datetime.date(year, 12, 31) for year in (2025, 2026, 2027, 2027)))
    table = [dates, ("EBITDA", None, 80, 95, 92), ("FCF", 0, 20, 44, 48, "=B5*E2"), ("WACC", 0.1), ("Exit multiple", 10), ("Enterprise value", "=XNPV(B4,B3:F3,B1:F1)")]
    says(workbook(table), "Ties out:", "3 periods", "10 times")


def test_one_flow_that_is_pointed_at_and_a_terminal_value():
    says(b"FCF,44\nWACC,10%\nTerminal growth,2%\nEnterprise value,550", "Ties out:", "on the last flow", fcf="B1")


def test_a_terminal_value_that_is_counted_with_each_flow_does_not_tie_out():
    table = rows(terminal=("x", "=H3*(1+B12)/(B11-B12)"), terminal_today=("y", "=B13*H5"), value=["=B15+5*B14"])
    says(workbook(table), "Does not tie out", "It counts 5 times")


def test_flows_that_start_today_may_be_what_is_mistimed():
    table = rows(times=[None, None, 0, 1, 2, 3, 4], terminal_today=["=B13/(1+B11)^5"])
    says(workbook(table), "for 5 years, but the last flow for 4", "No value can be put right")


def test_a_terminal_value_that_is_early_is_put_right_whenever_the_flows_start():
    table = rows(times=[None, None, 0, 1, 2, 3, 4], terminal_today=["=B13"])
    says(workbook(table), "without being discounted", "Put right")


@pytest.mark.parametrize(("formula", "said"), [
    ("=B2+NPV(B3,C2:E2)+B5/(1+B3)^4", "Put right"),
    ("=NPV(B3,C2:E2)+B5/(1+B3)^3", "Ties out:"),
])
def test_a_terminal_value_after_an_outlay(formula, said):
    says(workbook([*PROJECT[:3], ("NPV", formula), ("Terminal value", "=E2*(1+B6)/(B3-B6)"), ("Terminal growth", 0.02)]), said)


def test_a_typed_value_on_another_sheet_may_be_the_markets():
    says(workbook(rows(), Info=[("Enterprise value", 9100), ("Free cash flow", 900)]), "Ties out:", "!Info!")


def test_a_typed_valuation_on_another_sheet_is_listed_if_it_ties_out():
    firm = [("Year", 1, 2, 3), ("FCF", 40, 44, 48), ("WACC", 0.1), ("Terminal growth", 0.02), ("Enterprise value", 40 / 1.1 + 44 / 1.21 + (48 + 612) / 1.331)]
    says(workbook(rows(), Firm=firm), "another valuation, in Firm!B5")


def test_part_of_a_typed_terminal_value_is_no_blend():
    says(workbook(rows(terminal=[9000], value=["=B15+B14/2"])), "It counts 0.5 times")


def test_a_perpetuity_in_a_reading_that_is_not_proved_is_only_supposed_wrong():
    table = rows(terminal=["=H3/(B11-B12)"], value=["=SQRT(B14+B15)*80"])
    says(workbook(table), "If DCF!H3 is the last flow of the forecast, the terminal value in DCF!B13 lacks")
