"""The `advise` command: how much a firm can borrow."""

from __future__ import annotations

import argparse
import json
import re
import sys
from dataclasses import asdict
from pathlib import Path

from capstruct_lib import InputError, credit

from ..advice.inputs import FIRM, OPTIONAL
from .valuing import as_flag

_RESULTS = ("capacity", "bad_year_capacity", "binding", "uncalibrated_capacity", "rating_today")


def register(subparsers: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    parser = subparsers.add_parser(
        "advise",
        help="say how much a firm can borrow, from eight figures",
        description="Say how much a firm can borrow. Give every amount in the same unit, and a "
        "rate as 4.5%, 4,5% or 0.045.",
    )
    for title, options in (("the firm", FIRM), ("its rating, limits and market", OPTIONAL)):
        group = parser.add_argument_group(title)
        for name, (kind, summary) in options.items():
            hint = summary.replace("%", "%%")
            group.add_argument(as_flag(name), metavar=kind, help=hint, required=options is FIRM)
    group.add_argument(
        "--small", action="store_true", help="for a firm under 5 billion dollars, or a risky one"
    )
    output = parser.add_argument_group("output")
    output.add_argument("--html", type=Path, metavar="OUT", help="write a two-page memo")
    output.add_argument("--firm", default="", metavar="NAME", help="for the memo's title")
    output.add_argument("--json", action="store_true", help="print only one JSON object")
    parser.set_defaults(run=_advise)


def _advise(args: argparse.Namespace) -> int:
    from ..advice.typed import advice_from

    typed = {name: vars(args)[name] for name in FIRM | OPTIONAL}
    try:
        advice = advice_from(typed, small=args.small)
    except InputError as error:
        named = re.sub(rf"^({'|'.join(typed)})\b", lambda found: as_flag(found[0]), str(error))
        raise InputError(named) from error
    if args.html:
        from ..advice.memo import write_memo

        write_memo(advice, args.html, firm=args.firm)
    print(json.dumps(_as_json(advice), allow_nan=False) if args.json else advice)
    if args.html:
        print(f"Wrote {args.html}", file=sys.stderr if args.json else sys.stdout)
    return 0


def _as_json(advice: credit.Advice) -> dict[str, object]:
    return {name: getattr(advice, name) for name in ("do_not_act", "answer", *_RESULTS)} | {
        "optima": [asdict(each) for each in advice.optima],
        "industry": advice.industry and asdict(advice.industry),
        "notes": advice.notes,
    }
