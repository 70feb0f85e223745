"""The book's exercises, and the tools to set and mark them."""

from capstruct_lib.course.bank import SETS
from capstruct_lib.course.self_study import practice

__all__ = ["SETS", "practice"]
