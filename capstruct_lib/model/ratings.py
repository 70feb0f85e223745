"""The second circle: debt sets interest, interest coverage, coverage the rating, and that Kd.

A rating is a place in a table, from 0 for the best. `kd` has a rate for each rating, and `floors`
the least coverage of each but the last. A rating is self-consistent if EBIT / (Kd D), at its own
Kd, is at least its floor and below the next better rating's.
"""

import numpy as np

from .arrays import Array, Flags, Numbers

_ROUNDING = 1 + 1e-12  # a debt that was computed from a floor must count as on it


def most_debt(ebit: float, kd: Array, floors: Array) -> Array:
    """For each rating but the last, the debt that takes its coverage down to its floor."""
    return max(ebit, 0) / (kd[:-1] * floors)


def least_debt(ebit: float, kd: Array, floors: Array) -> Array:
    """For each rating but the first, the debt above which its coverage earns nothing better."""
    return max(ebit, 0) / (kd[1:] * floors)


def self_consistent(debt: float, ebit: float, kd: Array, floors: Array) -> Flags:
    covered = debt <= most_debt(ebit, kd, floors) * _ROUNDING
    no_better = debt > least_debt(ebit, kd, floors) * _ROUNDING
    return np.logical_and([*covered, True], [True, *no_better])


def capacities(ebit: float, kd: Array, floors: Array, choose: str) -> Array:
    """For each rating but the last, the most debt whose best or worst solution is no lower.

    The best solution is the first rating that covers its own interest, and the worst is the last
    whose interest is too heavy for anything better.
    """
    if choose == "best":
        return np.maximum.accumulate(most_debt(ebit, kd, floors))
    return np.minimum.accumulate(least_debt(ebit, kd, floors)[::-1])[::-1]


def chosen(debt: Numbers, ebit: float, kd: Array, floors: Array, choose: str) -> Numbers:
    """The best or the worst self-consistent rating at each debt."""
    return np.searchsorted(capacities(ebit, kd, floors, choose) * _ROUNDING, debt)


def calibration(rating: int, debt: float, ebit: float, kd: Array, floors: Array) -> float:
    """The factor on every floor that puts this debt in the middle of this rating's range."""
    slack = most_debt(ebit, kd, floors) / debt
    return float(np.sqrt(slack[rating] * slack[:rating].max()) if rating else min(1, slack[0]))


def deductible(ebit: float, cap: float | None) -> float:
    return max(ebit if cap is None else min(ebit, cap), 0)


def tax_saved(interest: Numbers, tax: float, limit: float) -> Numbers:
    """T*, the tax saved by a unit of interest, when at most `limit` can be deducted."""
    return tax * np.divide(limit, interest, out=np.ones_like(interest), where=interest > limit)


def hamada(leverage: Numbers, tax: Numbers) -> Numbers:
    """The equity's beta over the unlevered beta, if the debt has none."""
    return 1 + (1 - tax) * leverage / (1 - leverage)


def priced_default(kd: Numbers, safe_kd: float, recovery: float) -> Numbers:
    """q, the yearly pricing probability of default at which a loan at Kd earns the safe rate."""
    return np.minimum(1, (kd - safe_kd) / ((1 + kd) * (1 - recovery)))


def until_default(q: Numbers, safe_kd: float) -> tuple[Numbers, Numbers]:
    """The value of 1 in each year that is survived, and of 1 in the year of default."""
    return (1 - q) / (safe_kd + q), q / (safe_kd + q)
