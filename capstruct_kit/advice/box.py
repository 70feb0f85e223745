"""Boxes in Jupyter for a firm's figures, with the advice under them. It needs `[notebooks]`."""

import base64
from html import escape

import ipywidgets as widgets

from capstruct_lib import InputError, credit

from ..files.upload import LiveBox
from .inputs import FIRM, OPTIONAL
from .memo import memo_html
from .typed import advice_from

__all__ = ["AdviceBox"]


class AdviceBox(LiveBox):
    """A box for each input of `credit.advise`. `advice` holds what is shown under them."""

    _idle = "In Jupyter, run this cell to get boxes for your own firm's figures."

    def __init__(self) -> None:
        self.advice: credit.Advice | None = None
        look = {"style": {"description_width": "140px"}, "layout": {"width": "560px"}}
        self.boxes = {
            name: widgets.Text(description=name, placeholder=hint, continuous_update=False, **look)
            for name, (_, hint) in (FIRM | OPTIONAL).items()
        }
        self.small = widgets.Checkbox(description="A small or risky firm", **look)
        self.output = widgets.HTML()
        self.output.add_class("jp-RenderedHTMLCommon")
        for control in (*self.boxes.values(), self.small):
            control.observe(self._redraw, "value")
        super().__init__([*self.boxes.values(), self.small, self.output])
        self._redraw()

    def _redraw(self, _: object = None) -> None:
        typed = {name: box.value.strip() or None for name, box in self.boxes.items()}
        self.advice = None
        if missing := [name for name in FIRM if typed[name] is None]:
            self.output.value = f"<p>Still to fill in: {', '.join(missing)}.</p>"
            return
        try:
            self.advice = advice_from(typed, small=self.small.value)
        except InputError as error:
            self.output.value = f'<p role="alert">{escape(str(error))}</p>'
            return
        memo = base64.b64encode(memo_html(self.advice).encode()).decode()
        link = f'<a download="memo.html" href="data:text/html;base64,{memo}">Download the memo</a>'
        self.output.value = f"{self.advice._repr_html_()}<p>{link}</p>"
