"""The labels that the library's tables share, by name. Their Spanish is in `locale/`."""

import tomllib
from pathlib import Path

from .languages import CURRENT, SWAP_MARKS, follows_language, gettext

LABELS: dict[str, str] = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def label(key: str, lang: str = CURRENT, **fields: object) -> str:
    """The label, with its fields filled in. With no `lang` it stays English until it is drawn."""
    return filled(LABELS[key], lang, **fields)


def filled(english: str, lang: str, **fields: object) -> str:
    """As `label`, from the English text itself."""
    return (english if follows_language(lang) else gettext(english, lang)).format(**fields)


def number(value: float, spec: str = ",.2f", lang: str = "en") -> str:
    """A number in a format such as ",.2f" or ".2%". Ties round away from zero, as in print."""
    # The nudge also keeps a tie from flipping with the last bit of the arithmetic.
    # It is capped, or it would change the last digits of a sum in trillions.
    text = format(value + max(-1e-5, min(value * 2e-13, 1e-5)), "z" + spec)
    return text.translate(SWAP_MARKS) if lang == "es" else text
