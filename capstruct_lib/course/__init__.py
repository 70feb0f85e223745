"""The book's exercises, and the tools to set and mark them."""

from capstruct_lib.course.assigning import assign
from capstruct_lib.course.bank import SETS
from capstruct_lib.course.grading import grade
from capstruct_lib.course.otter_export import export_otter
from capstruct_lib.course.self_study import practice
from capstruct_lib.course.worksheet import Worksheet

__all__ = ["SETS", "Worksheet", "assign", "export_otter", "grade", "practice"]
