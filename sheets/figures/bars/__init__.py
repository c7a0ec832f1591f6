"""Bars in tension and compression, seen from the side."""
