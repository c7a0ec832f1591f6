"""What a printed booklet says besides its rows: constants, materials, and who takes which row."""
