"""`check_model` on kinds of model that public workbooks showed, and what its verdict says."""

import numpy as np
import pytest
from dcf_models import FLOWS, across, exported, rows, stored, workbook

import capstruct_lib as cs
from capstruct_kit.files import check_model, read_forecast

WACC = 0.4 * 0.061 * 0.75 + 0.6 * 0.112
KU = WACC + 0.4 * 0.061 * 0.25
RIGHT = cs.dcf(FLOWS, WACC, growth=0.02).enterprise_value
FACTORS = 1.1 ** -np.arange(1.0, 6)


def project(present, total="=B5+SUM(D5:H5)", outlay=-9000):
    """Its net flow is in no line."""
    return workbook([
        ("Year", 0, None, 1, 2, 3, 4, 5),
        ("Benefits", None, None, 4380, 4920, 5520, 6190, 6950),
        ("Costs", None, None, 300, 317, 322, 338, 341),
        ("Discount rate", 0.1),
        ("Present value", outlay, None, *present),
        ("NPV", total),
    ])  # fmt: skip


NET = (4080, 4603, 5198, 5852, 6609)


@pytest.mark.parametrize(
    "formula",
    [
        "=({c}2-{c}3)/(1+$B$4)^{c}1",
        "=ROUND({c}2/1.1^{c}1,-1)-ROUND({c}3/1.1^{c}1,-1)",
        "=IF({c}1>0,({c}2-{c}3)*POWER(1+$B$4,-{c}1),0)",
        "=-PV($B$4,{c}1,0,{c}2-{c}3)",
    ],
)
def test_flows_that_only_the_formulas_add_up(formula):
    data = project(across(formula)[2:])
    found = check_model(data)
    assert (found.ties_out, found.fcf, found.outlay) == (True, NET, 9000)
    assert found.stated_value == stored(data)["B6"].value
    assert found.value == pytest.approx(FACTORS @ NET - 9000)
    plan = read_forecast(data, kd=0.06, tax=0.25, leverage=0.3, theory="ku")
    assert plan.value().levered_value[0] == pytest.approx(FACTORS @ NET)


@pytest.mark.parametrize(
    "third",
    [
        "=(E2-F3)/1.1^3",
        "=(F2-E3)/1.1^3",
        "=(F2-F3)/1.1^2",
        "=(F2-F3)/1.12^3",
        "=(F2-F3)*2/1.1^3",
        3905,
    ],
)
def test_following_the_formulas_does_not_excuse_a_wrong_one(third):
    present = across("=({c}2-{c}3)/(1+$B$4)^{c}1")[2:]
    present[2] = third
    assert check_model(project(present)).ties_out is False


@pytest.mark.parametrize("value", ["=B14*2+B15", "=B15-B14", "=B14*0.9+B15", "=B14+B15-H2"])
def test_following_the_formulas_does_not_excuse_a_wrong_sum(value):
    found = check_model(workbook(rows(value=[value])))
    assert (found.ties_out, found.value) == (False, pytest.approx(RIGHT))


def test_a_value_in_thousands():
    found = check_model(workbook(rows(value=["=(B14+B15)/1000"])))
    assert (found.ties_out, found.value) == (True, pytest.approx(RIGHT / 1000))


def test_a_sum_that_skips_a_year():
    found = check_model(workbook(rows(subtotal=["=D6+E6+G6+H6"])))
    assert "leaves out the flow in DCF!F3: DCF!B15 holds =D6+E6+G6+H6" in found.verdict


def test_an_outlay_against_one_distant_sum():
    table = [("Saved", None, 4361.7), ("Price", 1250), ("NPV", "=C1/POWER(1.07,20)-B2")]
    found = check_model(workbook(table))
    assert (found.ties_out, found.fcf, found.times, found.outlay) == (True, (4361.7,), (20,), 1250)


def test_an_npv_of_zero():
    table = [("Year", 0, 1, 2), ("Cash flow", -100, 62.5, 78.125), ("Hurdle rate", "=1/4")]
    found = check_model(workbook([*table, ("NPV", "=B2+NPV(B3,C2:D2)")]))
    assert (found.ties_out, found.stated_value, found.fcf) == (True, 0, (62.5, 78.125))


@pytest.mark.parametrize(("signs", "ties_out"), [("+B18-B17", True), ("+B18+B17", False)])
def test_cash_and_debt_inside_the_npv_cell(signs, ties_out):
    table = rows(
        value=("NPV", f"=NPV(B11,D3:H3){signs}"), price=["=B16/B20"],
        **dict.fromkeys(("growth", "terminal", "terminal_today", "subtotal", "equity"), ()),
    )  # fmt: skip
    found = check_model(workbook(table))
    assert found.ties_out is ties_out
    assert found.price_per_share == pytest.approx(
        (cs.dcf(FLOWS, WACC).enterprise_value - 1280) / 125
    )


