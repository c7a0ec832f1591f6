"""Lists of students, from a grid of cells."""
