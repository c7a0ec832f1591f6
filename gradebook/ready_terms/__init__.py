"""A course that starts from a plan, and issuing its assignments together."""
