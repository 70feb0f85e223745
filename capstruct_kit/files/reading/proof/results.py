"""`prove`: which of a file's figures is its result, and the reading that reproduces it."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import replace
from enum import IntEnum

from . import formulas
from .bridge import is_unit
from .discounted import Proof, Reading, Terminal
from .figures import Figure, Figures, half_unit, hundredths
from .following import Follower, single_stage
from .proposals import Pointers, Proposals
from .search import Search
from .terminal import fault_in, terminals_of

_MOST_SEARCHED = 8  # values, since each search is slow
_DEPTH = 6  # formulas between a value and what it is made of
_ADDS = re.compile(r"PV\(|SUM|(?<!\(1)\+")
_ADDRESS = re.compile(r"[A-Z]+\d+")
_UNNAMED = (
    "No label calls that cell the model's value, so it may be only a subtotal. If it is, point at "
    'the result with stated_value="CELL".'
)


class _Rank(IntEnum):
    """How plainly a label calls its figure the result."""

    ENTERPRISE_VALUE = 0
    NPV = 1
    TOTAL = 2
    SCENARIO = 3  # one of a row
    UNNAMED = 4


def prove(figures: Figures, given: Pointers) -> Proof:
    ranks, proofs = _claims(figures, given)
    if not proofs:
        labels = [x for x in figures.labels("discounted") if given.sheet in (None, x.sheet)]
        return Search(Proposals(figures, labels[0], given)).nearest(None) if labels else Proof()

    def values_behind(results: list[Figure]) -> set[float]:
        behind = (formulas.precedents(figures, x.cell, _DEPTH) for x in results)
        return {x.value for x in figures.among(itertools.chain(*behind))}

    whole = [x for x, proof in proofs.items() if _is_whole(proof)]
    inside = values_behind(whole)
    ended = [x for x, p in proofs.items() if p.terminal]
    parts = {x for x in proofs if x not in whole + ended and x.value in inside}
    # A figure that leaves out the terminal value is a subtotal, unless nothing is named as plainly.
    plainest = min([_Rank.NPV, *(ranks[x] for x in whole)])
    parts |= {x for x in proofs if proofs[x].warnings and ranks[x] >= plainest}
    priced = values_behind([line[0] for line in figures.lines("price") + figures.lines("equity")])
    aside = {x: _side_inputs(figures, proof.reading) for x, proof in proofs.items()}
    by_formulas = any(x.cell.formula for x in proofs)

    def merit(stated: Figure) -> tuple[int, ...]:
        proof = proofs[stated]
        # Among formulas, a typed enterprise value that nothing gives may be the market's.
        is_typed = by_formulas and not stated.cell.formula
        flows = len(proof.reading.flows) if proof.reading else 0
        return (
            stated in parts,
            max(ranks[stated], _Rank.TOTAL * (is_typed and not proof.accounted_for)),
            not proof.accounted_for,
            aside[stated],
            bool(proof.reading and proof.reading.extra and not proof.reading.outlay),
            is_typed,
            not _is_base_case(figures, stated),
            stated.value not in priced,
            -flows if ranks[stated] > _Rank.TOTAL else 0,
        )

    chosen, *rest = sorted(proofs, key=merit)
    proof, others = proofs[chosen], []
    for other in (x for x in rest if ranks[x] <= _Rank.NPV and x not in parts):
        is_worked_out = proofs[other].accounted_for or other.cell.formula
        is_rival = is_worked_out or other.cell.sheet == chosen.cell.sheet
        is_aside = aside[other] > aside[chosen]
        if is_rival and not is_aside and not _repeats(proofs[other], proof):
            others.append(proofs[other])
    if ranks[chosen] == _Rank.ENTERPRISE_VALUE and proof.warnings:
        assert proof.reading
        # To leave it out of an enterprise value is a slip, if it is known to go with these flows.
        ends = terminals_of(figures, chosen.cell, proof.reading)
        if end := next((x for x in ends if x.how and not fault_in(x)), None):
            slips = (f"{end.named} is left out{formulas.quoted(chosen.cell)}.",)
            proof = Proof(chosen, replace(proof.reading, terminal=end), slips=slips, confirmed=True)
    elif (ranks[chosen] == _Rank.UNNAMED and not _is_whole(proof)) or _runs_on(figures, chosen):
        proof = replace(proof, warnings=(*proof.warnings, _UNNAMED))
    return replace(proof, others=tuple(others))


def _claims(figures: Figures, given: Pointers) -> tuple[dict[Figure, _Rank], dict[Figure, Proof]]:
    """The figures that are meant as discounted values. Formulas are followed before any search."""
    ranks: dict[Figure, _Rank] = {}
    proofs: dict[Figure, Proof] = {}
    follower, searches = Follower(figures), 0
    for rank, stated in _stated_values(figures, given):
        if any(_is_whole(proofs[x]) and rank > max(ranks[x], _Rank.NPV) for x in proofs):
            break
        proof = follower.proof(stated, given)
        if not proof and (stated is given.stated or _may_be_discounted(figures, stated)):
            searches += 1
            near = stated.cell if stated.cell.row else given.somewhere(figures)
            if searches <= _MOST_SEARCHED:
                proof = Search(Proposals(figures, near, given)).proof(stated)
        elif not proof and rank == _Rank.ENTERPRISE_VALUE:
            proof = single_stage(figures, stated)
        if proof and (proof.accounted_for or rank <= _Rank.NPV):
            ranks[stated], proofs[stated] = rank, _noting_a_subtotal(figures, stated, proof)
    return ranks, proofs


def _may_be_discounted(figures: Figures, stated: Figure) -> bool:
    """As the market's value, a peer's, a price at exit and an empty template's are not."""
    behind = [stated.cell, *formulas.precedents(figures, stated.cell, _DEPTH)]
    if len(behind) > 1 + formulas.is_link(stated.cell):
        named = any("discounted" in figures.roles(x) for x in figures.among(behind))
        found = named or any(formulas.DISCOUNTS.search(cell.formula) for cell in behind)
    else:
        labels = (x for role in ("flow", "rate", "discounted") for x in figures.labels(role))
        found = any(label.sheet == behind[-1].sheet for label in labels)
    return found and stated.value != 0


