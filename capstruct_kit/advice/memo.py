"""`write_memo`: the advice on a firm's debt, as one web page that prints on two sheets."""

import io
import os
from html import escape
from importlib.resources import files
from pathlib import Path
from string import Template

from capstruct_lib.credit import Advice
from capstruct_lib.credit.limits import Limits
from capstruct_lib.credit.wording import amount
from capstruct_lib.display import Row, Table
from capstruct_lib.errors import InputError

from ..files.saving import save

_METADATA = ("Creator", "Date", "Format", "Type")  # each is left out of the picture


def write_memo(advice: Advice, path: str | os.PathLike[str], *, firm: str = "") -> None:
    """Write what `credit.advise` returned as a self-contained memo, replacing any file at `path`.

    Args:
        advice: The advice.
        path: Where to write. It ends in .html.
        firm: The firm's name, for the title.
    """
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"Cannot write the memo to {path}. End its name with .html.")
    save({path: memo_html(advice, firm).encode(errors="replace")})


def memo_html(advice: Advice, firm: str = "") -> str:
    limits = advice.limits
    has_profit = limits.firm.ebit > 0
    notes = "".join(f"<li>{escape(note)}</li>" for note in advice.notes)
    inputs = (f"<div><dt>{name}</dt><dd>{escape(x)}</dd></div>" for name, x in _inputs(limits))
    page = Template(files(__package__).joinpath("memo.html").read_text(encoding="utf-8"))
    return page.substitute(
        title=escape(f"How much should {firm.strip() or 'the firm'} borrow?"),
        answer="".join(f"<p>{escape(sentence)}</p>" for sentence in advice.answer),
        debts=advice.table()._repr_html_(),
        figure=_figure(advice) if has_profit else "",
        bad_year=bad_year_table(advice)._repr_html_() if has_profit else "",
        notes=notes and f"<h2>Before you act</h2><ul>{notes}</ul>",
        inputs="".join(inputs),
        scale=_scale(limits)._repr_html_(),
    )


def bad_year_table(advice: Advice) -> Table:
    """Interest, coverage and rating at today's debt and at the two limits."""
    limits, firm = advice.limits, advice.limits.firm
    debts = firm.debt, advice.bad_year_capacity, advice.capacity
    kd, floors = firm.terms
    rows = [Row("Debt", [amount(firm, debt) for debt in debts], style="total")]
    for year, fall in (("Normal year", 0), ("Bad year", limits.bad_year)):
        paid = [float(kd[firm.rating(debt, fall=fall)]) * debt for debt in debts]
        rows += [
            Row(f"{year}: interest", [amount(firm, interest) for interest in paid]),
            Row(f"{year}: coverage", [firm.ebit * (1 - fall) / x if x else None for x in paid]),
            Row(f"{year}: rating", [firm.rating_name(debt, fall=fall) for debt in debts]),
        ]
    note = (
        f"EBIT falls from {amount(firm, firm.ebit)} to "
        f"{amount(firm, firm.ebit * (1 - limits.bad_year))}. {limits.lowest_rating} needs "
        f"coverage of {floors[limits.lowest]:.2f}. A downgrade is taken to reprice all of the debt."
    )
    return Table("A bad year", ("Today", "Safe", "At most"), rows, heading="Case", note=note)


def _figure(advice: Advice) -> str:
    from .picture import advice_picture  # matplotlib is slow to import

    picture, drawn = advice_picture(advice), io.StringIO()
    picture.figure.set_size_inches(8, 3.4 if advice.do_not_act else 5.4)
    picture.figure.savefig(drawn, format="svg", metadata=dict.fromkeys(_METADATA))
    svg = drawn.getvalue()
    return (
        f'<figure><div role="img" aria-label="{escape(picture.alt)}">{svg[svg.index("<svg") :]}'
        f"</div><figcaption>{escape(picture.caption)}</figcaption></figure>"
    )


def _scale(limits: Limits) -> Table:
    table = limits.firm.table
    rows = [Row("Coverage", table.floors), Row("Spread, %", [100 * x for x in table.spreads])]
    note = f"{limits.source}." + (f" Floors × {limits.factor:.2f}." if limits.factor else "")
    caption = "Each rating's least coverage, and its spread"
    return Table(caption, table.ratings, rows, heading="Rating", note=note)


def _inputs(limits: Limits) -> list[tuple[str, str]]:
    firm, ceiling = limits.firm, limits.max_debt_to_ebitda
    return [
        ("EBIT", amount(firm, firm.ebit)),
        ("Depreciation", amount(firm, firm.ebitda - firm.ebit)),
        ("Debt", amount(firm, firm.debt)),
        ("Market value of equity", amount(firm, firm.equity)),
        ("Rating today", limits.rating_given or "not given"),
        ("Equity beta", f"{firm.beta:g}"),
        ("Risk-free rate", f"{firm.risk_free:.2%}"),
        ("Equity risk premium", f"{firm.premium:.2%}"),
        ("Tax rate", f"{firm.tax:.2%}"),
        ("Growth", f"{firm.growth:.2%}"),
        ("Lowest rating", limits.lowest_rating),
        ("Fall of EBIT in a bad year", f"{limits.bad_year * 100:g}%"),
        ("Ceiling on debt", "none" if ceiling is None else f"{ceiling:g} × EBITDA"),
        ("Interest cap", "none" if firm.interest_cap is None else amount(firm, firm.interest_cap)),
    ]
