from sheets.answers.number import NumberPrinter


class DirectionPrinter(NumberPrinter):
    """A direction is printed like any number."""
