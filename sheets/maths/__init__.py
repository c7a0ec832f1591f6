"""Typeset formulas, for pages and PDFs."""
