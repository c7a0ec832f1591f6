"""One form for a problem's statement, givens, steps and checks."""
