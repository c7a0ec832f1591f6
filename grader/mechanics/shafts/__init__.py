"""One solver for any straight shaft: describe it with `model` and `sections`, then call `solver.solve_shaft`."""
