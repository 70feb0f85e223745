"""The reading that reproduces a value whose formulas are missing, or cannot be followed.

Among rounded figures, some far-fetched reading comes close to almost any value. So such a match
must fit the present values and the terminal value that the file shows, and be unlikely to be luck.
"""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from capstruct_lib.model.arrays import Array

from . import terminal
from .discounted import LUMP, Proof, Reading, Terminal
from .figures import EXACT, Figure, distinct, where
from .proposals import MOST_OF_A_KIND, Proposals
from .slips import is_headed_terminal, is_on_time, judged, perpetuity_slip
from .trials import Trials, proposed, shown

_SURE = 1e-8  # a match this close, as a share of the value, is no accident
_LOOSEST = 0.015  # figures that are rounded by more than this share prove nothing
_NEARBY = 0.05  # readings this close to the value are a match's rivals
_MOST_LUCK = 0.05  # the chance that one of them would have matched as well
_COARSER = 10  # figures are taken to be rounded at most this much more coarsely than the value
_MOST_TRIED = 60  # of the readings that come near


@dataclass(frozen=True)
class _Ending:
    """A terminal value; or `growth` on a terminal year's `flow`, or else on the last; or nothing.

    It stands `late` years after the last flow, or with None is not discounted.
    """

    oddness: float
    end: Terminal | None = None
    growth: Figure | None = None
    flow: Figure | None = None
    late: float | None = 0.0

    def today(self, trials: Trials) -> Array:
        value: Array = np.full_like(trials.total, self.end.value if self.end else 0.0)
        if self.growth:
            gap = trials.last_rate - self.growth.value
            flow = self.flow.value if self.flow else trials.last_flow * (1 + self.growth.value)
            value = flow / np.where(gap > 0, gap, np.nan)
        if self.late is None:
            return value
        return np.asarray(value * trials.last_factor * (1 + trials.last_rate) ** -self.late)

    def on(self, reading: Reading) -> Reading:
        end = terminal.grown(reading, self.growth, self.flow) if self.growth else self.end
        delay = -reading.times[-1] if self.late is None else self.late
        return replace(reading, terminal=end and replace(end, delay=delay))


