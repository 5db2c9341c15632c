"""Failures that the user is told about in a sentence or two, with the exit status of each."""


class Failure(Exception):
    status = 1


class BadInput(Failure):
    """A file or an option is wrong. The message names it and says how to fix it."""

    status = 2
