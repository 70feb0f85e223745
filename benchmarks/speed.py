"""How fast the library is, as ratios to peers measured in the same run. Prints a Markdown table."""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import numpy_financial
import pyxirr
from scipy.optimize import minimize

import capstruct_lib as cs
from capstruct_lib.arrays import Array

KU, KD, TAX = 0.15, 0.11, 0.35
SCENARIOS, YEARS = 1_000_000, 10

# In a process of its own, so that the peak is the simulation's alone.
SIMULATION = """
import resource, capstruct_lib as cs
firm = cs.Forecast([20] * 10, ku=0.15, kd=0.11, tax=0.35)
cs.simulate(firm, fcf_sd=3, persistence=0.6, ku_sd=0.005, kd_sd=0.005, draws=10**7).percentile(5)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


class Result(NamedTuple):
    work: str
    measured: str
    target: str = ""
    met: bool = True


def fastest(*tasks: Callable[[], object], rounds: int = 5) -> list[float]:
    """Each task's best time in seconds. They take turns, so that a busy spell slows all alike."""
    best = [np.inf] * len(tasks)
    for _ in range(rounds):
        for i, task in enumerate(tasks):
            start = time.perf_counter()
            task()
            best[i] = min(best[i], time.perf_counter() - start)
    return best


def flows(scenarios: int, years: int) -> Array:
    return np.random.default_rng(0).normal(20, 4, (scenarios, years))


def optimise(fcf: Array) -> tuple[Array, Array]:
    best = cs.optimize(cs.Forecast(fcf, ku=KU, kd=KD, tax=TAX))
    return best.levered_value, best.debt


def slsqp(fcf: Array) -> float:
    """What an analyst would write: the recursion in plain Python, handed to a general optimiser."""
    cash = fcf.tolist()

    def minus_value(plan: Array) -> float:
        vu = vts = 0.0
        for flow, share in zip(reversed(cash), reversed(plan.tolist()), strict=True):
            vu = (flow + vu) / (1 + KU)
            a = 1 + KD * (1 - share * TAX)
            b = vu * (1 + KU) + share * (vu * (1 + KD * (1 - TAX)) + vts)
            c = share * vu * (vu * (1 + KU) + vts)
            debt = (b - (b * b - 4 * a * c) ** 0.5) / (2 * a)
            vts = (debt * KD * TAX + vts) / (1 + KU + (KU - KD) * debt / (vu - debt))
        return -(vu + vts)

    bounds = [(0, 0.99)] * len(cash)
    return float(
        -minimize(minus_value, [0.5] * len(cash), method="SLSQP", bounds=bounds, tol=1e-9).fun
    )


def against_peers() -> Iterator[Result]:
    fcf = flows(SCENARIOS, YEARS)
    sample, factors = fcf[:50], (1 + KU) ** -np.arange(1, YEARS + 1)
    np.testing.assert_allclose([slsqp(row) for row in sample], optimise(sample)[0][:, 0], rtol=1e-7)
    ours, xirr, financial, one_line, solver = fastest(
        lambda: optimise(fcf),
        lambda: [pyxirr.npv(KU, row) for row in fcf],
        lambda: [numpy_financial.npv(KU, row) for row in fcf[:50_000]],
        lambda: (fcf * factors).sum(axis=1),
        lambda: [slsqp(row) for row in sample],
    )
    yield Result("`Forecast` and `optimize`, 1,000,000 ten-year scenarios", f"{ours:.3f} s")
    yield Result(
        "Against a loop of `pyxirr.npv`", f"{xirr / ours:.1f} times as fast", "2", xirr >= 2 * ours
    )
    yield Result(
        "Against a loop of `numpy_financial.npv`", f"{financial * 20 / ours:.0f} times as fast"
    )
    yield Result("Against one line of NumPy discounting", f"{ours / one_line:.1f} times as slow")
    gain = solver / len(sample) / (ours / SCENARIOS)
    yield Result("Against SLSQP, a scenario", f"{gain:,.0f} times as fast", "5,000", gain >= 5000)


def scaling() -> Iterator[Result]:
    small, wide, long = flows(100_000, YEARS), flows(SCENARIOS, YEARS), flows(100_000, 10 * YEARS)
    base, *larger = fastest(
        lambda: optimise(small), lambda: optimise(wide), lambda: optimise(long), rounds=9
    )
    for what, seconds in zip(("scenarios", "years"), larger, strict=True):
        growth = seconds / base
        yield Result(f"Ten times the {what}", f"{growth:.1f} times the time", "12", growth <= 12)


def memory() -> Result:
    run = subprocess.run([sys.executable, "-c", SIMULATION], capture_output=True, check=True)
    megabytes = int(run.stdout) / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Result(
        "A simulation of 10,000,000 draws", f"{megabytes:,.0f} MB", "1,000", megabytes < 1000
    )


def one_valuation() -> Result:
    def five_methods() -> object:
        return cs.value(cs.Forecast([17, 20, 22, 25], KU, KD, TAX), leverage=0.5).methods

    [seconds] = fastest(lambda: [five_methods() for _ in range(200)])
    each = seconds / 200 * 1000
    return Result("One four-year valuation, five methods", f"{each:.2f} ms", "1", each < 1)


def main() -> int:
    # First, since a child's peak memory starts from its parent's.
    peak = memory()
    results = [*against_peers(), *scaling(), peak, one_valuation()]
    versions = f"Python {platform.python_version()}, NumPy {np.__version__}"
    print(f"{os.cpu_count()} cores, {platform.machine()}, {versions}\n")
    print("| Work | Measured | Target |\n|---|---|---|")
    for work, measured, target, met in results:
        print(f"| {work} | {measured} | {target}{'' if met else ' (missed)'} |")
    return 0 if all(result.met for result in results) else 1


if __name__ == "__main__":
    sys.exit(main())
