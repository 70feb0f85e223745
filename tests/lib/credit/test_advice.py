import re

import numpy as np
import pytest
from pytest import approx

from capstruct_lib import InputError, credit

RAILROAD = {
    "ebit": 9713, "depreciation": 2398, "debt": 31192, "equity": 149736, "beta": 0.99,
    "risk_free": 0.0457, "premium": 0.0433, "tax": 0.242, "spreads": "2025-01",
}  # fmt: skip


def advise(**changes):
    return credit.advise(**RAILROAD | changes)


def test_union_pacific():
    advice = advise(rating="A-", industry="railroads")
    figures = advice.bad_year_capacity, advice.capacity, advice.uncalibrated_capacity
    assert figures == approx((33786.38, 42232.97, 67334.49), abs=0.005)
    assert (advice.binding, advice.rating_today) == ("rating", "A-")
    assert [round(each.debt_to_ebitda, 1) for each in advice.optima] == [3.0, 3.0, 1.2]
    assert all(0 < each.gain < 0.01 for each in advice.optima[:2])
    assert repr(advice).startswith("The firm can owe 33,786 (2.8 times EBITDA) and keep BBB")
    assert advice.answer[1].endswith("room for 2,594, though that is within the estimate's error.")
    assert advice.answer[3].endswith("0.7% from borrowing more, or 4.3% from owing less.")
    # The floors may be from 1.35183 to 1.88040 times as high, and the bad year allows 53,867.59.
    assert "between 28,647 and 39,848" in " ".join(advice.notes)
    assert "42,233 (CCC)" in " ".join(advice.notes)
    assert "Transportation (Railroads)" in repr(advice)


def test_a_ceiling_binds_and_does_not_fall_in_a_bad_year():
    advice = advise(max_debt_to_ebitda=3)
    assert advice.capacity == advice.bad_year_capacity == 3 * 12111
    assert advice.binding == "max_debt_to_ebitda"
    assert "can flatter" in " ".join(advice.notes)


def test_a_countrys_spread_and_an_own_table():
    assert advise(country_spread="2%").capacity == approx(9713 / (2.5 * (0.0457 + 0.012 + 0.02)))
    own = credit.RatingTable(["sound", "weak"], [4, None], ["1%", "4%"])
    advice = advise(table=own, spreads=None, lowest_rating="sound")
    assert advice.capacity == approx(9713 / (4 * 0.0557))


@pytest.mark.parametrize("seed", range(30))
def test_no_debt_on_a_fine_grid_beats_an_optimum(seed):
    rng = np.random.default_rng(seed)
    worth, share, cap = rng.uniform(600, 3000), rng.uniform(0, 0.6), rng.choice([0.1, 0.3, 0.99])
    market = {"ebit": 100, "risk_free": rng.uniform(0.02, 0.08), "tax": rng.uniform(0, 0.4)}
    beta, small = rng.uniform(0.6, 2), bool(seed % 2)
    advice = credit.advise(
        **market, depreciation=30, debt=worth * share, equity=worth * (1 - share), beta=beta,
        premium=0.05, small=small, interest_cap=cap, growth=0,
    )  # fmt: skip
    table = credit.rating_table(size="small" if small else "large")
    market |= {"table": table, "choose": "best", "interest_cap": cap * 130}
    shares = np.append(np.linspace(0, 0.9, 20_001), share)

    def schedule(unlevered_beta):
        return credit.schedule(
            shares, capital=worth, unlevered_beta=unlevered_beta, premium=0.05, **market
        )

    wacc = schedule(beta * 0.05 / (schedule(1).ke[-1] - market["risk_free"])).wacc
    gains = [wacc[-1] / wacc.min() - 1]
    for cost in (0.165, 0.45):
        vu, priced = worth, market | {"distress_cost": cost}
        for _ in range(60):
            today = credit.by_spreads(worth * share, unlevered_value=vu, **priced)
            vu += worth - today.levered_value
        found = credit.by_spreads(worth * shares, unlevered_value=vu, **priced)
        gains.append(found.levered_value.max() / worth - 1)
    for optimum, gain in zip(advice.optima, gains, strict=True):
        assert gain - 1e-9 <= optimum.gain <= gain + 1e-4


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"ebit": -100}, "can carry no debt"),
        ({"ebit": -5000, "max_debt_to_ebitda": 3, "interest_cap": 0.3}, "31,192 past its capacity"),
        ({"ebit": -100, "rating": "A"}, "^With no operating profit"),
        ({"ebit": 0, "debt": 0}, "no debt today"),
        ({"debt": 0, "rating": "AA"}, "needs both debt and a profit"),
        ({"debt": 90_000}, "22,666 past its capacity"),
        ({"debt": 60_000}, "6,132 too much for a bad year"),
        ({"debt": 70_000}, r"today's 70,000 \(CCC\)"),
        ({"debt": 5000, "rating": "B-"}, "^Do not act.*(?s:.*)multiplied by 17.20"),
        ({"debt": 90_000, "rating": "B+"}, "may understate how far"),
        ({"debt": 90_000, "rating": "B-", "risk_free": 0.01}, "^Do not act.*(?s:.*)fit gives A-"),
        ({"rating": "D"}, "its last rating"),
        ({"rating": "Baa1"}, "no Baa1, so it was taken as BBB"),
        ({"equity": 149.736, "debt": 31.192}, "in the same unit"),
        ({"growth": 0.09}, "gives no value and no gain"),
        ({"risk_free": 0.03}, "may stop sooner"),
        ({"risk_free": 0.005}, "^Do not act.* all that the firm is worth"),
        ({"debt": 3e5, "equity": 5000}, "is over 10% from owing less"),
        ({"debt": 9000, "rating": "AAA"}, "^On interest coverage alone"),
        ({"max_debt_to_ebitda": 1}, "^The firm can owe 12,111.*(?s:.*)holds up to 63,484"),
    ],
)
def test_an_unusual_firm_gets_an_answer(changes, said):
    advice = advise(**changes)
    assert re.search(said, repr(advice))
    assert not re.search(r"\b(nan|inf|None)\b", repr(advice))
    assert 3 <= len(advice.answer) <= 4
    assert advice.answer[0].startswith("Do not act") == bool(advice.do_not_act)


def test_a_utility_that_the_table_cannot_rate_is_promised_no_gain():
    advice = advise(ebit=1300, depreciation=650, debt=12_400, equity=25_000, beta=0.4, rating="A")
    assert advice.answer[0].startswith("Do not act")
    assert "gain in value" not in repr(advice)
    assert {row[-1] for row in advice.table().cells()} == {""}
    assert [each.gain for each in advice.optima] == [None] * 3
    assert "Growth is not below" not in repr(advice)


def test_no_profit_shows_no_gains():
    advice = advise(ebit=-1)
    assert (advice.capacity, advice.bad_year_capacity, advice.rating_today) == (0, 0, "D")
    assert [(each.debt, each.gain) for each in advice.optima] == [(0, None)] * 3


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tax": 24}, r'tax is 24.*0\.24 or "24%"'),
        ({"country_spread": 0.5}, 'would be 50%. Write "0.5%" or "50%"'),
        ({"bad_year": 1}, "bad_year is 1"),
        ({"industry": "regional banks"}, "financial industry"),
        ({"rating": "A--"}, "nearest are A-"),
        ({"lowest_rating": "D"}, "no debt can fall below"),
        ({"equity": 0}, "equity is 0"),
        ({"ebit": [1, 2]}, "ebit is one number"),
        ({"ebit": float("nan")}, "ebit is nan"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        advise(**changes)
