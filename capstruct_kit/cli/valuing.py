"""The analyst's commands: check, value and optimize."""

from __future__ import annotations

import argparse
import re
import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from capstruct_lib.errors import InputError
from capstruct_lib.model.theories import THEORIES
from capstruct_lib.tables.languages import LANGUAGES

# Each is a keyword of `read_forecast`, with its placeholder and its help.
_INPUTS = {
    "ku": ("RATE", "the unlevered cost of equity"),
    "wacc": ("RATE", "in place of Ku, which is then inferred from it"),
    "kd": ("RATE", "the cost of debt, before tax"),
    "tax": ("RATE", "the corporate tax rate"),
    "growth": ("RATE", "growth for ever after the last year"),
    "terminal_value": ("NUMBER", "instead of growth, the firm's price after the last year"),
    "risk_free": ("RATE", "the risk-free rate, which three theories need"),
    "outlay": ("NUMBER", "the investment at date 0, for NPV"),
    "theory": ("NAME", f"of the tax shield: {', '.join(THEORIES)} (default: ke)"),
}
_FINANCING = {
    "leverage": ("RATE", "debt as a share of value; it replaces the file's debt"),
    "debt_growth": ("RATE", "another growth rate for the debt after the last year"),
    "debt_label": ("LABEL", "the label, or its cell, of the debt"),
    "debt_timing": ("WHEN", "opening or closing: when in its year a debt or leverage holds"),
    "initial_debt": ("NUMBER", "the debt at date 0"),
}
_MODEL = {
    "stated_value": ("CELL", "the file's own enterprise value or NPV"),
    "wacc": ("RATE", "the discount rate, or the range of one for each year"),
    "growth": _INPUTS["growth"],
    "terminal_value": _INPUTS["terminal_value"],
    "stub": ("NUMBER", "the part of the first year that is left"),
    "net_debt": ("NUMBER", "debt less cash, today"),
    "shares": ("NUMBER", "how many there are, in the same units as the amounts"),
    "kd": _INPUTS["kd"],
    "tax": _INPUTS["tax"],
    "leverage": ("RATE", "the weight of debt in the WACC"),
}
_READING = {
    "fcf": ("RANGE", "the forecast's cash flows, such as 'DCF!F20:J20'"),
    "sheet": ("NAME", "the sheet with the cash flows"),
    "fcf_label": ("LABEL", "the label, or its cell, of the free cash flows"),
    "first_period": ("WHEN", "date-0 or year-1; a negative cash flow at date 0 is the outlay"),
    "years": ("FIRST:LAST", "the periods to read, by label or cell"),
    "decimal": ("MARK", "point or comma"),
    "encoding": ("NAME", "of a text file, such as cp1251"),
    "separator": ("CHAR", "of a text file: one character, or tab"),
}
_SWITCHES = ("assume_annual", "mid_year")
_KEYWORDS = (*(_INPUTS | _FINANCING | _MODEL | _READING), *_SWITCHES, "ignore")
_TYPING = "Type a rate as 15%, 15,5% or 0.15, or point at any rate or amount by its cell."


