from sheets.answers.number import NumberPrinter


class NotePrinter(NumberPrinter):
    is_in_solution = False
