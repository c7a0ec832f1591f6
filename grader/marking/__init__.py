"""Gives each answer of a sheet its verdict."""

from grader.marking.marker import count_fitting, key_for, mark
from grader.marking.marks import Marks, Remark, StepMark, Verdict

__all__ = ["Marks", "Remark", "StepMark", "Verdict", "count_fitting", "key_for", "mark"]
