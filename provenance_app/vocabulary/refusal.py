"""The one kind of error that is the user's to fix."""


class Refusal(Exception):
    """Something asked for cannot be done. The message names the cause and is shown as it is."""

    status = 400
    """The HTTP status that says the same."""


class Forbidden(Refusal):
    """This person may not do it."""

    status = 403


class Conflict(Refusal):
    """It cannot be done in the present state, which may have moved since it was asked for."""

    status = 409


class NotFound(Refusal):
    """What was asked about is not there."""

    status = 404


class Unavailable(Refusal):
    """It cannot be done just now; asking again shortly should work."""

    status = 503
