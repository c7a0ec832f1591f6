"""The stored work and its scores, as every page, sheet and report reads them."""