def test_equal_flows_are_not_taken_for_a_mistimed_terminal_value():
    years = zip((0, 15000, 15000, 15000), (20000, 10000, 0, 0), strict=True)
    table = [
        (t, gain, cost, f"=B{t + 3}-C{t + 3}", f"=D{t + 3}/(1+$B$1)^A{t + 3}")
        for t, (gain, cost) in enumerate(years)
    ]
    head = [("Discount rate", 0.05), ("Year", "Inbound", "Outbound", "Net", "PV")]
    found = check_model(workbook([*head, *table, ("Total", None, None, None, "=SUM(E3:E6)")]))
    assert (found.ties_out, found.fcf, found.slips) == (True, (5000, 15000, 15000), ())


def test_a_value_beside_a_table_and_a_comment_beside_a_label():
    table = rows(
        factors=[None, None, 0.9259, 0.8573, 0.7938, 0.735, 0.6806],
        terminal_today=["=B13/(1+B11)^5"], value=["=B14+B15", None, None, 7001, 7002, 7003],
        comment=("Terminal value = (FCF x (1+g))/(WACC-g)",),
    )  # fmt: skip
    data = workbook(table)
    found = check_model(data)
    assert (found.ties_out, found.stated_value) == (False, stored(data)["B16"].value)
    assert (found.slips, "DCF!B16 holds =B14+B15" in found.verdict) == ((), True)


def test_a_present_value_that_was_typed_over():
    present = across("={c}3*{c}5")
    present[4] = 350.5
    found = check_model(workbook(rows(present=present)))
    assert (found.ties_out, found.value) == (False, None)
    assert "(DCF!F6), as it stands" in found.verdict


def test_placeholders_do_not_tie_out():
    table = [("Equity", 1), ("Debt", 1), ("Share", 0.5), ("Other", 0), ("Multiple", 2)]
    value = ("Enterprise value", "=B5+0*SUM(B1:B4)^1")
    assert check_model(workbook([*table, value])).ties_out is False


def test_an_unreadable_input_does_not_block_the_report_of_a_workbook_that_discounts():
    found = check_model(
        workbook(
            [
                *rows(present=("z", *across("={c}3*{c}5")))[:6],
                (),
                (),
                (),
                (),
                ("x", 0.7),
                ("Terminal value", "tbc"),
                ("y", "=D6+E6*3"),
            ]
        )
    )
    assert (found.ties_out, found.value) == (None, None)
    assert "B12" in found.notes[0]


def test_a_sum_that_no_label_names_may_be_a_subtotal():
    table = [("Year", 1, 2, 3), ("Costs", 40, 44, 48), ("Rate", 0.1), ("abc", "=NPV(B3,B2:D2)")]
    assert "only a subtotal" in check_model(workbook(table)).verdict


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"times": [None, None, 0.5, 1.5, 2.5, 3.5, 4.5], "growth": ("Exit multiple", 8.5),
          "terminal": ["=B12*H2"]}, "If that flow falls mid-year"),
        ({"equity": ["=B16+B17+B18"]}, "adds the debt"),
        ({"value": ["=B14+B15-B17"]}, "no enterprise value"),
        ({"subtotal": ["=NPV(B11,D6:H6)"], "terminal_today": [0], "terminal": (), "growth": ()},
         "discounted twice"),
    ],
)  # fmt: skip
def test_a_warning_is_in_the_verdict(changes, warning):
    found = check_model(workbook(rows(**changes)))
    assert found.verdict.startswith("Ties out, with a warning")
    assert warning in found.verdict


@pytest.mark.parametrize("growth", [0, 0.02])
def test_a_perpetuity_of_the_last_present_value(growth):
    found = check_model(workbook(rows(growth=[growth], terminal=["=H6*(1+B12)/(B11-B12)"])))
    assert (found.ties_out, "discounted twice" in found.verdict) == (False, True)
    assert found.value == pytest.approx(cs.dcf(FLOWS, WACC, growth=growth).enterprise_value)


