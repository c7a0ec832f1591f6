"""Problem files, variant tables and rosters."""
