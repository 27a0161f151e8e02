"""How long work tells how far it has come, and is told to stop."""

from collections.abc import Callable

Progress = Callable[[float], bool]  # told the share done; answers whether to go on


class CancelledError(Exception):
    """The progress callback asked to stop."""
