"""Errors that are shown to people as a sentence, never as a traceback."""


class UserError(Exception):
    """A wrong call, setting or file. The message names the cause and the cure."""


class ServerError(Exception):
    """A mail server could not be used. `cause` selects the advice given to the organisers."""

    def __init__(self, cause: str, detail: str) -> None:
        super().__init__(detail)
        self.cause = cause
