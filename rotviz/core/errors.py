"""The one error for input that denotes no rotation."""

from collections.abc import Iterator
from contextlib import contextmanager


class NotARotationError(ValueError):
    """Carries a sentence for people and a short, stable `cause` for programs."""

    def __init__(self, cause: str, message: str) -> None:
        super().__init__(cause, message)
        self.cause = cause
        self.message = message

    def __str__(self) -> str:
        return self.message

    def __reduce__(self) -> tuple[object, ...]:
        # By default pickle calls the class with `args`, which a subclass's constructor may not take.
        # A pool of processes then hangs on a worker's error.
        return type(self).__new__, (type(self), *self.args), vars(self)


@contextmanager
def naming(subject: str) -> Iterator[None]:
    """Begin the message of any refusal with its subject."""
    try:
        yield
    except NotARotationError as error:
        raise NotARotationError(error.cause, f"{subject}: {error}") from None
