from sheets.answers.number import NumberPrinter


class SizePrinter(NumberPrinter):
    """A size is printed like any number."""
