"""The upload button, driven as the browser drives it, and the chapter's templates."""

import base64
import datetime
import re
from inspect import signature
from pathlib import Path
from types import SimpleNamespace

import pytest
from dcf_models import rows, workbook

from capstruct_kit.files import check_model, read_forecast
from capstruct_kit.files.upload import UploadBox

CHAPTERS = Path(__file__).parents[3] / "chapters"


def upload(box, text):
    content = memoryview(text.encode())
    now = datetime.datetime.now(datetime.UTC)
    about = {"name": "<i>plan.csv", "type": "", "size": len(content), "last_modified": now}
    box.button.value = [about | {"content": content}]


def test_an_upload_is_valued_once_the_boxes_complete_it():
    box = UploadBox()
    upload(box, "Year,1,2,3,4\nFCF <img src=x>,17,20,22,25\nKd,11%\nTax,35%\nLeverage,50%")
    assert box.result is None
    assert "ku=RATE" in box.output.value

    box.boxes["ku"].value = "15%"
    assert "Value today: 61.01" in box.output.value
    assert "<img" not in box.output.value

    box.optimal.value = True
    workbook = base64.b64decode(re.search(r'base64,([^"]+)', box.output.value)[1])
    assert read_forecast(workbook).value().debt[0] == pytest.approx(45.0385, abs=5e-5)


@pytest.mark.parametrize(
    ("name", "growth"),
    [
        ("forecast-template.csv", "Terminal growth,2%"),
        ("forecast-template-es.csv", "Terminal growth;2%"),
    ],
)
def test_a_template_is_the_ferry(name, growth):
    plan = read_forecast(CHAPTERS / name)
    assert plan.value().levered_value[0] == pytest.approx(61.005813, abs=5e-7)
    assert (plan.forecast.outlay, plan.forecast.growth) == (50, None)
    assert not plan.notes
    growing = read_forecast((CHAPTERS / name).read_bytes() + growth.encode())
    assert (growing.forecast.growth, growing.notes) == (0.02, ())


def test_a_model_is_checked_and_a_doubt_comes_before_the_headline():
    box = UploadBox()
    rates = "WACC,10%\nKd,6%\nTax rate,25%\nLeverage,30%"
    upload(box, f"Year,1,2,3\nFCF,40,44,48\n\n{rates}\nEnterprise value,108.79")
    assert box.check.ties_out
    assert "Unconfirmed" not in box.output.value

    box.boxes["cells"].value = "B8=120"
    shown = box.output.value
    assert shown.index("does not tie out") < shown.index("Unconfirmed") < shown.index("Value today")


def test_every_option_has_a_control():
    options = {*signature(read_forecast).parameters, *signature(check_model).parameters}
    assert options - {"source", "options"} <= set(UploadBox().boxes)


def test_the_upload_of_ipywidgets_7_is_a_dict():
    box = UploadBox(ku=0.15, kd=0.11, tax=0.35, leverage=0.5)
    box.button = SimpleNamespace(value={"plan.csv": {"content": b"Year,1,2,3,4\nFCF,17,20,22,25"}})
    box.boxes["theory"].value = "ke"
    assert "Value today: 61.01" in box.output.value


def test_a_slip_is_named_once():
    box = UploadBox(kd=0.06, tax=0.25, leverage=0.3)
    box.button = SimpleNamespace(value={"a.xlsx": {"content": workbook(rows(value=["=B13+B15"]))}})
    box.boxes["theory"].value = "ku"
    assert box.output.value.count("without being discounted") == 1
    assert "Unconfirmed" in box.output.value
