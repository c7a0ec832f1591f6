"""Bringing in tables and rosters."""
