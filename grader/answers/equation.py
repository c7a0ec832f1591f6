from grader.answers import Kind


class EquationKind(Kind):
    """Never asked or computed: the solution prints it in symbols. It may use `z`."""

    is_askable = is_computed = False
