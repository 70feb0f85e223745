"""A button in Jupyter that checks and values an uploaded file. It needs the `notebooks` extra."""

import base64
from dataclasses import replace
from html import escape
from typing import Any

import ipywidgets as widgets

from capstruct_lib.errors import InputError, without_warnings
from capstruct_lib.model.theories import THEORIES
from capstruct_lib.result import Valuation
from capstruct_lib.tables.languages import CURRENT, resolved

from .checking.checker import check_model
from .checking.model_check import ModelCheck
from .export.workbook import workbook_bytes
from .labels import label
from .reading.forecast_file import ForecastFile
from .reading.numbers import STYLES
from .reading.options import DEBT_TIMINGS, FIRST_PERIODS, IGNORABLE
from .reading.pointing import replacement
from .valued_file import value_file

__all__ = ["UploadBox"]

_MAIN = ("wacc", "ku", "kd", "tax", "growth", "leverage", "max_leverage")
_ONLY_TO_CHECK = ("stated_value", "mid_year", "stub", "net_debt", "shares")
_ONLY_TO_VALUE = (
    "ku", "theory", "risk_free", "outlay", "debt_growth", "debt_label", "debt_timing",
    "initial_debt", "max_leverage",
)  # fmt: skip
_TYPED = (
    "fcf", "stated_value", "terminal_value", "stub", "net_debt", "shares", "risk_free", "outlay",
    "debt_growth", "sheet", "fcf_label", "years", "debt_label", "initial_debt", "cells", "encoding",
    "separator",
)  # fmt: skip
_CHOSEN = {"first_period": FIRST_PERIODS, "debt_timing": DEBT_TIMINGS, "decimal": STYLES}
_EXAMPLES = {"fcf": "DCF!F20:J20", "years": "2027:2030", "cells": "C5=20; D5=22"}
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class LiveBox(widgets.VBox):  # type: ignore[misc]
    """Where there is no kernel, as in the book, it shows the sentence `_idle`."""

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        live = getattr(super(), "_repr_mimebundle_", None)  # ipywidgets 7 shows itself otherwise
        idle = {"text/html": f"<p><i>{self._idle}</i></p>", "text/plain": self._idle}
        return {**(live(**kwargs) if live else {}), **idle}


