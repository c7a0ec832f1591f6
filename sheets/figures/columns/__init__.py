"""Columns: their supports, their buckled shapes and their sections."""
