"""Made-up DCF models, as workbooks whose formulas IronCalc works out, and as CSV files."""

import csv
import io
import re
import tempfile
import zipfile
from pathlib import Path

import ironcalc
import openpyxl
from openpyxl.utils import column_index_from_string, get_column_letter

COLUMNS = "DEFGH"
FLOWS = [412.37, 455.81, 430.25, 521.64, 548.09]
# Each takes a row and a column to another.
LAYOUTS = {
    "as it is": None,
    "moved": lambda row, column: (row + 7, column + 2),
    "turned": lambda row, column: (column, row),
}


def across(template):
    return [None, None, *(template.format(c=c, b=chr(ord(c) - 1)) for c in COLUMNS)]


def rows(**changes):
    """The usual model, with two past years. Each change replaces the figures of one row."""
    usual = {
        "years": ("Year", 2024, 2025, 2026, 2027, 2028, 2029, 2030),
        "ebitda": ("EBITDA", 700, 760, 801.3, 866.2, 890.7, 955.4, 1003.9),
        "fcf": ("Unlevered free cash flow", 350.12, 371.55, *FLOWS),
        "times": ("Discount period", None, None, 1, 2, 3, 4, 5),
        "factors": ("Discount factor", *across("=1/(1+$B$11)^{c}4")),
        "present": ("PV of cash flow", *across("={c}3*{c}5")),
        "ke": ("Cost of equity", 0.112),
        "kd": ("Pre-tax cost of debt", 0.061),
        "tax": ("Tax rate", 0.25),
        "weight": ("Debt / capital", 0.4),
        "wacc": ("WACC", "=B10*B8*(1-B9)+(1-B10)*B7"),
        "growth": ("Terminal growth", 0.02),
        "terminal": ("Terminal value", "=H3*(1+B12)/(B11-B12)"),
        "terminal_today": ("PV of terminal value", "=B13*H5"),
        "subtotal": ("Sum of PV of cash flows", "=SUM(D6:H6)"),
        "value": ("Enterprise value", "=B14+B15"),
        "debt": ("Less: debt", 1500),
        "cash": ("Plus: cash", 220),
        "equity": ("Equity value", "=B16-B17+B18"),
        "shares": ("Shares outstanding", 125),
        "price": ("Price per share", "=B19/B20"),
    }
    for name, row in changes.items():
        usual[name] = row if isinstance(row, tuple) else (usual[name][0], *row)
    return list(usual.values())


def workbook(table=None, **sheets):
    """One sheet called DCF, or several by their names."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, each in (({"DCF": table} if table else {}) | sheets).items():
        sheet = book.create_sheet(name)
        for row in each:
            sheet.append(row or [None])
    return calculated(book)


def calculated(book):
    with tempfile.TemporaryDirectory() as folder:
        draft, done = Path(folder, "draft.xlsx"), Path(folder, "done.xlsx")
        book.save(draft)
        model = ironcalc.load_from_xlsx(str(draft), "en", "UTC")
        model.evaluate()
        model.save_to_xlsx(str(done))
        return done.read_bytes()


def rewritten(data, old, new):
    """With one formula changed and every value kept, as a circle is once it has settled."""
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(content, "w") as copy:
        parts = {name: source.read(name) for name in source.namelist()}
        assert sum(part.count(f"<f>{old}</f>".encode()) for part in parts.values()) == 1
        for name, part in parts.items():
            copy.writestr(name, part.replace(f"<f>{old}</f>".encode(), f"<f>{new}</f>".encode()))
    return content.getvalue()


def pasted(data):
    """With values in place of its formulas."""
    content = io.BytesIO()
    openpyxl.load_workbook(io.BytesIO(data), data_only=True).save(content)
    return content.getvalue()


def stored(data):
    return openpyxl.load_workbook(io.BytesIO(data), data_only=True).active


def exported(data, decimals=1, rate_decimals=1):
    """As a spreadsheet saves it: with the figures as they are shown."""

    def shown(row, x):
        if not isinstance(x, int | float) or row in (1, 4):
            return x
        if row == 5:
            return f"{x:.3f}"
        return f"{x:.{rate_decimals}%}" if abs(x) < 1 else f"{x:,.{decimals}f}"

    text = io.StringIO()
    table = enumerate(stored(data).values, 1)
    csv.writer(text).writerows([shown(number, x) for x in row] for number, row in table)
    return text.getvalue().encode()


def moved(text, layout):
    def address(found):
        row, column = layout(int(found[2]), column_index_from_string(found[1]))
        return f"{get_column_letter(column)}{row}"

    return re.sub(r"\$?\b([A-Z]{1,2})\$?(\d+)\b", address, text) if layout else text


def laid_out(path, layout):
    """With its sheets in the opposite order too."""
    if layout is None:
        return path.read_bytes()
    book = openpyxl.Workbook()
    book.remove(book.active)
    for old in openpyxl.load_workbook(path):
        sheet = book.create_sheet(old.title, 0)
        for cell in (cell for row in old.rows for cell in row if cell.value is not None):
            content = moved(cell.value, layout) if cell.data_type == "f" else cell.value
            sheet.cell(*layout(cell.row, cell.column), content)
    return calculated(book)