class Search:
    def __init__(self, found: Proposals) -> None:
        self._found, self._figures, given = found, found.figures, found.given
        self._shown = Trials(shown(found))
        self._all = Trials([])
        amounts = (x for x in found.labelled("terminal") if x.kind == "amount" and abs(x.value) > 1)
        self._terminals = distinct([*filter(None, [given.terminal]), *amounts])[:MOST_OF_A_KIND]
        rates = [*filter(None, [given.growth]), *terminal.growths(self._figures, found.near)]
        self._growths = distinct(rates)[:MOST_OF_A_KIND]

    def proof(self, stated: Figure) -> Proof:
        if proof := self._first(stated, is_shown=True):
            return proof
        self._all = Trials(proposed(self._found))
        return self._first(stated, is_shown=False) or self.nearest(stated)

    def _first(self, stated: Figure, is_shown: bool) -> Proof | None:
        for reading, tolerance in self._matches(stated, is_shown):
            if sound := self._sound(reading):
                # The match has passed its tests. This only allows for the file's own terminal
                # value, which differs from the matched one within rounding.
                tolerance += abs(sound.value - reading.value)
                proof = judged(self._figures, stated, sound, tolerance)
                # A slip is named only in flows that are known to be the model's.
                if proof.ties_out or is_shown or self._found.oddness(reading.flows) <= 1:
                    return proof
        return None

    def _endings(self) -> Iterator[_Ending]:
        found, figures = self._found, self._figures
        yield _Ending(0.5)  # a line that holds the terminal value ties too, but says less
        lines = [line for line in found.lines[:MOST_OF_A_KIND] if len(line) > 1]
        lumps = [last for *_, flow, last in lines if abs(last.value) > LUMP * abs(flow.value)]
        metrics = [line[-1] for line in figures.lines("metric", MOST_OF_A_KIND)]
        sales = terminal.exit_values(figures, found.labelled("multiple")[:2] + metrics)
        ends = [_Ending(0, Terminal.of(x)) for x in self._terminals]
        ends += [_Ending(1, x) for x in (*map(Terminal.of, lumps), *sales)]
        for rank, growth in enumerate(self._growths):
            ends.append(_Ending(rank, None, growth))
            ends += [_Ending(1, None, growth, line[-1]) for line in lines[:1]]
        for end, late in itertools.product(ends, (0.0, 0.5, None, 1.0)):
            yield replace(end, late=late, oddness=end.oddness + (late == 1))

    def _matches(self, stated: Figure, is_shown: bool) -> Iterator[tuple[Reading, float]]:
        """Those that need no allowance for rounding come first, and then the least odd."""
        trials, near, nearby = self._shown if is_shown else self._all, [], Counter[float]()
        sizes = np.maximum(abs(stated.value), abs(trials.last_flow))  # an NPV may be near zero
        extras = [None, *self._found.extras(stated)]
        for extra, ending in itertools.product(extras, self._endings()):
            target = stated.value - (extra.value if extra else 0)
            gaps = abs(trials.total + ending.today(trials) - target)
            close = np.flatnonzero(gaps <= _NEARBY * sizes)
            odd = trials.oddness[close] + ending.oddness
            rough = (gaps > stated.rounding + EXACT * sizes)[close]
            nearby.update(odd.tolist())
            best = np.lexsort((odd, rough))[:_MOST_TRIED]
            near += [(rough[at], odd[at], close[at], ending, extra) for at in best]
        near.sort(key=lambda hit: hit[:2])
        for is_rough, oddness, index, ending, extra in near[:_MOST_TRIED]:
            reading = replace(ending.on(trials.reading(index)), extra=extra)
            size = max(abs(stated.value), reading.outlay or 0.0)
            tolerance = stated.rounding + EXACT * size
            tolerance += self._rounding(reading, stated, is_shown) if is_rough else 0.0
            rivals = sum(count for odd, count in nearby.items() if odd <= oddness) - (oddness < 1)
            is_believable = (
                tolerance <= _LOOSEST * size
                and rivals * tolerance / (_NEARBY * size) <= _MOST_LUCK
                and (is_shown or not len(self._shown.total))
                and not (is_rough and ending.growth and self._terminals)
            )
            fits = abs(reading.value - stated.value) <= tolerance
            if fits and (tolerance <= _SURE * size or is_believable):
                yield reading, tolerance

    def _rounding(self, reading: Reading, stated: Figure, is_shown: bool) -> float:
        """How far the hidden digits of a reading's figures could move its value."""
        end, error = reading.terminal or Terminal(0.0), reading.rate.rounding
        times = abs(end.value / end.flow) if end.flow else 1  # a perpetuity multiplies an error
        errors = np.array([*(x.rounding for x in reading.flows), abs(end.rounding) / times])
        if not is_shown:
            errors = errors.clip(max=_COARSER * stated.rounding)
            error *= stated.rounding > _SURE * abs(stated.value)
        weights = [*reading.factors, reading.terminal_factor * times]
        swing = abs(reading.at_rate(error).value - reading.at_rate(-error).value) / 2
        typed = (abs(reading.amounts).sum() + abs(end.value)) * self._found.factor_rounding
        return float(errors @ weights + swing + typed)

    def _sound(self, reading: Reading) -> Reading | None:
        """With its terminal value explained, if what was added to the flows can be one."""
        figures, end = self._figures, reading.terminal
        if end is None:
            return reading
        own = end.figure or (end.base if end.how != terminal.LAST_FLOW else None)
        if (
            (own and own.cell in {x.cell for x in reading.flows})
            or (is_headed_terminal(figures, reading.flows) and not end.figure)
            or (end.delay == 0.5 and not reading.is_mid_year)
        ):
            return None
        if not end.how:
            assert end.figure
            if "discounted" not in figures.roles(end.figure):
                end = terminal.explained(figures, reading, end)
        if end.how or is_on_time(reading) or end.delay > 0:
            return replace(reading, terminal=end)
        for late in (0.0, 0.5):  # it was added as it stands because it is a present value
            factor = replace(reading, terminal=Terminal(1.0, delay=late)).terminal_factor
            error = reading.rate.rounding * (reading.times[-1] + late)
            error = abs(end.value) * (error + self._found.factor_rounding / factor) + end.rounding
            later = Terminal(end.value / factor, None, late, error / factor)
            own = next((x for x in self._terminals if x.equals(later.value, later.rounding)), None)
            later = replace(later, figure=own, value=own.value) if own else later
            later = terminal.explained(figures, reading, later)
            if own or later.how:
                return replace(reading, terminal=later)
        return None

    def nearest(self, stated: Figure | None) -> Proof:
        """The flows whose present values the file shows, or else those that a label names."""
        figures, confirmed = self._figures, bool(len(self._shown.total))
        trials = self._shown if confirmed else self._all
        cut_short = not confirmed and (self._found.cut_short or trials.cut_short)
        reading = trials.reading(trials.oddness.argmin()) if len(trials.total) else None
        if reading is None or not (confirmed or self._found.oddness(reading.flows) <= 1):
            return Proof(stated, cut_short=cut_short)
        ends = terminal.terminals_of(figures, self._found.near, reading)
        # Nothing proves that the last of these flows is not a terminal year's, already grown.
        supposing = f"If {where(reading.flows[-1:])} is the last flow of the forecast, the"
        wrong = [perpetuity_slip(x) for x in ends if terminal.fault_in(x)][:1]
        faults = tuple(slip.replace("The", supposing, 1) for slip in wrong)
        right = [x for x in ends if x.how]
        rates = [x for x in self._growths if "terminal" in figures.roles(x)]
        rates = [x for x in rates if x.value < reading.rate.values[-1]]
        right += [terminal.grown(reading, x) for x in rates[:1]]
        options = [replace(reading, terminal=x) for x in right or ends] or [reading]
        reading = min(options, key=lambda x: abs(x.value - stated.value) if stated else 0)
        doubts = ("Even so, the value is not reproduced.",) * len(faults)
        proof = Proof(stated, reading, slips=faults, unexplained=doubts, confirmed=confirmed)
        return replace(proof, cut_short=cut_short)
