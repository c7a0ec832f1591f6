"""Marks, by the worker and by hand."""