def test_a_wrong_perpetuity_inside_the_last_flow():
    table = [
        ("Year", 0, 1, 2, 3),
        ("Income", None, 90, 94.5, 99.2),
        ("Terminal value", None, None, None, "=E2/(B5-B6)"),
        ("Net cash flow", -1600, "=C2", "=D2", "=E2+E3"),
        ("Discount rate", 0.07),
        ("Terminal growth", 0.03),
        ("NPV", "=NPV(B5,C4:E4)+B4"),
    ]
    found = check_model(workbook(table))
    assert (found.ties_out, "lacks the factor (1 + g)" in found.verdict) == (False, True)
    right = cs.dcf([90, 94.5, 99.2], 0.07, growth=0.03).enterprise_value
    assert found.value == pytest.approx(right - 1600)


def test_a_sum_that_keeps_only_the_last_flow():
    found = check_model(workbook(rows(subtotal=(), value=["=B14+H6"])))
    assert "leaves out the flows in DCF!D3:G3" in found.verdict


def test_a_past_year_among_the_flows():
    data = workbook(rows(years=["2024A", "2025A", *(f"{y}E" for y in range(2026, 2031))]))
    found = check_model(data, fcf="C3:H3")
    assert (found.ties_out, "past year" in found.verdict) == (False, True)


def test_a_what_if_does_not_accuse_the_file():
    found = check_model(workbook(rows()), growth="1%")
    assert found.verdict.startswith("The file ties out")
    assert (found.changed, "not the file's" in str(found)) == (("growth",), False)
    assert found.value == pytest.approx(cs.dcf(FLOWS, WACC, growth=0.01).enterprise_value)


def test_a_value_that_was_pasted_over_is_the_cell_at_fault():
    found = check_model(workbook(rows(value=[7000])))
    assert f"Its own DCF!B15 + DCF!B14 give {RIGHT:,.2f}" in found.verdict


@pytest.mark.parametrize(
    "changes",
    [
        {"ke": ("甲", 0.112), "kd": ("乙", 0.061), "tax": ("丙", 0.25), "weight": ("丁", 0.4)},
        {"tax": (), "wacc": ["=B10*B8*(1-0.25)+(1-B10)*B7"]},
        {"weight": ("D", 400, 600), "wacc": ["=(B10*B8*(1-B9)+C10*B7)/(B10+C10)"]},
        {"weight": ("D/E", "=2/3"), "wacc": ["=(B10*B8*(1-B9)+B7)/(1+B10)"]},
    ],
)
def test_the_parts_of_a_wacc_are_found_by_arithmetic(changes):
    found = check_model(workbook(rows(**changes)))
    assert (found.leverage, found.ku) == pytest.approx((0.4, KU))


def test_a_scenarios_rate_takes_the_parts_of_the_wacc_that_is_worked_out():
    worked = ("WACC, worked out", "=B10*B8*(1-B9)+(1-B10)*B7")
    found = check_model(workbook(rows(kd=("Kd*", 0.061), wacc=[0.09], worked=worked)))
    assert found.ku == pytest.approx(0.09 + KU - WACC)
    assert any("The flows are discounted at 9.00%" in note for note in found.notes)


@pytest.mark.parametrize(
    "changes",
    [
        {"debt": ("甲", 1500), "cash": ("乙", 220), "equity": ("丙", "=B16-B17+B18"),
         "shares": ("丁", 125), "price": ("戊", "=B19/B20")},
        {"debt": ("Owed", 1500), "equity": (), "price": ["=(B16-B17+B18)/B20"]},
        {"debt": (), "equity": ["=B16-1500+B18"]},
    ],
)  # fmt: skip
def test_the_bridge_is_found_by_its_formulas(changes):
    found = check_model(workbook(rows(**changes)))
    assert (found.net_debt, found.price_per_share) == pytest.approx((1280, (RIGHT - 1280) / 125))


def test_the_weights_are_tested_on_the_debt_behind_a_net_debt():
    found = check_model(workbook(rows(equity=["=B16-B22"], net=("Net debt", "=B17-B18"))))
    assert found.implied_leverage == pytest.approx(1500 / (RIGHT + 220))


def test_an_export_whose_present_values_do_not_add_up():
    table = rows(
        ebitda=("Total cash flow", *across("={c}3")[:-1], "=H3+B13"), present=across("={c}2*{c}5"),
        terminal_today=(), subtotal=(), value=["=SUM(D6:H6)"],
    )  # fmt: skip
    assert check_model(exported(workbook(table))).ties_out
    table[15] = ("Enterprise value", "=SUM(D6:H6)+15")
    assert check_model(exported(workbook(table))).ties_out is False


def test_an_outlay_that_only_a_copy_of_the_flows_shows():
    text = b"Year,,1,2,3\nCash flow,,40,47,52\n\nYear,0,1,2,3\nProject,-100,40,47,52"
    text += b"\nWACC,10%\nNPV,114.27"
    assert "leaves out the outlay in B5" in check_model(text).verdict
