"""What the library raises and warns."""


class InputError(ValueError):
    """An input cannot be used. The message names it, and says what to do."""


class ValuationWarning(UserWarning):
    """A result was computed, but should be read with care."""
