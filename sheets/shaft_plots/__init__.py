"""A solved shaft model, drawn with its diagrams."""
