"""A browser may break a line after typeset maths, and begin the next with a full stop."""

import re
from typing import Any

_MATHS_AND_MARK = re.compile(r'<span class="math\b[^"]*">[^<]*</span>[.,;:?)]')


def keep_punctuation_with_maths(html: str) -> str:
    return _MATHS_AND_MARK.sub(r'<span style="white-space: nowrap">\g<0></span>', html)


def _in_a_page(app: Any, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    if "body" in context:
        context["body"] = keep_punctuation_with_maths(context["body"])


def setup(app: Any) -> dict[str, bool]:
    """For Sphinx, which is not imported, since the lectures do without it."""
    app.connect("html-page-context", _in_a_page)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
