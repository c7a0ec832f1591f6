"""Handouts and feedback sheets."""
