"""The tables in which a valuation shows itself."""

from dataclasses import replace
from typing import Any, Protocol

import numpy as np

from ..engine.firm import CheckedFirm
from ..model.arrays import Array
from .labels import LABELS, label, number
from .languages import CURRENT, follows_language, shown
from .table import Row, Table

_FLOWS = ("tax_shield", "cfd", "cfe", "ccf")
_VALUES = ("unlevered_value", "tax_shield_value", "levered_value", "debt", "equity")
_RATES = ("kd", "ke", "wacc", "wacc_ccf")
_WITH_DEFAULT = ("promised_yield", "default_probability", "psi")


class Valued(Protocol):
    """A `Valuation` or a `TradeOff`, which sit above this module. Rows are read by name."""

    def __getattribute__(self, name: str) -> Any: ...


def row_of(result: Valued, name: str, lang: str = CURRENT) -> Row:
    """One of a result's attributes (or "fcf"), labelled, formatted and under the right years."""
    values = _mean(result, result.forecast.fcf if name == "fcf" else getattr(result, name))
    return Row(
        label(name, lang),
        values,
        ".2%" if name in (*_RATES, *_WITH_DEFAULT, "leverage") else ",.2f",
        start=result.forecast.years + 1 - len(values),
        style="input" if name == "fcf" else "total" if name == "levered_value" else "",
    )


def valuation_table(result: Valued, lang: str = CURRENT) -> Table:
    book = () if result.book_debt is result.debt else ("book_debt",)
    names = ("fcf", *_FLOWS, *_VALUES, *book, "leverage", *_RATES)
    notes = undated_inputs(result.solution.firm, lang)
    if result.npv is not None and np.ndim(result.npv) == 0:
        notes.append(f"{label('npv', lang)}: {number(result.npv, lang=lang)}.")
    rows = [replace(row_of(result, name, lang), also=_also(name, lang)) for name in names]
    notes += _on_earned_shields(result, lang)
    notes += _notes(result, lang)
    return _dated(result, label("title.valuation", lang, theory=result.theory), rows, notes, lang)


def tradeoff_table(result: Valued, lang: str = CURRENT) -> Table:
    names = (
        "fcf", "unlevered_value", "tax_shield_value", "distress_cost_value", "levered_value",
        "debt", "equity", "leverage", "promised_yield", "default_probability", "kd", "ke", "psi",
    )  # fmt: skip
    notes = undated_inputs(result.forecast.checked, lang)
    notes += _notes(result, lang)
    rows = [row_of(result, name, lang) for name in names]
    return _dated(result, label("title.tradeoff", lang), rows, notes, lang)


def methods_table(result: Valued, lang: str = CURRENT) -> Table:
    means = {f"method.{name}": _mean(result, values) for name, values in result.methods.items()}
    spec = ",.2f" if np.any(np.abs(means["method.apv"]) >= 1000) else ",.4f"  # to fit a page
    rows = [Row(label(key, lang), x, spec, also=_also(key, lang)) for key, x in means.items()]
    gaps = np.ptp(list(result.methods.values()), axis=0)[np.asarray(result.valid)]
    rows.append(Row(label("methods.gap", lang), gaps.max(0, initial=0), spec, style="total"))
    caption = label("title.methods", lang, theory=result.theory)
    return _dated(result, caption, rows, _on_earned_shields(result, lang), lang)


def _notes(result: Valued, lang: str) -> list[str]:
    return [note if follows_language(lang) else shown(note, lang) for note in result.notes]


def _on_earned_shields(result: Valued, lang: str) -> list[str]:
    return [label("methods.earned", lang)] if "tax_shield" in result.solution.financing else []


def _also(key: str, lang: str) -> str:
    return label(f"also.{key}", lang) if f"also.{key}" in LABELS else ""


def _dated(result: Valued, caption: str, rows: list[Row], notes: list[str], lang: str) -> Table:
    if np.ndim(result.valid):
        valid, count = np.count_nonzero(result.valid), np.size(result.valid)
        notes = [label("batch.mean", lang, valid=valid, count=count), *notes]
        notes += [f"{fell}: {reason}" for reason, fell in result.invalid_reasons.items()]
    dates = range(result.forecast.years + 1)
    return Table(caption, dates, rows, heading=label("year", lang), note=" ".join(notes), lang=lang)


def undated_inputs(firm: CheckedFirm, lang: str) -> list[str]:
    """A sentence for each input that is one number."""
    specs = {"growth": ".2%", "debt_growth": ".2%", "terminal_value": ",.2f", "outlay": ",.2f"}
    return [
        f"{label(name, lang)}: {number(firm.arrays[name].item(), spec, lang)}."
        for name, spec in specs.items()
        if name in firm.arrays and firm.arrays[name].ndim == 1
    ]


def _mean(result: Valued, values: Array) -> Array:
    """A batch is shown by the means of its valid scenarios."""
    if not np.ndim(result.valid):
        return values
    kept = np.broadcast_to(values, (*np.shape(result.valid), values.shape[-1]))[result.valid]
    with np.errstate(all="ignore"):
        means: Array = kept.sum(axis=0) / len(kept)
    return means
