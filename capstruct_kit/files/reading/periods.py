"""Labels of time: 1..n, calendar and fiscal years, and dates."""

import datetime
import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from capstruct_lib.errors import InputError

from .cells import Cell
from .names import is_unit
from .numbers import is_number
from .vocabulary import MONTHS, has, is_only, without, words

CALENDAR_YEARS = range(1900, 2300)
_SERIAL_DATES = range(30_000, 80_000)  # dates that lost their format: 1982 to 2119
_DAYS_IN_A_YEAR = range(357, 374)  # wide enough for years of 52 or 53 weeks


@dataclass(frozen=True)
class Period:
    """`number` is None for a label such as "Today". A date is kept in each order that reads it."""

    number: int | None
    actual: bool = False
    plain: bool = False
    annual: bool = True
    dates: tuple[tuple[str, datetime.date], ...] = ()


def _phrase(text: str) -> str:
    return " ".join(words(text[:80]))


def names_time(text: str) -> bool:
    """Whether a label announces a line of periods: "Year", "Fiscal year ending", "Año"."""
    if not has("<year>|<part_of_a_year>", _phrase(text)) or has("fraction|per|por", _phrase(text)):
        return False
    known = "|".join(("<year>|<part_of_a_year>|<beside_a_period>|<forecast>", *MONTHS))
    rest = without(known, _phrase(text))
    return is_unit(rest) and not re.match(r"\D{0,8}\d", text)


def is_shorter_than_a_year(text: str) -> bool:
    return has("<part_of_a_year>", _phrase(text)) and not has("12|twelve", _phrase(text))


def is_terminal(text: str) -> bool:
    return has("<terminal_period>", _phrase(text)) or bool(re.fullmatch(r".*\d ?\+|n ?\+ ?1", text))


def is_summary(text: str) -> bool:
    return has("<summary>", _phrase(text))


def is_reference(text: str) -> bool:
    """Whether a heading is over notes or codes, which may be numbers."""
    return bool(re.fullmatch(r"(?i)(notes?|notas?|ref|code|c[oó]digo|units?|unidad(es)?)\.?", text))


def is_forecast(text: str) -> bool:
    return has("<forecast>", _phrase(text))


def mentions_time(text: str) -> bool:
    return has(r"<year>|\d+", _phrase(text))


def status(text: str) -> bool | None:
    """True for a cell that says "Actual", False for "Forecast", and otherwise None."""
    phrase = _phrase(text)
    return True if is_only("<actual>", phrase) else False if is_forecast(text) else None


@lru_cache(maxsize=4096)
def parse(text: str) -> Period | None:
    """The period that a label names, or None."""
    if whole := re.fullmatch(r"'?([-+]?\d{1,5}|[12][., ]\d{3})(?:[.,]0{1,2})?", text):
        number = int(re.sub("[., ]", "", whole[1]))
        if number in _SERIAL_DATES:
            day = datetime.date(1899, 12, 30) + datetime.timedelta(number)
            return Period(day.year, plain=True, dates=(("ymd", day),))
        return Period(number, plain=True)
    text = re.sub(r"^((?:19|20)\d\d)([01]\d)([0-3]\d)$", r"\1-\2-\3", text)
    if len(text) > 60 or is_number(text) or "%" in text or text.endswith("+"):
        return None
    text = re.sub(r"(?<![\d.])([12])[.,](\d{3})(?![\d.])", r"\1\2", text)  # 2.027 (P)
    text = re.sub(r"[ T]\d\d?:\d\d.*", "", text)
    phrase = _phrase(text)
    if has(r"[qh] [1-4]|[1-4] [qht]|[ts] [1-4] (?:/ )?\d+", phrase) or (
        is_shorter_than_a_year(text) and has(r"\d+", phrase)
    ):
        return Period(None, annual=False)
    parts = without("<year>|<actual>|<forecast>|<today>|<beside_a_period>", phrase).split()
    actual = has("<actual>", phrase) or (has("<today>", phrase) and not has("<forecast>", phrase))
    if not parts:
        return Period(None, actual=True) if actual else None
    return _numbered(parts, phrase, actual, negative=bool(re.search(r"(?i)(^t| )-\d$", text)))


def _numbered(parts: list[str], phrase: str, actual: bool, negative: bool) -> Period | None:
    months = [m for part in parts for m, name in enumerate(MONTHS, 1) if re.fullmatch(name, part)]
    digits = [part for part in parts if part.isdecimal() and len(part) <= 4]
    if len(months) + len(digits) != len(parts) or len(months) > 1:
        return None
    numbers = [int(part) for part in digits]
    if months:
        match numbers:
            case []:
                return Period(None, annual=False)
            case [year]:
                return _dated({"dmy": (year, months[0], 1)}, actual)
            case [first, second]:
                day, year = (second, first) if first > 31 else (first, second)
                return _dated({"dmy": (year, months[0], day)}, actual)
        return None
    match numbers:
        case [number]:
            short_year = len(digits[0]) == 2 and has("fye?|cy|<actual>|<forecast>", phrase)
            number = _full_year(number) if short_year and not has("year|ano", phrase) else number
            return Period(-number if negative else number, actual)
        case [first, second] if (first + 1) % 100 == second % 100 and first > 12:
            return Period(_full_year(first) + 1, actual)  # 2026/27 ends in 2027
        case [first, second] if (first in CALENDAR_YEARS) != (second in CALENDAR_YEARS):
            year, other = max(numbers), min(numbers)
            if has("<year>", phrase) and not has("fye?", phrase):
                return Period(other, actual)  # "Year 1 (2027)"
            return _dated({"ymd": (year, other, 1)}, actual)
        case [a, b, c]:
            return _dated({"dmy": (c, b, a), "mdy": (c, a, b), "ymd": (a, b, c)}, actual)
    return None


