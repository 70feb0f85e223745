"""A simulation as a table."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..display import Row, Table

if TYPE_CHECKING:
    from .summary import Simulation

NAMES = {
    "levered_value": "VL today",
    "npv": "NPV",
    "tax_shield_value": "VTS today",
    "leverage": "Best D% today",
    "loss": "Loss from the policy",
}


def summary_table(simulation: "Simulation", percentiles: Sequence[float]) -> Table:
    rows = []
    errors: list[float] = []
    for of, name in NAMES.items():
        if of == "npv" and simulation.forecast.outlay is None:
            continue
        found = [simulation.mean(of), *(simulation.percentile(each, of) for each in percentiles)]
        values, error = zip(*found, strict=True)
        spec = {"leverage": ".2%", "levered_value": ",.2f", "npv": ",.2f"}.get(of, ",.4f")
        rows += [Row(name, values, spec, style="total"), Row("standard error", error, spec)]
        errors += error
    notes = [f"The fixed policy is a D% of {_policy(simulation)}.", *simulation.notes]
    if not simulation.invalid_reasons:
        notes.insert(1, "Every draw was valid.")
    if any(map(math.isnan, errors)):
        notes.append("A dash means that there are too few draws to judge the error.")
    caption = (
        f'Simulation under theory "{simulation.theory}" '
        f"(draws: {len(simulation.valid):,}; seed: {simulation.seed})"
    )
    columns = ["Mean", *(f"P{each:g}" for each in percentiles)]
    return Table(caption, columns, rows, heading="Outcome", note=" ".join(notes))


def _policy(simulation: "Simulation") -> str:
    shares = [f"{share:.2%}" for share in simulation.policy]
    if np.ptp(simulation.policy) < 5e-5:
        return f"{shares[0]} in every year"
    shown = shares if len(shares) <= 10 else [*shares[:3], "...", shares[-1]]
    return f"{', '.join(shown)} in years 1 to {len(shares)}"
