"""The tables in which forecasts, valuations and iterations show themselves."""

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..forecast import Forecast
from ..iteration import Iteration
from ..kd_rules import KdRule
from ..result import Valuation
from .labels import label, number, remark
from .tables import Row, Table

_FLOWS = ("tax_shield", "cfd", "cfe", "ccf")
_VALUES = ("unlevered_value", "tax_shield_value", "levered_value", "debt", "equity")
_RATES = ("kd", "ke", "wacc", "wacc_ccf")


def forecast_table(firm: Forecast, lang: str = "en") -> Table:
    if firm._shape:
        raise InputError("This forecast has many scenarios. Show one of them at a time.")
    rows = [Row(label("fcf", lang), firm.fcf, style="input")]
    extras = []
    for name in ("ku", "kd", "tax", "risk_free"):
        rates = getattr(firm, name)
        if isinstance(rates, KdRule):
            extras.append(f"{label(name, lang)}: {rates.name}.")
        elif rates is not None:
            rows.append(Row(label(name, lang), rates, ".2%", style="input"))
    note = " ".join([*extras, *_undated(firm, lang)])
    title, years = label("title.forecast", lang), range(1, firm.years + 1)
    return Table(title, years, rows, heading=label("year", lang), note=note, lang=lang)


def row_of(result: Valuation, name: str, lang: str = "en") -> Row:
    """One of a result's attributes (or "fcf"), labelled, formatted and under the right years."""
    values = _mean(result, result.forecast.fcf if name == "fcf" else getattr(result, name))
    return Row(
        label(name, lang),
        values,
        ".2%" if name in (*_RATES, "leverage") else ",.2f",
        start=result.forecast.years + 1 - len(values),
        style="input" if name == "fcf" else "total" if name == "levered_value" else "",
    )


def valuation_table(result: Valuation, lang: str = "en") -> Table:
    book = () if result.book_debt is result.debt else ("book_debt",)
    names = ("fcf", *_FLOWS, *_VALUES, *book, "leverage", *_RATES)
    notes = _undated(result.forecast, lang)
    if result.npv is not None and np.ndim(result.npv) == 0:
        notes.append(f"{label('npv', lang)}: {number(result.npv, lang=lang)}.")
    rows = [row_of(result, name, lang) for name in names]
    notes += [remark(note, lang) for note in result.notes]
    return _dated(result, "title.valuation", rows, notes, lang)


def methods_table(result: Valuation, lang: str = "en") -> Table:
    rows = [
        Row(label(f"method.{name}", lang), _mean(result, values), ",.4f")
        for name, values in result.methods.items()
    ]
    gaps = np.ptp(list(result.methods.values()), axis=0)[np.asarray(result.valid)]
    rows.append(Row(label("methods.gap", lang), gaps.max(0, initial=0), ",.4f", style="total"))
    return _dated(result, "title.methods", rows, [], lang)


def iteration_table(run: Iteration) -> Table:
    formats = (".4%", ",.4f", ".4%")
    rows = [
        Row(str(count), (each.rate[0], each.levered_value[0], each.next_rate[0]), formats)
        for count, each in enumerate(run.passes, start=1)
    ]
    caption = f'{label(f"method.{run.method}")}, by iteration, under theory "{run.exact.theory}"'
    columns = ("Rate used in year 1", "Value today", "Rate that this implies")
    return Table(caption, columns, rows, heading="Pass", note=run.message)


def _dated(result: Valuation, title: str, rows: list[Row], notes: list[str], lang: str) -> Table:
    if np.ndim(result.valid):
        valid, count = np.count_nonzero(result.valid), np.size(result.valid)
        notes = [label("batch.mean", lang, valid=valid, count=count), *notes]
        notes += [f"{fell}: {reason}" for reason, fell in result.invalid_reasons.items()]
    caption, dates = label(title, lang, theory=result.theory), range(result.forecast.years + 1)
    return Table(caption, dates, rows, heading=label("year", lang), note=" ".join(notes), lang=lang)


def _undated(firm: Forecast, lang: str) -> list[str]:
    specs = {"growth": ".2%", "debt_growth": ".2%", "terminal_value": ",.2f", "outlay": ",.2f"}
    return [
        f"{label(name, lang)}: {number(given, spec, lang)}."
        for name, spec in specs.items()
        if isinstance(given := getattr(firm, name), float)
    ]


def _mean(result: Valuation, values: Array) -> Array:
    """A batch is shown by the means of its valid scenarios."""
    if not np.ndim(result.valid):
        return values
    kept = np.broadcast_to(values, (*np.shape(result.valid), values.shape[-1]))[result.valid]
    with np.errstate(all="ignore"):
        means: Array = kept.sum(axis=0) / len(kept)
    return means
