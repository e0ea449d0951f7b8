"""The ways an input is refused, each with its SZS status."""

from tptp import szs
from tptp.location import Location


class TptpError(Exception):
    """An input that cannot be used, with the cause and, where known, the place."""

    def __init__(self, message: str, location: Location | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.location = location

    @property
    def status(self) -> str:
        return szs.INPUT_ERROR

    def __str__(self) -> str:
        place = self.location
        if place is None:
            return self.message
        return f"{place}: {self.message}\n  {place.text}\n  {place.caret}"

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.message, self.location)


class TptpSyntaxError(TptpError):
    """The text does not follow the grammar."""

    @property
    def status(self) -> str:
        return szs.SYNTAX_ERROR


class InputError(TptpError):
    """The input cannot be read, or is grammatical and makes no sense."""


class Inappropriate(TptpError):
    """The input is in a dialect that is not supported."""

    @property
    def status(self) -> str:
        return szs.INAPPROPRIATE
