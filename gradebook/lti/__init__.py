"""LTI 1.3 and Advantage: launches from an LMS, its roster, and scores back to it."""
