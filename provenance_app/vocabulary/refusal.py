"""The one kind of error that is the user's to fix."""


class Refusal(Exception):
    """Something asked for cannot be done. The message names the cause and is shown as it is."""
