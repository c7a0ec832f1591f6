"""Textbook formulas that no problem file calls, so that keys can be checked against them. All in SI."""
