"""Caches for what is computed from a track. A plain one would keep gigabytes of closed logs alive."""

from collections.abc import Callable
from dataclasses import is_dataclass
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar
from weakref import WeakKeyDictionary, WeakValueDictionary, ref

from rotviz.formats.logs import Track

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def per_track(
    function: Callable[Concatenate[Track, _Arguments], _Result],
) -> Callable[Concatenate[Track, _Arguments], _Result]:
    """Keep each track's latest result for as long as the track lives."""
    latest: WeakKeyDictionary[Track, tuple[object, _Result]] = WeakKeyDictionary()

    @wraps(function)
    def cached(track: Track, /, *rest: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        known, key = latest.get(track), _make_key(*rest, *named.items())
        if not known or known[0] != key:
            known = latest[track] = key, function(track, *rest, **named)
        return known[1]

    return cached


def while_in_use(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Keep a result only while something else holds it, so that one replay hands it on to the next."""
    alive: WeakValueDictionary[object, _Result] = WeakValueDictionary()

    @wraps(function)
    def cached(*given: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        if (result := alive.get(key := _make_key(*given, *named.items()))) is None:
            result = alive[key] = function(*given, **named)
        return result

    return cached


def _make_key(*arguments: object) -> tuple[object, ...]:
    """Refer weakly to whatever is equal only to itself, as a track is."""
    return tuple(
        ref(each) if is_dataclass(each) and type(each).__eq__ is object.__eq__ else each for each in arguments
    )
