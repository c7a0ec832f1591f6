from grader.answers import Kind


class NoteKind(Kind):
    """Never asked or printed: a value for texts to quote."""

    is_askable = False
