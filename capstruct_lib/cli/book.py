"""The reader's commands: verify and chapters."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from ..errors import InputError

_PACKAGE = Path(__file__).resolve().parents[1]


def register(subparsers: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    verify = subparsers.add_parser("verify", help="recompute the papers' tables and compare them")
    verify.set_defaults(run=_verify)
    chapters = subparsers.add_parser("chapters", help="lay out the book's notebooks, ready to run")
    chapters.add_argument("folder", type=Path, metavar="DIR", help="files already there are kept")
    chapters.set_defaults(run=_chapters)


def _verify(args: argparse.Namespace) -> int:
    from .. import papers

    figures = papers.compare()
    for paper, own in figures.groupby("paper", sort=False):
        corrected = own.status.isin(["rounding", "misprint"])
        print(
            f"{paper}: {own.table.nunique()} tables, {len(own):,} figures; "
            f"{(own.agrees & ~corrected).sum():,} agree with print, "
            f"{(own.agrees & corrected).sum():,} with a listed correction, "
            f"{(~own.agrees).sum():,} with neither."
        )
    for wrong in figures[~figures.agrees].itertuples():
        print(
            f"{wrong.paper}, table {wrong.table}, {wrong.row}, {wrong.column}: "
            f"printed {wrong.printed}, computed {wrong.computed}"
        )
    return 0 if figures.agrees.all() else 1


def _chapters(args: argparse.Namespace) -> int:
    from ..files.saving import save

    # A wheel carries the chapters inside the package; a checkout has them beside it.
    places = (_PACKAGE / "_chapters", _PACKAGE.parent / "chapters")
    source = next((place for place in places if place.is_dir()), None)
    if source is None:
        raise InputError("This installation has no chapters. Install capstruct-lib again.")
    folder = args.folder.expanduser()
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder, new or existing.")
    files = sorted(path for path in source.glob("[!.]*") if path.is_file())
    kept = [path.name for path in files if os.path.lexists(folder / path.name)]
    new = {folder / path.name: path.read_bytes() for path in files if path.name not in kept}
    save(new, make_folders=True)
    print(f"Wrote {len(new)} files to {folder}.")
    if kept:
        print(f"Already there, and left as they are: {', '.join(kept)}.")
    print("With the library's extra [notebooks] installed, open them with: jupyter lab")
    return 0
