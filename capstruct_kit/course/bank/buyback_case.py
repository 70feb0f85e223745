"""Case: a buyback financed by debt."""

from pathlib import Path

from capstruct_kit.course.questions.case import Case, Sum
from capstruct_kit.course.questions.exercise import Draw, require
from capstruct_lib import credit

_TABLE = credit.rating_table("2025-01", size="small")
_FLOORS = {name: x for name, x in zip(_TABLE.ratings, _TABLE.floors, strict=True) if x}
_SPREADS = dict(zip(_TABLE.ratings, _TABLE.spreads, strict=True))
_LISTED = ("A", "A-", "BBB", "BB+", "BB", "B+", "B")


class Buyback:
    """One student's firm and plan, and the figures that several parts need."""

    def __init__(self, draw: Draw) -> None:
        self.ebit, self.shares = draw.between(200, 480), draw.between(100, 160)
        self.tax, self.fall = draw.between(0.21, 0.3, 0.01), draw.between(0.2, 0.4, 0.01)
        self.ku, self.growth = draw.between(0.075, 0.09, 0.001), draw.between(0.01, 0.02, 0.001)
        self.risk_free = draw.between(0.035, 0.045, 0.001)
        self.debt = draw.between(2.6 * self.ebit, 4.5 * self.ebit, 10)
        self.fees = round(0.015 * self.debt)
        self.kept, self.earnings = 1 - self.tax, self.ebit * (1 - self.tax)
        fcf = self.earnings * draw.between(0.8, 0.92, 0.01)
        self.price = round(fcf / (self.ku - self.growth) / self.shares, 2)

        self.bad_ebit, self.bbb_kd = self.ebit * (1 - self.fall), self.kd_at("BBB")
        normal, bad = (
            credit.ratings(self.debt, ebit=ebit, risk_free=self.risk_free, table=_TABLE)[0]
            for ebit in (self.ebit, self.bad_ebit)
        )
        require(normal in _LISTED[:3] and bad in _LISTED[1:])
        self.bad_rating, self.kd = bad, round(self.kd_at(normal), 6)
        self.capacity = self.bad_ebit / (_FLOORS["BBB"] * self.bbb_kd)
        require(abs(self.debt / self.capacity - 1) > 0.03)  # no verdict turns on rounding
        require(all(abs(self.coverage_at(name) - _FLOORS[name]) > 0.005 for name in _LISTED))

        self.shares_left = self.shares - self.debt / self.price
        self.new_earnings = (self.ebit - self.kd * self.debt) * (1 - self.tax)
        self.eps, self.new_eps = self.earnings / self.shares, self.new_earnings / self.shares_left
        self.rise, self.shield = self.new_eps / self.eps - 1, self.tax * self.kd * self.debt
        self.exact_vts = self.shield / (self.ku - self.growth)
        # Later parts give these, rounded, so that one slip does not spoil the rest.
        self.eps_rise, self.vts = round(self.rise, 2), round(self.exact_vts)
        self.limit, self.gain = round(self.capacity, 6) // 10 * 10, self.vts - self.fees
        self.price_rise = self.gain / (self.shares * self.price)
        self.gain_at_limit = self.gain * self.limit / self.debt
        require(self.rise > 1.5 * self.price_rise and self.shares_left > 0.55 * self.shares)

    def kd_at(self, rating: str) -> float:
        return self.risk_free + _SPREADS[rating]

    def coverage_at(self, rating: str) -> float:
        return self.bad_ebit / (self.kd_at(rating) * self.debt)

    @property
    def trials(self) -> str:
        return "\n\n".join(
            f"At {name}, coverage = {self.bad_ebit:.2f} / ({self.kd_at(name):.2%} × "
            f"{self.debt:,.0f}) = {self.coverage_at(name):.3f}, against {_FLOORS[name]:g}."
            for name in _LISTED[: _LISTED.index(self.bad_rating) + 1]
        )


CASE = Case(Path(__file__).with_name("cases") / "buyback-case.toml", Buyback)


@CASE.part("rate", 0.0005)
def buyback_eps(x: Buyback) -> Sum:
    return x.rise, {
        "No interest": x.earnings / x.shares_left / x.eps - 1,
        "Interest not deducted": (x.new_earnings - x.shield) / x.shares_left / x.eps - 1,
        "The old share count": x.new_earnings / x.earnings - 1,
    }


@CASE.part("amount", 0.05)
def buyback_shields(x: Buyback) -> Sum:
    return x.exact_vts, {
        "Permanent debt": x.tax * x.debt,
        "Shields at Kd": x.shield / (x.kd - x.growth),
        "No growth": x.shield / x.ku,
    }


@CASE.part("amount", 0.01)
def buyback_price(x: Buyback) -> Sum:
    return x.price + x.gain / x.shares, {
        "The same P/E": x.price * (1 + x.eps_rise),
        "Bought at the old price": x.price + x.gain / x.shares_left,
        "No fees": x.price + x.vts / x.shares,
    }


@CASE.part("number", 0.002)
def buyback_rating(x: Buyback) -> Sum:
    return x.coverage_at(x.bad_rating), {
        "A normal year": x.ebit / (x.kd * x.debt),
        "Rf for Kd": x.bad_ebit / (x.risk_free * x.debt),
        "Stopped too soon": x.coverage_at(_LISTED[_LISTED.index(x.bad_rating) - 1]),
    }


@CASE.part("amount", 0.5)
def buyback_capacity(x: Buyback) -> Sum:
    return x.capacity, {
        "A normal year": x.ebit / (_FLOORS["BBB"] * x.bbb_kd),
        "Rf for Kd": x.bad_ebit / (_FLOORS["BBB"] * x.risk_free),
    }


@CASE.part("text")
def buyback_advice(x: Buyback) -> str:
    return "approve" if x.debt < x.capacity else "cut"
