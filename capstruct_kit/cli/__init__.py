"""The `capstruct` command."""

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any, NoReturn

from capstruct_lib.errors import InputError

from . import advising, book, quiz, teaching, valuing

__all__ = ["main"]


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See {self.prog} --help.\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status.

    >>> main(["value", "no-such-file.csv"])
    1
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # labels may be in any script
    args = _parser().parse_args(_with_negatives_attached(sys.argv[1:] if argv is None else argv))
    try:
        status: int = args.run(args)
        sys.stdout.flush()
    except BrokenPipeError:
        # As with `capstruct ... | head`. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (InputError, OSError) as error:
        print(f"capstruct: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return status


def _parser() -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = _Parser(
        prog="capstruct",
        description="Value a firm, check a DCF model, advise on debt, and set and mark exercises.",
    )
    parser.add_argument("--version", action="version", version=version("capstruct-lib"))
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (advising, valuing, book, teaching, quiz):
        module.register(commands)
    return parser


def _with_negatives_attached(argv: Sequence[str]) -> list[str]:
    """argparse would take the -2% of `--growth -2%` for an option."""
    words: list[str] = []
    for word in argv:
        if re.match(r"-[.,]?\d", word) and words and re.fullmatch(r"--[a-z-]+", words[-1]):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words
