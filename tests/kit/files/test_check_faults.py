"""Small models on which `check` once said something false, each in three layouts."""

import json
import re
from pathlib import Path

import pytest
from dcf_models import LAYOUTS, laid_out, moved

from capstruct_kit.files import check_model, read_forecast
from capstruct_lib import InputError

CHECKS = Path(__file__).parent / "checks"
EXPECTED = json.loads((CHECKS / "expected.json").read_text(encoding="utf-8"))
FIGURES = (
    "ties_out", "stated_value", "value", "fcf", "times", "net_debt", "equity_value",
    "price_per_share", "implied_leverage", "leverage", "ku",
)  # fmt: skip
SAYS = {
    "crossover_a.xlsx": "has another valuation",
    "first_pv_only_a.xlsx": "leaves out the flows in",
    "nav_a.xlsx": 'adds, and should take off, "Less: remaining build cost',
    "negative_kd_a.xlsx": "is negative",
    "negative_net_cash_a.xlsx": "adds the debt and subtracts the cash",
    "net_debt_added_a.xlsx": "adds the net debt",
    "stale_base_year_a.xlsx": "19.00 years from today",
    "tv_on_pv_total_a.xlsx": "is built on a present value",
    "unnamed_slips_a.xlsx": "lacks the factor (1 + g)",
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("name", [name for name in EXPECTED if name.endswith(".xlsx")])
def test_a_model_that_was_misjudged(name, layout):
    right, move = dict(EXPECTED[name]), LAYOUTS[layout]
    found = check_model(laid_out(CHECKS / name, move))
    if "also_acceptable" in right:  # it ties out, and its verdict warns of the date
        right |= {"ties_out": True, "value": right["stated_value"]}
    if name in ("tv_on_pv_total_a.xlsx", "unnamed_slips_a.xlsx"):  # not all is accounted for
        right["value"] = None
    for key in FIGURES:
        if key in right:
            assert getattr(found, key) == (right[key] and pytest.approx(right[key])), key
    assert moved(right["stated_cell"], move) in found.verdict
    if name in SAYS:
        assert SAYS[name] in found.verdict
    else:
        assert re.fullmatch(r"Ties out: [^.]*\.\d\d in [^.]*\.", found.verdict)
    if name in SAYS and name != "crossover_a.xlsx":
        assert " holds =" in found.verdict


def test_the_parts_of_a_wacc_that_has_the_after_tax_cost_typed_in():
    lines = {name: rest for name, *rest in check_model(CHECKS / "wacc_parts_a.xlsx").read}
    assert lines["Cost of debt"] == ["7.00%", '"Cost of debt" (Rate!B5)']
    assert lines["Tax rate"][0] == "28.57%"


def test_a_negative_cost_of_debt_gives_no_ku_and_no_advice():
    path = CHECKS / "negative_kd_a.xlsx"
    assert check_model(path).ku is None
    with pytest.raises(InputError, match=r"Rate!B3\), is negative"):
        read_forecast(path)
    assert read_forecast(path, kd="5%").forecast.kd[0] == 0.05
