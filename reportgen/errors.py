"""The failures that users are told about in one message, with no traceback."""


class ReportError(Exception):
    """The work could not be done, for a cause that the message names."""

    exit_status = 1


class InputError(ReportError):
    """A picture, a setting or the call itself is at fault."""

    exit_status = 2