def register(subparsers: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    for name, summary in (
        ("check", "reproduce a DCF model's own value, and show what it got wrong"),
        ("value", "value the forecast in a workbook or a CSV file"),
        ("optimize", "find the debt at which a theory of the tax shield values it most"),
    ):
        parser = subparsers.add_parser(
            name,
            help=summary,
            usage="%(prog)s FILE [options]",
            description=f"{summary[0].upper()}{summary[1:]}. {_TYPING}",
        )
        parser.add_argument("file", type=Path, metavar="FILE", help="with years across or down")
        inputs = parser.add_argument_group("inputs, which override the file")
        _add(inputs, _MODEL if name == "check" else _INPUTS)
        if name == "check":
            inputs.add_argument("--mid-year", action="store_true", help="flows fall mid-year")
        elif name == "value":
            _add(parser.add_argument_group("debt"), _FINANCING)
        else:
            debt = parser.add_argument_group("debt")
            debt.add_argument("--constant", action="store_true", help="one leverage at every date")
            _add(debt, {"max_leverage": ("RATE", "the most that lenders allow")})
            _add(debt, {"leverage": ("RATE", "today's, to compare with and to infer Ku at")})
        output = parser.add_argument_group("output")
        output.add_argument("--json", action="store_true", help="print only one JSON object")
        if name != "check":
            _add_files(output)
        _add_reading(parser.add_argument_group("reading, where a message asks for one"))
        parser.set_defaults(run=_run, command=name, optimal=name == "optimize")


def _add(group: argparse._ArgumentGroup, options: dict[str, tuple[str, str]]) -> None:
    for keyword, (placeholder, summary) in options.items():
        group.add_argument(as_flag(keyword), metavar=placeholder, help=summary)


def _add_files(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--xlsx", type=Path, metavar="OUT", help="write a workbook of live formulas")
    group.add_argument("--plot", type=Path, metavar="OUT", help="write a chart: .png, .svg or .pdf")
    group.add_argument("--lang", choices=LANGUAGES, default="en", help="of tables, plot, workbook")


def _add_reading(group: argparse._ArgumentGroup) -> None:
    _add(group, _READING)
    group.add_argument("--assume-annual", action="store_true", help="periods are consecutive years")
    for flag, placeholder, summary in (
        ("--cell", "C5=VALUE", "read this in place of a cell; may be repeated"),
        ("--ignore", "INPUT", "leave out one of the file's inputs; may be repeated"),
    ):
        group.add_argument(flag, action="append", default=[], metavar=placeholder, help=summary)


def _run(args: argparse.Namespace) -> int:
    # Imported here, so that --help and the other commands are quick to start.
    from ..files.reading.pointing import replacement
    from .report import report, report_check

    options = {keyword: getattr(args, keyword) for keyword in _KEYWORDS if keyword in args}
    try:
        options["cells"] = dict(map(replacement, args.cell))
        (report_check if args.command == "check" else report)(args, options, _in_flags)
    except InputError as error:
        raise InputError("\n".join(_advice(args, options, error))) from error
    return 0


def _advice(args: argparse.Namespace, options: dict[str, Any], error: InputError) -> list[str]:
    """The refusal, and a whole command for each candidate. Only one that works is printed."""
    lines = [_in_flags(str(error))]
    wanting: dict[str, list[str]] = {}
    for name, chosen, failure in _trials(args, options, error, "", {}):
        if failure:
            wanting.setdefault(failure, []).append(f"{' '.join(_words(chosen))} for {name}")
        else:
            words = ["capstruct", args.command, _typed(str(args.file))]
            lines += [f"For {name}:", "  " + " ".join(words + _words(vars(args) | chosen))]
    for failure, flags in wanting.items():
        lines += [f"With {', or '.join(flags)}, more is needed:", f"  {_in_flags(failure)}"]
    return lines


def _trials(
    args: argparse.Namespace,
    options: dict[str, Any],
    error: InputError,
    after: str,
    chosen: dict[str, Any],
) -> Iterator[tuple[str, dict[str, Any], str]]:
    """Each candidate's name, its options, and why it fails, if it does. It may lead to another."""
    from ..files.reading.choices import ChoiceError
    from .report import attempt

    for name, choice in (
        error.choices[: 3 if after else None] if isinstance(error, ChoiceError) else ()
    ):
        both = chosen | choice
        if "ignore" in choice:
            both["ignore"] = [*(options | chosen)["ignore"], choice["ignore"]]
        try:
            attempt(args, options | both)
        except InputError as failure:
            if isinstance(failure, ChoiceError) and not after:
                yield from _trials(args, options, failure, f"{name} with ", both)
            else:
                yield after + name, both, str(failure)
        else:
            yield after + name, both, ""


def _words(settings: dict[str, Any]) -> list[str]:
    words = []
    for keyword, given in settings.items():
        if keyword in ("file", "run", "command", "optimal") or (keyword, given) == ("lang", "en"):
            continue
        for each in given if isinstance(given, list) else [given] if given else []:
            words += [as_flag(keyword)] if each is True else [as_flag(keyword), _typed(str(each))]
    return words


def as_flag(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


def _in_flags(message: str) -> str:
    """The library names its options as Python keywords. A command's user needs them as flags."""
    keywords = "|".join((*_KEYWORDS, "max_leverage"))
    inputs = "max_leverage|risk_free|terminal_value|debt_growth|initial_debt|first_period|mid_year"

    def rewrite(found: re.Match[str]) -> str:
        if found["cell"]:
            return f"--cell {_typed(found['cell'] + '=' + found['content'])}"
        if found["keyword"]:
            value = found["value"].strip('"')
            return as_flag(found["keyword"]) + ("" if value == "True" else f" {_typed(value)}")
        return as_flag(found["bare"]) if found["bare"] else found[0]

    pattern = (
        r'cells=\{"(?P<cell>[^"]*)": (?P<content>\w+)\}'
        rf'|\b(?P<keyword>{keywords})=(?P<value>"[^"]*"|\w+(?:\.\d+)?)'
        rf'|"[^"]*"|(?<![\w/.-])(?P<bare>{inputs})(?![\w/-]|\.\w)'  # quoted text is the user's
    )
    return re.sub(pattern, rewrite, message)


def _typed(value: str) -> str:
    if re.fullmatch(r"[\w.:=%/-]+", value):
        return value
    return shlex.quote(value) if re.search(r'[!$`"]', value) else f'"{value}"'
