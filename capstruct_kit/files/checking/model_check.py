"""What `check_model` found."""

import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from html import escape
from typing import Any

from capstruct_lib.tables.table import Row, Table

_WIDTH = 100


@dataclass(frozen=True, repr=False)
class ModelCheck:
    """The result of `check_model`. It prints as a report, with the verdict first.

    A figure that the file's inputs do not allow is None.

    Attributes:
        ties_out: Whether the file's own value was reproduced. None if it states none.
        verdict: That in words, with any slip.
        stated_value: The file's own enterprise value or NPV.
        value: Ours, by the file's conventions, and with any slip put right, if all can be.
        fcf: The forecast flows, without past years, outlay or terminal value.
        times: When each falls, in years from today.
        wacc: The yearly rate for each.
        outlay: The investment at date 0, which an NPV counts.
        growth: That of the terminal value, if it is a growing perpetuity.
        terminal_value: Before discounting.
        terminal_share: Its present value, over that of all the flows.
        implied_growth: The growth that a terminal value of another kind implies.
        net_debt: All that lies between enterprise value and equity.
        equity_value: `value` less that.
        price_per_share: That over the shares.
        leverage: The weight of debt in the WACC.
        implied_leverage: The weight that `value` gives debt.
        consistent_wacc: The WACC at which those two agree.
        consistent_value: The value at that WACC.
        ku: The unlevered cost of capital that the WACC implies.
        theories: The value at that Ku and `leverage`, under each theory of the tax shield.
        consistent_leverage: The weight of debt there.
        changed: The arguments that moved the value from the file's own. The figures are then those
            of that what-if, so `ties_out` is False, whatever the verdict says of the file.
        warnings: What is probably wrong, though it does not keep the value from being reproduced.
        slips: The mistakes that were found, in discounting or on the way to equity.
        read: Each line of the reading: its name, its figure as shown, and where it is from.
        findings: Sentences on what the book adds, or on the option that it needs.
        notes: Sentences on anything else that should be checked.
    """

    ties_out: bool | None
    verdict: str
    stated_value: float | None
    value: float | None
    fcf: tuple[float, ...]
    times: tuple[float, ...] = ()
    wacc: tuple[float, ...] = ()
    outlay: float | None = None
    growth: float | None = None
    terminal_value: float | None = None
    terminal_share: float | None = None
    implied_growth: float | None = None
    net_debt: float | None = None
    equity_value: float | None = None
    price_per_share: float | None = None
    leverage: float | None = None
    implied_leverage: float | None = None
    consistent_wacc: float | None = None
    consistent_value: float | None = None
    ku: float | None = None
    theories: Mapping[str, float] | None = None
    consistent_leverage: float | None = None
    changed: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    slips: tuple[str, ...] = ()
    read: tuple[tuple[str, str, str], ...] = ()
    findings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """Every attribute by its name, as `capstruct check --json` prints them."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @property
    def _title(self) -> str:
        if self.changed:
            return "What was read, with your changes"
        if self.ties_out is False:
            is_mended = "Put right" in self.verdict
            return "The reading, put right" if is_mended else "The nearest reading (not the file's)"
        return "What was read"

    def text(self, reword: Callable[[str], str] = str) -> str:
        """The report. `reword` may spell the options that it names in another way."""

        def wrapped(sentence: str, first: str, rest: str) -> str:
            return textwrap.fill(
                reword(sentence), _WIDTH, initial_indent=first, subsequent_indent=rest,
                break_on_hyphens=False, break_long_words=False,
            )  # fmt: skip

        names, figures = (max((len(row[i]) for row in self.read), default=0) for i in (0, 1))
        indent = " " * (names + figures + 6)
        read = [
            wrapped(source, f"  {name:<{names}}  {figure:>{figures}}  ", indent)
            or f"  {name:<{names}}  {figure:>{figures}}"
            for name, figure, source in self.read
        ]
        sections = (
            (self._title, read),
            ("What the book adds", [wrapped(line, "- ", "  ") for line in self.findings]),
            ("Notes", [wrapped(line, "- ", "  ") for line in self.notes]),
        )
        body = ("\n".join([title, *lines]) for title, lines in sections if lines)
        return "\n\n".join([wrapped(self.verdict, "", ""), *body])

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        rows = [Row(name, cells) for name, *cells in self.read]
        html = f"<p><b>{escape(self.verdict)}</b></p>"
        html += Table(self._title, ("Figure", "From"), rows, heading="Item")._repr_html_()
        for title, lines in (("What the book adds", self.findings), ("Notes", self.notes)):
            items = "".join(f"<li>{escape(line)}</li>" for line in lines)
            html += f"<p><b>{title}</b></p><ul>{items}</ul>" if lines else ""
        return html
