"""capstruct advise, and what capstruct optimize says of its own answer."""

import json
import re
import shlex
from pathlib import Path

import pytest
from pytest import approx

import capstruct_lib as cs
from capstruct_kit.cli import main

ROOT = Path(__file__).parents[3]
RAILROAD = shlex.split(
    "advise --ebit 9713 --depreciation 2398 --debt 31192 --equity 149736 --beta 0.99 "
    "--risk-free 4,57% --premium 0.0433 --tax 24.2% --rating A- --spreads 2025-01"
)


def test_json(capsys):
    assert main([*RAILROAD, "--json", "--industry", "railroads", "--max-debt-to-ebitda", "3"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["capacity"], found["bad_year_capacity"]) == approx((36333, 33786.38))
    assert (found["binding"], found["rating_today"]) == ("max_debt_to_ebitda", "A-")
    assert [each["rating"] for each in found["optima"]] == ["A-", "A-", "AAA"]
    assert found["do_not_act"] is None


@pytest.mark.parametrize(("flags", "fits"), [("", True), ("--debt 5000 --rating B-", False)])
def test_json_and_memo_show_gains_only_where_the_table_fits(flags, fits, tmp_path, capsys):
    assert main([*RAILROAD, *flags.split(), "--json", "--html", str(tmp_path / "memo.html")]) == 0
    found, memo = json.loads(capsys.readouterr().out), (tmp_path / "memo.html").read_text("utf-8")
    reason = "the table rates the firm AAA, and its actual rating is B-"
    assert found["do_not_act"] == (None if fits else reason)
    assert [each["gain"] is not None for each in found["optima"]] == [fits] * 3
    assert ("Change in value" in memo) == fits
    assert "Rating in a bad year" in memo


def test_the_readme_shows_what_is_printed(capsys):
    shown = re.search(r"\$ capstruct (advise .*?[^\\])\n(.*?)```", read("README.md"), re.S)
    assert main(shlex.split(shown[1].replace("\\\n", ""))) == 0
    assert capsys.readouterr().out.startswith(shown[2].removesuffix("...\n"))


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--tax 24", '--tax is 24, .*"24%"'),
        ("--risk-free 0.9", '--risk-free is 0.9, .*"0.9%"'),
        ("--debt 31,192", r'--debt is "31,192", which may be .*\.$'),
        ("--debt 20%", "not a rate"),
        ("--beta high", '--beta is "high"'),
        ("--html memo.docx", r"End its name with \.html"),
    ],
)
def test_a_fault_names_the_flag(flags, message, capsys):
    assert main([*RAILROAD, *flags.split()]) == 1
    printed = capsys.readouterr()
    assert re.search(message, printed.err)
    assert not printed.out


@pytest.mark.parametrize("flags", ["", "--ebit -50", "--debt 0", "--growth 9%", "--debt 9000000"])
def test_the_memo_stands_alone_and_keeps_a_name_as_text(flags, tmp_path):
    memo = tmp_path / "memo.html"
    assert main([*RAILROAD, *flags.split(), "--html", str(memo), "--firm", "<b>$A & B"]) == 0
    html = memo.read_text(encoding="utf-8")
    assert "How much should &lt;b&gt;$A &amp; B borrow?" in html
    assert not re.search(r'<script|<link|<img|(href|src)="(?!#)|\bnan\b', html)
    assert ("<svg" in html) == ("--ebit" not in flags)


@pytest.fixture
def optimized(tmp_path, capsys):
    def printed(*flags, file="Year,1,2,3,4\nFCF,17,20,22,25\n"):
        (tmp_path / "ferry.csv").write_text(file)
        rates = ["--ku", "15%", "--kd", "11%", "--tax", "35%"]
        assert main(["optimize", str(tmp_path / "ferry.csv"), *rates, *flags]) == 0
        return capsys.readouterr().out

    return printed


def test_optimize_gives_the_gain_the_range_and_whose_peak_it_is(optimized):
    # The paper's figures: 61.01 at 50%, 58.66 with no debt, and 61.74 at the optimum.
    said = optimized("--leverage", "50%")
    assert re.search(r"debt of 30\.50, .* same theory is 61\.01\. .* by 0\.7\d \(1\.2%\)", said)
    assert "any from 65% to 83% keeps" in said
    assert "main paper's theory" in said
    assert "capstruct advise" in said
    assert "With no debt, the value is 58.66" in optimized()
    assert "main paper" not in optimized("--theory", "ku", "--max-leverage", "50%")


@pytest.mark.parametrize(
    ("debt", "why"),
    [("Debt,70,20,10,5,0", "VU"), ("Debt,30,oops,10,5,0", "Cell C3"), ("Other,1,1,1,1,1", None)],
)
def test_optimize_says_why_it_could_not_compare_with_the_files_debt(debt, why, optimized):
    said = optimized(file=f"Year,0,1,2,3,4\nFCF,,17,20,22,25\n{debt}\n")
    found = re.search("The file's own debt could not be valued. (.*)\nWith no debt, the", said)
    assert why in found[1] if why else not found
    assert "With no debt, the value is 58.66" in said


def test_optimize_compares_with_what_value_gives_when_the_debt_has_its_own_growth(optimized):
    file = "Year,0,1,2\nFCF,,17,20\nDebt,30,30,30\n\nTerminal growth,3%\nDebt growth,0%\n"
    firm = cs.Forecast([17, 20], 0.15, 0.11, 0.35, growth=0.03, debt_growth=0)
    today = cs.value(firm, debt=[30, 30, 30], theory="ku").levered_value[0]
    said = optimized("--theory", "ku", "--max-leverage", "50%", file=file)
    assert f"with debt of 30.00, the value under the same theory is {today:.2f}" in said


def test_optimize_keeps_the_gain_apart_from_the_change_of_theory(capsys):
    assert main(["optimize", str(ROOT / "chapters/dairy.xlsx")]) == 0
    gap = re.search(r"The gap comes from (.*)", capsys.readouterr().out)[1]
    assert "theory" in gap
    assert "optimal debt" not in gap


@pytest.mark.parametrize("kd", [0, -0.01])
def test_optimize_warns_of_free_debt(kd, optimized, ferry):
    assert "Note: Kd is 0 or less" in optimized("--kd", str(kd))
    with pytest.warns(cs.ValuationWarning, match="Kd is 0 or less"):
        cs.optimize(ferry.replace(kd=kd), constant=True)