class UploadBox(LiveBox):
    """Checks the value that the chosen file states, values its forecast, and links to a workbook.

    `options` are those of `read_forecast` and `check_model`, and `boxes` has a control for each.
    After an upload, `check`, `plan` and `result` hold what is shown.

    >>> UploadBox(decimal="comma").result is None
    True
    """

    def __init__(self, lang: str = CURRENT, **options: Any) -> None:
        self.check: ModelCheck | None = None
        self.plan: ForecastFile | None = None
        self.result: Valuation | None = None
        lang = resolved(lang)
        self._lang, self._options, self._idle = lang, options, label("upload.idle", lang)
        look = {"style": {"description_width": "230px"}, "layout": {"width": "380px"}}
        self.button = widgets.FileUpload(
            accept=".csv,.tsv,.txt,.xlsx,.xlsm,.xlsb,.xls,.ods",
            description=label("upload.choose", lang),
            layout={"width": "200px"},
        )
        self.boxes = {
            name: widgets.Text(description=label(name, lang), continuous_update=False, **look)
            for name in _MAIN
        }
        self.boxes["theory"] = widgets.Dropdown(
            options=("", *THEORIES), description=label("theory", lang), **look
        )
        self.optimal = widgets.Checkbox(description=label("upload.optimize", lang), indent=False)
        rows = [[*self.boxes.values(), self.optimal], [*(more := _more_controls(look)).values()]]
        self.boxes |= more
        self.output = widgets.HTML(f"<p>{label('upload.hint', lang)}</p>")
        self.output.add_class("jp-RenderedHTMLCommon")
        for control in (self.button, *rows[0], *rows[1]):
            control.observe(self._redraw, "value")
        form, rest = (widgets.HBox(row, layout={"flex_flow": "row wrap"}) for row in rows)
        folded = widgets.Accordion([rest])
        folded.set_title(0, label("upload.more", lang))
        folded.selected_index = None
        super().__init__([self.button, form, folded, self.output])

    def _upload(self) -> tuple[str, bytes]:
        files = self.button.value
        if isinstance(files, dict):  # as in ipywidgets 7, which Colab has
            name = next(reversed(files))
            return name, bytes(files[name]["content"])
        return files[0]["name"], bytes(files[0]["content"])

    def _settings(self) -> dict[str, Any]:
        typed = {name: box.value for name, box in self.boxes.items()}
        typed = {name: x for name, x in typed.items() if (x.strip() if isinstance(x, str) else x)}
        if "cells" in typed:
            typed["cells"] = dict(map(replacement, filter(str.strip, typed["cells"].split(";"))))
        return self._options | typed

    def _redraw(self, _: object) -> None:
        if not self.button.value:
            return
        self.check = self.plan = self.result = None
        parts: list[str] = []
        for part in (self._checked, self._valued):
            try:
                with without_warnings():  # the tables show them
                    html = part(*self._upload())
            except InputError as error:
                html = f'<p role="alert">{escape(str(error))}</p>'
            parts += [html] if html and html not in parts else []
        if self.check and len(parts) == 2:
            titles = (label("upload.check", self._lang), label("upload.value", self._lang))
            parts = [f"<h4>{title}</h4>{html}" for title, html in zip(titles, parts, strict=True)]
        self.output.value = "".join(parts)

    def _checked(self, _: str, content: bytes) -> str:
        """Nothing, for a mere forecast: one with no value of its own, and no WACC."""
        options = {k: x for k, x in self._settings().items() if k not in _ONLY_TO_VALUE}
        asked = options.keys() & _ONLY_TO_CHECK
        try:
            found = check_model(content, **options)
        except InputError:
            if asked:
                raise
            return ""  # the valuation has its own say on the file
        self.check = found if asked or (found.stated_value, found.value) != (None, None) else None
        return found._repr_html_() if self.check else ""

    def _valued(self, name: str, content: bytes) -> str:
        lang, optimal = self._lang, self.optimal.value
        options = {k: x for k, x in self._settings().items() if k not in _ONLY_TO_CHECK}
        cap = options.pop("max_leverage", None)
        found = value_file(content, options, optimal=optimal, max_leverage=cap)
        self.plan, self.result = plan, result = found.plan, found.result
        workbook = base64.b64encode(workbook_bytes(result, lang, name)).decode()
        # Each thing is said once: a slip by the verdict, and a doubt above the headline.
        slips = (
            " ".join(x for x in self.check.slips if x in "".join(plan.doubts)) if self.check else ""
        )
        alerts = (" ".join(note.replace(slips, "").split()) for note in plan.doubts)
        doubts = "".join(f'<p role="alert">{escape(alert)}</p>' for alert in alerts)
        account = replace(plan, notes=tuple(x for x in plan.notes if x not in plan.doubts))
        headline, *rest = map(escape, found.headline(lang))
        tables = (result.table(lang), result.methods_table(lang))
        return (
            f"{doubts}<p><b>{headline}</b><br>{'<br>'.join(rest)}</p>"
            f'<p><a download="valuation.xlsx" href="data:{_XLSX};base64,{workbook}">'
            f"{label('upload.download', lang)}</a></p>{account._repr_html_(lang)}"
        ) + "".join(table._repr_html_() for table in tables)


def _more_controls(look: dict[str, Any]) -> dict[str, Any]:
    controls = {
        name: widgets.Text(placeholder=_EXAMPLES.get(name, ""), continuous_update=False, **look)
        for name in _TYPED
    }
    controls |= {name: widgets.Dropdown(options=("", *x), **look) for name, x in _CHOSEN.items()}
    controls["ignore"] = widgets.SelectMultiple(options=IGNORABLE, **look)
    controls |= {name: widgets.Checkbox(**look) for name in ("mid_year", "assume_annual")}
    for name, control in controls.items():
        control.description = name
    return controls
