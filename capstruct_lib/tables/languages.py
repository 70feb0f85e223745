"""The language that things are shown in. Text is written in English, and translated as it is drawn.

A translation is an entry of a gettext catalogue, with the English as its key. The numbers in a
text are no part of that key: each stands there as {0}, {1} and so on, and gets a decimal comma.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from ..errors import InputError

LANGUAGES = ("en", "es")
#: Each has a folder of .po files for each language but English. The kit adds its own.
LOCALES = [Path(__file__).parents[1] / "locale"]
SWAP_MARKS = str.maketrans(",.", ".,")

_NUMBER = r"(?<![\w.])[-−+]?\d+(?:,\d{3})*(?:\.\d+)?"
# An equation's number, such as (4.2), is not a figure. A list of three or more is one.
_FIGURE = re.compile(rf"\(\d\d?\.\d\d?\)|({_NUMBER}(?:%?, {_NUMBER}){{2,}}|{_NUMBER})")


class _Unchosen(str):
    """The default of `lang=`. It reads as "en", as released, but follows `language`."""


CURRENT: str = _Unchosen("en")
_language = "en"


def language(lang: str | None = None) -> str:
    """Show tables, pictures, sliders and exercises in "en" or "es". Returns the language in use.

    A function's own `lang` overrides it. Errors, `to_frame` and untranslated text stay in English.

    >>> language()
    'en'
    """
    global _language
    _language = _language if lang is None else resolved(lang)
    return _language


@contextmanager
def speaking(lang: str) -> Iterator[None]:
    """`language`, for the length of a `with` block."""
    before = language()
    language(lang)
    try:
        yield
    finally:
        language(before)


def resolved(lang: str) -> str:
    if lang not in LANGUAGES:
        raise InputError(f'lang is {lang!r}. Choose "en" or "es".')
    return _language if follows_language(lang) else lang


def follows_language(lang: str) -> bool:
    return isinstance(lang, _Unchosen)


def gettext(english: str, lang: str = CURRENT) -> str:
    """The translation of a fixed text, whose named fields are still to be filled in."""
    return _catalogue(resolved(lang), *LOCALES).get(english, english)


def shown(text: str, lang: str = CURRENT) -> str:
    """A finished English text, numbers and all, as the reader should see it."""
    if (lang := resolved(lang)) == "en":
        return text
    return translation(text, lang) or " ".join(_whole(x, lang) or x for x in sentences(text))


def translation(text: str, lang: str) -> str | None:
    """None unless the text is known, as a whole or sentence by sentence."""
    if not any(map(str.isalpha, text)):
        return with_commas(text)
    parts = [whole] if (whole := _whole(text, lang)) else [_whole(x, lang) for x in sentences(text)]
    return " ".join(filter(None, parts)) if all(parts) else None


def with_commas(text: str) -> str:
    """1,234.5 becomes 1.234,5, and a list of decimals gets semicolons."""

    def swapped(found: re.Match[str]) -> str:
        between = "; " if "." in found[0] else ", "
        each = (x.translate(SWAP_MARKS) for x in found[0].split(", "))
        return between.join(each) if found[1] else found[0]

    return _FIGURE.sub(swapped, text)


def key_of(text: str) -> tuple[str, list[str]]:
    """The text with a placeholder for each figure, and the figures."""
    figures: list[str] = []

    def placeholder(found: re.Match[str]) -> str:
        figures.extend(filter(None, [found[1]]))
        return f"{{{len(figures) - 1}}}" if found[1] else found[0]

    return _FIGURE.sub(placeholder, text), figures


def sentences(text: str) -> list[str]:
    return re.split(r"(?<=[.?]) (?=[A-Z\d])", text)


def _whole(text: str, lang: str) -> str | None:
    known, (key, figures) = _catalogue(lang, *LOCALES), key_of(text)
    if key in known:
        return re.sub(r"\{(\d+)\}", lambda place: with_commas(figures[int(place[1])]), known[key])
    for pattern, wording in _with_fields(lang, *LOCALES):
        if found := pattern.fullmatch(text):
            fields = found.groupdict().items()
            return wording.format(**{n: _whole(x, lang) or with_commas(x) for n, x in fields})
    return known.get(text)


@cache
def _catalogue(lang: str, *locales: Path) -> dict[str, str]:
    paths = [path for locale in locales for path in sorted((locale / lang).glob("*.po"))]
    return {key: text for path in paths for key, text in read_catalogue(path).items()}


@cache
def _with_fields(lang: str, *locales: Path) -> list[tuple[re.Pattern[str], str]]:
    """The library's own labels that have named fields, as patterns for their finished text."""
    entries = _catalogue(lang, locales[0]).items()
    return [(pattern_of(key), text) for key, text in entries if re.search(r"\{[a-z]", key)]


def pattern_of(label: str) -> re.Pattern[str]:
    """A field matches anything but the end of a sentence."""
    return re.compile(re.sub(r"\\\{([a-z_]+)\\\}", r"(?P<\1>(?:(?![.?] ).)*)", re.escape(label)))


def read_catalogue(path: Path) -> dict[str, str]:
    """The entries that are translated, and not marked as out of date."""
    from babel.messages.pofile import read_po

    with path.open("rb") as file:
        entries = [each for each in read_po(file) if each.id and each.string and not each.fuzzy]
    return {str(each.id): str(each.string) for each in entries}