def _is_whole(proof: Proof) -> bool:
    """Whether a value is known to count more than the flows alone."""
    has_outlay = proof.reading and proof.reading.outlay and proof.ties_out
    return proof.accounted_for and bool(proof.terminal or has_outlay)


def _runs_on(figures: Figures, stated: Figure) -> bool:
    """Whether it is a running total, which the next cell carries on by a formula like its own."""
    cell = stated.cell
    after = (figures.grid(cell, down).next_to(cell) for down in (False, True) if cell.formula)
    alike = (x for x in after if _ADDRESS.sub("", x.formula) == _ADDRESS.sub("", cell.formula))
    return any(cell in formulas.references(figures, x) for x in alike)


def _stated_values(figures: Figures, given: Pointers) -> Iterator[tuple[_Rank, Figure]]:
    """Each different figure that may be the model's result, the best named first."""
    if given.stated:
        yield _Rank.ENTERPRISE_VALUE, given.stated
        return
    named = [figures.lines("enterprise value"), figures.lines("npv")]
    named.append(figures.lines("total") + figures.lines("equity"))
    ranked: list[Iterator[Figure]] = [(x for y in lines for x in _alone(y)) for lines in named]
    ranked += [(x for line in named[0] + named[1] for x in line), _discounted_sums(figures)]
    seen = set()
    for rank, each in zip(_Rank, ranked, strict=True):
        found = [x for x in each if x.kind == "amount" and given.sheet in (None, x.cell.sheet)]
        # A summary only repeats the cell where the value is worked out.
        found.sort(key=lambda x: len([*formulas.references(figures, x.cell)]) == 1)
        for figure in found:
            if figure.value not in seen:
                seen.add(figure.value)
                yield rank, replace(figure, rounding=figure.rounding or half_unit(figure.value))


def _alone(line: list[Figure]) -> list[Figure]:
    """Three in a row are scenarios or a table, but a figure that stands apart is no part of it."""
    if len(line) <= 2:
        return line
    first, second, third = (x.cell.column for x in line[:3])
    return line[:1] if second - first > third - second else []


def _discounted_sums(figures: Figures) -> Iterator[Figure]:
    """Cells that add up something discounted, whatever they are called."""
    for sheet in figures.sheets.values():
        reached = {cell for cell in sheet.cells if formulas.DISCOUNTS.search(cell.formula)}
        for cell in sheet.cells * 2 if reached else ():  # twice, since a total may stand above
            if not reached.isdisjoint(formulas.references(figures, cell)):
                reached.add(cell)
        yield from figures.among(x for x in sheet.cells if x in reached and _ADDS.search(x.formula))


def _noting_a_subtotal(figures: Figures, stated: Figure, proof: Proof) -> Proof:
    """The flows alone are not the value of a model that has a terminal value as well."""
    if proof.ties_out and not _is_whole(proof):
        assert proof.reading
        for end in terminals_of(figures, stated.cell, proof.reading):
            return replace(proof, warnings=(f"{end.named} is no part of that figure.",))
    return proof


def _side_inputs(figures: Figures, reading: Reading | None) -> int:
    """How many of a reading's rate, growth and multiple are not the file's labelled inputs.

    So it is in a corner of a sensitivity table, or in a side calculation.
    """

    def is_aside(role: str, used: Figure | None) -> bool:
        inputs = (line[0] for line in figures.lines(role))
        values = (y.value for x in inputs for y in (x, hundredths(x)))
        return used is not None and not any(map(used.equals, values))

    if reading is None:
        return 0
    end = reading.terminal or Terminal(0.0)
    used = {"rate": reading.rate.figures[0], "growth": end.growth, "multiple": end.multiple}
    return sum(map(is_aside, used, used.values()))


def _is_base_case(figures: Figures, stated: Figure) -> bool:
    labels = filter(None, (figures.label(stated), figures.label(stated, down=True)))
    text = " ".join([stated.cell.sheet, *(label.text for label in labels)])
    return re.search(r"(?i)(?<![a-z])(base|central)(?![a-z])", text) is not None


def _repeats(one: Proof, other: Proof) -> bool:
    """Whether a value is another again: in other units, or with cash or debt added."""
    if not (one.accounted_for and other.accounted_for):
        return False
    assert one.reading and other.reading
    ours, theirs = (replace(x, extra=None).value for x in (one.reading, other.reading))
    return abs(ours - theirs) <= one.tolerance + other.tolerance or is_unit(ours / (theirs or 1))
