"""The machinery around the chapters: nbval, and the launch buttons."""

import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(("digits", "exit_code"), [("19.27%", 0), ("19.28%", 1)])
def test_nbval_fails_on_one_changed_digit_in_a_table(tmp_path, digits, exit_code):
    """The unchanged copy also shows that a chapter runs alone in an empty folder."""
    text = (ROOT / "chapters" / "cash-flows.ipynb").read_text(encoding="utf-8")
    assert "<td>19.27%</td>" in text
    (tmp_path / "copy.ipynb").write_text(text.replace("<td>19.27%<", f"<td>{digits}<", 1), "utf-8")
    command = [sys.executable, "-m", "pytest", "--nbval", "-q", "copy.ipynb"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == exit_code, run.stdout
    assert ("1 failed" in run.stdout) == bool(exit_code)


@pytest.mark.parametrize(
    ("setting", "environment", "address"),
    [
        ("", {}, ""),
        ("", {"GITHUB_REPOSITORY": "OWNER/NAME"}, "https://github.com/OWNER/NAME"),
        ("https://github.com/A/B", {"GITHUB_REPOSITORY": "OWNER/NAME"}, "https://github.com/A/B"),
    ],
)
def test_launch_buttons_need_an_address(setting, environment, address):
    spec = importlib.util.spec_from_file_location("extension", ROOT / "tools" / "book_extension.py")
    extension = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(extension)
    options = extension.launch_options({"repository_url": setting}, environment)
    assert options["repository_url"] == address
    assert bool(options["launch_buttons"]) == options["use_repository_button"] == bool(address)
