"""The one exception that is shown to users as a line, without a traceback."""


class UserError(Exception):
    """Bad input. The message says what is wrong, where, and what to do."""
