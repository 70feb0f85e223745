"""Running the recursion over any number of scenarios, and collecting what it finds."""

import math
import warnings
from collections import defaultdict
from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from . import remarks
from .arrays import Array, Flags, Numbers
from .errors import InputError, ValuationWarning
from .forecast import Forecast
from .inputs import MASK_HINT, Screen, batch_shape
from .kd_rules import KdRule
from .recursion import Block, walk_back
from .result import Solution, Valuation
from .theories import Theory
from .year import Policy

# Scenarios go through in blocks that fit the processor's cache. A search tries a whole grid of
# leverages on each scenario, so its blocks are smaller.
BLOCK = 32_768
SEARCH_BLOCK = 128


class Findings:
    """Which remarks hold, at which dates, in which scenarios."""

    def __init__(self, shape: tuple[int, ...], years: int) -> None:
        self.shape, self.years = shape, years
        self.found: dict[str, list[tuple[int, NDArray[np.intp]]]] = defaultdict(list)

    def record(self, date: int, rows: slice, found: Mapping[str, Numbers]) -> None:
        for remark, holds in found.items():
            if np.count_nonzero(holds):
                hit = np.flatnonzero(np.broadcast_to(holds, rows.stop - rows.start))
                self.found[remark].append((date, hit + rows.start))

    def flags(self, remark: str) -> Flags:
        flags = np.zeros(math.prod(self.shape), dtype=bool)
        for _, hit in self.found.get(remark, ()):
            flags[hit] = True
        return flags.reshape(self.shape)

    def faults(self) -> list[str]:
        """Latest date first, since a fault spoils the dates before it."""
        faults = [remark for remark in remarks.FAULTS if remark in self.found]
        return sorted(faults, key=lambda fault: -max(date for date, _ in self.found[fault]))

    def sentence(self, remark: str, scenarios: Flags) -> str:
        first = int(np.argmax(scenarios))
        dates = [date for date, hit in self.found[remark] if first in hit]
        where = ""
        if self.shape:
            index = ", ".join(map(str, np.unravel_index(first, self.shape)))
            where = f" in scenario {index} ({scenarios.sum():,} of {scenarios.size:,} in all)"
        return remarks.worded(remark, dates, self.years, where)


def run(
    firm: Forecast,
    theory: Theory,
    screen: Screen,
    financing: Mapping[str, Array],
    policy_for: Callable[[Block], Policy],
    searches: bool,
) -> Valuation:
    """Value every scenario of `firm` under a policy, whose own inputs are in `financing`."""
    arrays = {**firm._arrays, **financing}
    shape = batch_shape(arrays)
    count, n = math.prod(shape), firm.years
    inputs = {name: _time_first(values, shape) for name, values in arrays.items()}
    rule = firm.kd if isinstance(firm.kd, KdRule) else None
    names = ("vu", "vts", "debt", "kd", "leverage")[: 5 if rule else 3]
    out = {name: np.empty((n + 1, count)) for name in names}
    findings = Findings(shape, n)

    size = SEARCH_BLOCK if searches else BLOCK
    for start in range(0, count, size):
        rows = slice(start, min(start + size, count))
        part = {name: x[:, rows] if x.ndim > 1 else x for name, x in inputs.items()}
        with np.errstate(all="ignore"):
            _fill(Block(part, n, theory, rule), policy_for, out, rows, findings)

    valid, reasons = _sort_out(findings, screen)
    if reasons:
        for values in out.values():
            values[:, ~valid.ravel()] = np.nan
    notes = []
    for remark in (*remarks.CAUTIONS, *remarks.NOTES):
        if remark in findings.found and (scenarios := findings.flags(remark) & valid).any():
            notes.append(findings.sentence(remark, scenarios))
            if remark in remarks.CAUTIONS:
                warnings.warn(notes[-1], ValuationWarning, stacklevel=3)
    paths = {name: values.T.reshape(*shape, n + 1) for name, values in out.items()}
    corner = findings.flags(remarks.CORNER) & valid
    solution = Solution(theory, financing, searches, paths, valid, reasons, corner, tuple(notes))
    return Valuation(firm, solution)


def _time_first(values: Array, shape: tuple[int, ...]) -> Array:
    dates = values.shape[-1]
    if values.size == dates:
        return values.reshape(dates)
    return np.broadcast_to(values, (*shape, dates)).reshape(-1, dates).T


def _fill(
    block: Block,
    policy_for: Callable[[Block], Policy],
    out: Mapping[str, Array],
    rows: slice,
    findings: Findings,
) -> None:
    n = block.years
    if "growth" not in block.inputs:
        for values in out.values():
            values[n, rows] = 0
        for name, source in (("vu", "terminal_value"), ("debt", "debt")):
            if source in block.inputs:
                out[name][n, rows] = block.at(source, n)
        if "debt" in block.inputs:
            unpaid = out["debt"][n, rows] > np.maximum(out["vu"][n, rows], 0)
            findings.record(n, rows, {remarks.UNPAID_DEBT: unpaid})
    for year, position in walk_back(block, policy_for(block)):
        for name, values in out.items():
            values[year.date, rows] = year.vu if name == "vu" else getattr(position, name)
        findings.record(year.date, rows, position.remarks)
        if year.date < n:
            findings.record(year.date, rows, {remarks.DEAR_DEBT: position.kd >= year.ku})
    today = out["vu"][0, rows] + out["vts"][0, rows] + out["debt"][0, rows]
    findings.record(0, rows, {remarks.OVERFLOW: ~np.isfinite(today)})


def _sort_out(findings: Findings, screen: Screen) -> tuple[Flags, dict[str, int]]:
    """The valid scenarios, and how many fell to each cause; or an error, if none may fall."""
    causes = {reason + ".": flags for reason, flags in screen.rejected.items()}
    for fault in findings.faults():
        flags = findings.flags(fault)
        if not screen.masking:
            raise InputError(findings.sentence(fault, flags) + (MASK_HINT if flags.ndim else ""))
        causes[remarks.worded(fault)] = flags
    valid = np.ones(findings.shape, dtype=bool)
    reasons = {}
    for reason, flags in causes.items():
        if fell := int(np.count_nonzero(valid & flags)):
            reasons[reason] = fell
            valid &= ~flags
    return valid, reasons
