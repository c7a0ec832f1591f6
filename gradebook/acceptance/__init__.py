"""Returning, defending and accepting a work."""
