"""The times at which a line of flows may have been taken to fall."""

import datetime
import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from .discounted import PERIODS, DiscountRate, Reading
from .figures import Run, distinct, where
from .proposals import MOST_OF_A_KIND, Proposals, alongside

_DAYS_A_YEAR = (365, 365.25, 360)
_MOST_YEARS = 1000  # or (1 + rate) ^ years could overflow


@dataclass(frozen=True)
class Timing:
    """In years, true to within `rounding`. A stub may take only `first_share` of the first flow."""

    times: tuple[float, ...]
    oddness: int = 0
    source: str = ""
    first_share: float = 1.0
    rounding: float = 0.0

    def reading(self, flows: Run, rate: DiscountRate) -> Reading:
        """An error in the times counts as one in the rate, and in the share of the first flow."""
        error = self.rounding * rate.values[-1] / self.times[-1]
        rate = replace(rate, rounding=rate.rounding + error)
        if self.first_share == 1:
            return Reading(flows, self.times, rate, timed_by=self.source)
        first = flows[0]
        rounding = first.rounding + 2 * self.rounding * abs(first.value)
        first = replace(first, value=first.value * self.first_share, rounding=rounding)
        added = f"with {self.first_share:.1%} of the first"
        return Reading((first, *flows[1:]), self.times, rate, added=added, timed_by=self.source)


def after_a_stub(size: int, stub: float, mid_year: bool) -> tuple[float, ...]:
    ends = (stub + np.arange(size)).tolist()
    return (stub / 2, *(end - 0.5 for end in ends[1:])) if mid_year else tuple(ends)


class Timings:
    """Sorts out a file's times, dates and stubs, once for all its lines of flows."""

    def __init__(self, found: Proposals) -> None:
        figures = found.figures
        named = [run for line in figures.lines("time") for run in figures.runs(line)]
        counts = [run for run in found.runs if run[-1].value - run[-2].value == 1]
        self._times = [run for run in dict.fromkeys(named + counts) if run[-1].value < 100]
        dates = [x for x in found.cells if x.kind == "date"]
        self._dates = [run for run in figures.runs(dates) if len(run) > 2]
        self._origins = distinct(x for x in dates if not any(x in run for run in self._dates))
        self._stubs = distinct(x for x in found.labelled("stub", "time") if 0 < x.value < 1)

    def of(self, flows: Run) -> list[Timing]:
        found = [*_regular(flows), *self._from_times(flows), *self._from_dates(flows)]
        for stub in self._stubs[:MOST_OF_A_KIND]:
            source = f"a stub in {where([stub])}"
            found += _with_a_stub(len(flows), stub.value, source, stub.rounding)
        first: dict[object, Timing] = {}
        for timing in sorted(found, key=lambda x: x.oddness):
            in_order = all(a < b for a, b in itertools.pairwise(timing.times))
            if in_order and 0 < timing.times[-1] < _MOST_YEARS:
                first.setdefault((timing.times, timing.first_share), timing)
        return list(first.values())

    def _from_times(self, flows: Run) -> Iterator[Timing]:
        for line in alongside(self._times, flows)[:MOST_OF_A_KIND]:
            times = tuple(x.value for x in line)
            rounding = min(x.rounding for x in line) if any(2 * t % 1 for t in times) else 0.0
            timing = Timing(times, 0 if 0 <= times[0] <= 1 else 2, where(line), rounding=rounding)
            yield timing
            for share in (times[0], 2 * times[0]):  # of a stub, at its end or in its middle
                yield from [replace(timing, oddness=2, first_share=share)] if 0 < share < 1 else []

    def _from_dates(self, flows: Run) -> Iterator[Timing]:
        for line in alongside(self._dates, flows)[:MOST_OF_A_KIND]:
            earlier = [run[run.index(line[0]) - 1] for run in self._dates if line[0] in run[1:]]
            origins = (*earlier, line[0], *self._origins[:MOST_OF_A_KIND])
            for origin, (rank, year) in itertools.product(origins, enumerate(_DAYS_A_YEAR)):
                times = tuple((x.value - origin.value) / year for x in line)
                source = f"{where(line)}, from {datetime.date.fromordinal(int(origin.value))}"
                yield Timing(times, 1 + rank, source)
                if 0 < times[0] < 1:
                    yield Timing(times, 2 + rank, source, times[0])
                    yield from _with_a_stub(len(line), times[0], source, 0.0)


def _regular(flows: Run) -> Iterator[Timing]:
    count = np.arange(1.0, len(flows) + 1)
    yield Timing((*count.tolist(),))
    yield Timing((*(count - 0.5).tolist(),), 1)
    yield Timing((*(count - 1).tolist(),), 0 if flows[0].value <= 0 else 2)
    yield Timing((0.0, *(count[:-1] - 0.5).tolist()), 3)
    for per_year, name in PERIODS.items():
        for early in (0, 0.5, 1) if len(flows) >= max(per_year // 2, 4) else ():
            yield Timing((*((count - early) / per_year).tolist(),), 2 + (early == 0.5), name)


def _with_a_stub(size: int, stub: float, source: str, rounding: float) -> Iterator[Timing]:
    for mid_year, share in itertools.product((False, True), (1.0, stub)):
        yield Timing(after_a_stub(size, stub, mid_year), 1, source, share, rounding)
