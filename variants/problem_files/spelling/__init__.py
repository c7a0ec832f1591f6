"""Names, units and formulas as authors type them. It builds on the readers of students' answers."""
