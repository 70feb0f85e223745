"""Searches over leverage, for the cases that have no closed form.

Each takes a function of trial leverages with shape (trials, scenarios), and works on all the
scenarios at once. A grid finds every hill or crossing, and only then is each one narrowed down.
"""

from collections.abc import Callable, Sequence

import numpy as np

from .arrays import Array, Flags, Numbers

Function = Callable[[Array], Array]

_STEPS = np.linspace(0, 1, 257)[:, None]
_ZOOM = np.linspace(-1, 1, 17)[:, None, None]
_ZOOMS = 8  # each is eightfold, so a cell of the grid ends below 1e-9
_HILLS = 8
_SPAN = 1e-5


def grid(upper: Numbers, edges: Sequence[float]) -> Array:
    """Even steps from 0 to `upper`, and both sides of every step in the cost of debt."""
    return np.sort(np.vstack([_STEPS * upper, np.minimum(np.reshape(edges, (-1, 1)), upper)]), 0)


def highest(function: Function, trials: Array) -> Array:
    """The leverage at which `function` is greatest. Of equal values, the lowest leverage wins."""
    trials, heights = np.broadcast_arrays(trials, function(trials))
    rising = np.vstack([np.ones_like(heights[:1], dtype=bool), heights[1:] > heights[:-1]])
    peak = rising & ~np.vstack([rising[1:], np.zeros_like(rising[:1])])
    hills = min(_HILLS, peak.sum(axis=0).max())
    order = np.argsort(np.where(peak, -heights, np.inf), axis=0, kind="stable")[:hills]
    # A scenario with fewer hills than its neighbours in the batch climbs its best one again.
    order = np.where(_pick(peak, order), order, order[0])
    best, height = _pick(trials, order), _pick(heights, order)
    reach = trials[-1] * _STEPS[1]
    for _ in range(_ZOOMS):
        near = np.clip(best + reach * _ZOOM, 0, trials[-1])
        found = function(near.reshape(-1, near.shape[-1])).reshape(near.shape)
        top = found.argmax(axis=0)[None]
        better = _pick(found, top)[0] > height
        best = np.where(better, _pick(near, top)[0], best)
        height = np.where(better, _pick(found, top)[0], height)
        reach = reach / 8
    return _polished(function, _pick(best, height.argmax(axis=0)[None])[0], trials[-1])


def _polished(function: Function, best: Array, upper: Array) -> Array:
    """A smooth top is flat to the last bit over about 1e-8, but a parabola can find its middle."""
    below, here, above = function(np.clip(best + np.c_[[-_SPAN, 0, _SPAN]], 0, upper))
    shift = _SPAN * (above - below) / (2 * (2 * here - above - below))
    shift = np.where((abs(shift) < _SPAN / 100) & (best > _SPAN) & (best < upper - _SPAN), shift, 0)
    no_worse = function((best + shift)[None])[0] >= here - 1e-14 * abs(here)
    return np.where(no_worse, best + shift, best)


def root(function: Function, trials: Array) -> tuple[Array, Flags, Flags]:
    """Where `function`, a gap of order 1, is 0; whether there is no such point; or several."""
    trials, gaps = np.broadcast_arrays(trials, function(trials))
    sign = np.where(abs(gaps) < 1e-14, 0, np.sign(gaps))
    crossing = (sign == 0) | (sign * np.vstack([sign[1:], sign[-1:]]) < 0)
    order = np.argsort(~crossing, axis=0, kind="stable")[: max(1, crossing.sum(axis=0).max())]
    high: Numbers
    low, side = _pick(trials, order), _pick(sign, order)
    high = np.where(side == 0, low, _pick(trials, np.minimum(order + 1, len(trials) - 1)))
    for _ in range(50):
        middle = (low + high) / 2
        same = np.sign(function(middle)) == side
        low, high = np.where(same, middle, low), np.where(same, high, middle)
    # A function can also change sign by jumping, which is not a root.
    miss = np.where(_pick(crossing, order), abs(function(low)), np.inf)
    true: Numbers = miss < 1e-10
    spread = np.where(true, low, -np.inf).max(axis=0) - np.where(true, low, np.inf).min(axis=0)
    closest = _pick(low, np.where(true, miss, np.inf).argmin(axis=0)[None])[0]
    return closest, ~true.any(axis=0), spread > 1e-8


def _pick(values: Numbers, index: Numbers) -> Numbers:
    return np.take_along_axis(values, index, axis=0)
