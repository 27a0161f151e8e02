"""Remembers what was worked out for a track, but only for as long as the track itself is in use."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar
from weakref import WeakKeyDictionary

from rotviz.formats.logs import Track

_Rest = ParamSpec("_Rest")
_Result = TypeVar("_Result")


def per_track(
    function: Callable[Concatenate[Track, _Rest], _Result],
) -> Callable[Concatenate[Track, _Rest], _Result]:
    """Keeps each track's latest result. A plain cache would keep gigabytes of closed logs alive."""
    latest: WeakKeyDictionary[Track, tuple[Any, _Result]] = WeakKeyDictionary()

    @wraps(function)
    def cached(track: Track, /, *rest: _Rest.args, **named: _Rest.kwargs) -> _Result:
        known = latest.get(track)
        if not known or known[0] != (rest, named):
            known = latest[track] = (rest, named), function(track, *rest, **named)
        return known[1]

    return cached
