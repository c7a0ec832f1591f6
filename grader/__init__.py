"""Solving and marking. Pure: no file, clock, database or framework."""
