"""Variations on the usual model, and a way to say what its report must and must not hold."""

import datetime

import numpy as np
import pytest
from dcf_models import FLOWS, rows

import capstruct_lib as cs
from capstruct_kit.files import check_model

WACC = 0.4 * 0.061 * 0.75 + 0.6 * 0.112
RIGHT = cs.dcf(FLOWS, WACC, growth=0.02).enterprise_value
MID_YEAR = [None, None, 0.5, 1.5, 2.5, 3.5, 4.5]
EXIT = {"growth": ("Exit multiple", 8.5), "terminal": ["=B12*H2"]}
YEARLY = ("WACC", None, None, 0.11, 0.104, 0.098, 0.092, 0.0855)
NO_END = dict.fromkeys(("growth", "terminal", "terminal_today"), ())
DAYS = [datetime.date(year, 12, 31) for year in range(2024, 2031)]
BARE = dict.fromkeys(("times", "factors", "present", "subtotal", "terminal_today"), ())
PROJECT = [
    ("Year", 0, 1, 2, 3),
    ("Cash flow", -100, 40, 47, 52),
    ("Hurdle rate", 0.1),
    ("NPV", "=B2+NPV(B3,C2:E2)"),
]
YEARS = "Year,1,2,3\nFCF,40,44,48\n"
FINE = "Year,1,2,3\nFCF,40.00,44.00,48.00\n"


def npv(times, flows=(40, 44, 48), rate=0.1):
    return f"{np.array(flows) @ (1 + rate) ** -np.array(times, float):.4f}"


def report(data, **options):
    return " ".join(str(check_model(data, **options)).split())


def says(data, *phrases, **options):
    """A phrase that starts with "!" must be absent."""
    text = report(data, **options)
    for phrase in phrases:
        assert (phrase.lstrip("!") in text) != phrase.startswith("!"), (phrase, text)


def cases(table):
    each = [(changes, phrases) for changes, *phrases in table.values()]
    return pytest.mark.parametrize(("changes", "phrases"), each, ids=table)


def case(*flows, **changes):
    return rows(fcf=[None, None, *flows], **changes)
