"""Tells which key presses or wheel clicks belong to one undo step."""

import time

_PAUSE_SECONDS = 1.0


class Burst:
    def __init__(self) -> None:
        self._gesture, self._subject, self._last = object(), object(), 0.0

    def gesture(self, subject: object = None) -> object:
        """Return the same token for as long as calls about one subject come without a pause."""
        now = time.monotonic()
        if subject != self._subject or now - self._last > _PAUSE_SECONDS:
            self._gesture = object()
        self._subject, self._last = subject, now
        return self._gesture
