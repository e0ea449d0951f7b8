"""Why a batch cannot start or go on."""


class BatchError(Exception):
    """A cause that the user can mend, such as a bad list or a scheduler that does not answer."""
