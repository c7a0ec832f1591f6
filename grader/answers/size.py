from grader.answers import Kind


class SizeKind(Kind):
    """A standard size or a count, compared exactly."""

    steers_key = True