def _full_year(year: int) -> int:
    return year if year > 99 else year + (2000 if year < 80 else 1900)


def _dated(orders: dict[str, tuple[int, ...]], actual: bool) -> Period | None:
    dates = []
    for order, (year, month, day) in orders.items():
        try:
            dates.append((order, datetime.date(_full_year(year), month, day)))
        except ValueError:
            continue
    return Period(dates[0][1].year, actual, dates=tuple(dates)) if dates else None


def per_year(labels: Sequence[Cell], title: Cell | None) -> int:
    """How many of these periods make a year: 12, 4, 2, or 1 if nothing says that they are short."""
    found = [period for label in labels if (period := parse(label.text))]
    for order in ("ymd", "dmy", "mdy"):
        days = [day for period in found if (day := dict(period.dates).get(order))]
        steps = [(later - earlier).days for earlier, later in itertools.pairwise(days)]
        for count in (12, 4, 2) if steps and len(days) == len(found) else ():
            if all(abs(step - 365 / count) < 7 for step in steps):
                return count
    short = [label.text for label in labels if (p := parse(label.text)) and not p.annual]
    short = short if 2 * len(short) > len(found) else []  # years may follow a half-year
    if title and is_shorter_than_a_year(title.text):
        short = [title.text]
    phrase = _phrase(short[-1]) if short else ""
    kinds = {12: "|".join(("<month>", *MONTHS)), 4: "q|t|<quarter>", 2: "h|s|semestres?"}
    return next((count for count, pattern in kinds.items() if has(pattern, phrase)), 1)


def chronological(labels: Sequence[Cell]) -> list[int]:
    """The order of the labels in time. Refuses any that are not consecutive years."""
    periods = [period for label in labels if (period := parse(label.text))]
    anyway = "If the labels are wrong and these are consecutive years, give assume_annual=True."
    order = _sorted(periods)
    for earlier, later in itertools.pairwise(order):
        first, second = periods[earlier], periods[later]
        pair = f"{labels[earlier].named} and {labels[later].named}"
        if first.number is None or second.number is None or _a_year_apart(first, second):
            continue
        if first.number == 0 and second.number in CALENDAR_YEARS:  # 0, 2027, 2028
            continue
        gap = second.number - first.number
        if gap > 1:
            missing = f"{first.number + 1} is" if gap == 2 else f"{first.number + 1} and more are"
            raise InputError(
                f"Year {missing} missing between {pair}. Add it, or read fewer periods with "
                f'years="FIRST:LAST". {anyway}'
            )
        if gap == 0 and first.dates == second.dates:
            raise InputError(
                f"Year {first.number} appears twice, as {pair}. Keep one, or choose the periods "
                f'to read with years="FIRST:LAST", by label or by cell. {anyway}'
            )
        raise InputError(
            f"The dates {pair} are not a year apart. Each cash flow must fall a year after the "
            'one before: choose such dates with years="FIRST:LAST". `capstruct check` values a '
            "first period that is short, with stub=NUMBER."
        )
    return order


def _sorted(periods: list[Period]) -> list[int]:
    numbered = [i for i, period in enumerate(periods) if period.number is not None]
    unnumbered = [i for i, period in enumerate(periods) if period.number is None]
    return unnumbered + sorted(numbered, key=lambda i: periods[i].number or 0)


def _a_year_apart(first: Period, second: Period) -> bool:
    if not (first.dates and second.dates):
        return (second.number or 0) - (first.number or 0) == 1
    later = dict(second.dates)
    return any((later.get(order, day) - day).days in _DAYS_IN_A_YEAR for order, day in first.dates)


def are_consecutive(labels: Sequence[Cell]) -> bool:
    """Whether cells can head a line of flows. A first or a last one may be no period."""
    if not parse(labels[-1].text):
        return False
    known = [period for label in labels if (period := parse(label.text))]
    if len(known) < max(2, len(labels) - 2):
        return False
    counts = [period.number or 0 for period in known if period.plain and not period.dates]
    return all(later - earlier == 1 for earlier, later in itertools.pairwise(counts))


def starts_the_forecast(before: str, label: str) -> bool:
    """Whether a period is the first that is marked as forecast, or not as actual, or counted."""
    earlier, period = parse(before), parse(label)
    after_actuals = bool(earlier and earlier.actual and period and not period.actual)
    return after_actuals or is_forecast(label) > is_forecast(before) or (before, label) == ("", "1")
