"""xls, xlsb and ods files, which are read by their values alone."""

import io
import json
import struct
import zipfile
from pathlib import Path

import pytest
from dcf_models import LAYOUTS, moved

from capstruct_kit.files import check_model, read_forecast
from capstruct_kit.files.reading import cells
from capstruct_lib import InputError

CHECKS = Path(__file__).parent / "checks"
MODEL = [
    ("Year", 1, 2, 3), ("Free cash flow", 40, 44, 48), ("WACC", 0.1), ("Terminal growth", 0.02),
    ("Enterprise value", 568.595041322314),
]  # fmt: skip


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def ods(table, entry=""):
    def written(x):
        if isinstance(x, str):
            return f'<table:table-cell office:value-type="string" office:string-value="{x}"/>'
        return f'<table:table-cell office:value-type="float" office:value="{x}"/>'

    rows = ("".join(map(written, row)) for row in table)
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    return zipped({
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest><manifest:file-entry>"
        f"{entry}</manifest:file-entry></manifest:manifest>",
        "content.xml": f'<table:table table:name="DCF">{body}</table:table>',
    })  # fmt: skip


def xlsb(table):
    def record(kind, body=b""):
        head = [kind] if kind < 128 else [kind % 128 + 128, kind // 128]
        return bytes([*head, len(body)]) + body

    def text(x):
        return struct.pack("<I", len(x)) + x.encode("utf-16-le")

    sheet = record(129) + record(148, struct.pack("<4I", 0, len(table), 0, 9)) + record(145)
    for number, row in enumerate(table):
        sheet += record(0, struct.pack("<I", number) + bytes(13))
        for column, x in enumerate(row):
            kind, body = (6, text(x)) if isinstance(x, str) else (5, struct.pack("<d", x))
            sheet += record(kind, struct.pack("<2I", column, 0) + body)
    ends = record(144) + record(132)
    link = '<Relationships><Relationship Id="{}" Type="{}" Target="{}"/></Relationships>'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    return zipped({
        "_rels/.rels": link.format("r", f"{kinds}/officeDocument", "xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": link.format("r", f"{kinds}/worksheet", "worksheets/a.bin"),
        "xl/workbook.bin": record(156, bytes(8) + text("r") + text("DCF")) + ends,
        "xl/worksheets/a.bin": sheet + record(146),
    })  # fmt: skip


@pytest.mark.parametrize("layout", ["as it is", "turned"])
def test_an_xls_model_ties_out(layout):
    right = json.loads((CHECKS / "expected.json").read_text(encoding="utf-8"))["old_format_a.xls"]
    found = check_model(CHECKS / ("old_format_b.xls" if LAYOUTS[layout] else "old_format_a.xls"))
    assert (found.ties_out, list(found.fcf)) == (True, right["fcf"])
    assert found.value == pytest.approx(right["value"])
    assert moved(right["stated_cell"], LAYOUTS[layout]) in found.verdict
    assert "xlsx" not in found.verdict


@pytest.mark.parametrize("saved", [ods, xlsb])
def test_a_model_ties_out_by_its_values(saved):
    found = check_model(saved(MODEL))
    assert (found.ties_out, found.fcf) == (True, (40, 44, 48))
    assert "DCF!B5" in found.verdict


def test_one_that_does_not_is_better_saved_as_xlsx():
    found = check_model(ods([*MODEL[:4], ("Enterprise value", 600.25)]))
    assert (found.ties_out, "save it as .xlsx" in found.verdict) == (False, True)


@pytest.mark.parametrize(
    "data",
    [
        b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
        ods(MODEL, entry="<manifest:encryption-data></manifest:encryption-data>"),
    ],
    ids=["xlsx", "ods"],
)
def test_an_encrypted_file_is_called_that(data):
    with pytest.raises(InputError, match="encrypted"):
        check_model(data)


def test_the_size_limits_hold(monkeypatch):
    with pytest.raises(InputError, match="200 MB"):
        read_forecast(zipped({"content.xml": bytes(200_000_001)}))
    monkeypatch.setattr(cells, "_MAX_CELLS", 10)
    with pytest.raises(InputError, match="more than 10 filled cells"):
        read_forecast(xlsb(MODEL))
