"""A line chart as data. `pictures` draws it with matplotlib, and `sketch` as SVG for sliders."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

# Each has a contrast of at least 3 to 1 on both a white and a dark page.
COLOURS = ("#2f7fd1", "#d9730d", "#2a9d6f", "#d6455d", "#9467d0", "#1a9fb0", "#a5793d", "#808890")


@dataclass(frozen=True)
class Line:
    """A series. NaN leaves a gap; `dots` marks each point, for series that go year by year."""

    label: str
    x: Any
    y: Any
    _: KW_ONLY
    dashed: bool = False
    dots: bool = False


@dataclass(frozen=True)
class Chart:
    """Lines on labelled axes, with the points in `marks` picked out.

    An axis whose `_percent` is set holds fractions. Fix `y_range` where a slider moves the lines.
    """

    x_label: str
    y_label: str
    lines: Sequence[Line]
    _: KW_ONLY
    marks: Sequence[tuple[float, float]] = ()
    x_percent: bool = False
    y_percent: bool = False
    y_range: tuple[float, float] | None = None
