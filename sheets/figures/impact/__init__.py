"""Bars and beams under a falling load."""
