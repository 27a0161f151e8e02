"""What columns' names say: which belong together, and which component each is."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from rotviz.formats.logs.known import angle_words
from rotviz.formats.logs.units import SCALED_UNIT
from rotviz.formats.paste.labels import listed_keys, words


def word_set(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


QUATERNION_WORDS = word_set("q quat quats quaternion quaternions qvec")
EULER_WORDS = word_set("euler eul angle angles ang rpy ypr")
ROTATION_WORDS = (
    QUATERNION_WORDS
    | EULER_WORDS
    | word_set("orientation orient ori attitude att rotation rot rotate rotvec rvec dcm")
)
# Never an orientation, however rotation-like the rest of the name.
_OTHER_QUANTITIES = word_set(
    "covariance cov variance var std stddev stdev sd sigma rms accuracy uncertainty rate rates speed "
    "velocity vel angular twist bias dot delta dq inc increment reset diff err error residual gain "
    "kp ki kd pid inertia torque"
)
# An orientation only if the name also says so.
_VECTORS = word_set(
    "position pos translation trans location acc accel acceleration accelerometer gyro gyr gyroscope mag "
    "magnetometer magnetic gravity linear calib calibration"
)
SET_POINTS = word_set(
    "setpoint set sp des desired target cmd command commanded demand goal offset trim stick rc servo pwm"
)
COUNTER_WORDS = word_set("frame frames counter count sample index seq sequence")

_LETTERS = word_set("w x y z i j k a b c d h p r s")
_ANGLES = word_set("yaw pitch roll azimuth phi theta psi omega kappa alpha beta gamma angle")
_SYNONYMS = {"real": "w", "scalar": "w"}
_GREEK = str.maketrans(
    {"φ": " phi ", "ϕ": " phi ", "θ": " theta ", "ψ": " psi ", "ω": " omega ", "κ": " kappa "}
    | {"α": " alpha ", "β": " beta ", "γ": " gamma ", "µ": "u", "μ": "u", "º": "°", "ñ": "n"}
)
_ALIASES = {"roll": ("x", "phi"), "pitch": ("y", "theta"), "yaw": ("z", "psi")}
_UNITS = word_set("° deg degs degree degrees grad rad rads radian radians")
_FUSED = re.compile(
    r"(q|quat|quaternion)([wxyzijkrs])"
    r"|([agmprtvw]|rot|rotation|ang|angle|eul|euler|ori|acc|accel|gyr|gyro|mag|pos)([xyz])"
    r"|([xyz])(acc|gyro|mag|rot|rotation)|(roll|pitch|yaw)(speed|rate|deg|rad)|(r)([xyz]{2}|w)"
)
_PER_SECOND = re.compile(r"(?i)(?:deg|rad|°)\w*\W{0,2}(?:/ ?s|[ _]s(?:ec)?\b|per)|(?<![a-z])[dr]ps\b")

_TIME_WORDS = word_set(
    "time timestamp timestamps stamp ts t elapsed clock epoch datetime utc millis micros nanos uptime "
    "zeit zeitstempel temps tiempo tempo tijd"
)
_TIME_UNITS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), "s"),
    **dict.fromkeys(("ms", "msec", "millis", "millisecond", "milliseconds"), "ms"),
    **dict.fromkeys(("us", "usec", "micros", "microsecond", "microseconds"), "us"),
    **dict.fromkeys(("ns", "nsec", "nsecs", "nanos", "nanosec", "nanosecond", "nanoseconds"), "ns"),
}
_NOT_TIMES = word_set("x y z ° c delta dt diff step interval period exposure zone offset latency valid")


@dataclass
class Group:
    """Columns whose names differ in one word only, the key."""

    words: tuple[str, ...]
    columns: dict[str, int] = field(default_factory=dict)

    def says(self, some: frozenset[str]) -> bool:
        return not some.isdisjoint(self.words)

    def picked(self, keys: Sequence[str]) -> tuple[int, ...]:
        """The columns of these keys, or nothing if one is missing."""
        return tuple(self.columns[key] for key in keys) if self.columns.keys() >= set(keys) else ()


@lru_cache(maxsize=4096)
def tokens(name: str) -> tuple[str, ...]:
    found: list[str] = []
    for word in words(SCALED_UNIT.sub(" ", name).translate(_GREEK)):
        fused = _FUSED.fullmatch(word)
        plain = _SYNONYMS.get(word) or angle_words().get(word, word)
        for part in filter(None, fused.groups()) if fused else [plain]:
            is_alias = bool(found) and part in _ALIASES.get(found[-1], ())  # as the x of "roll_x"
            if not (is_alias or part in _UNITS or part == "compass"):
                found.append(part)
    return tuple(found)


def groups_in(names: Sequence[str]) -> list[Group]:
    """Any word of a name may be its key, so that a column is in several groups until one is complete."""
    groups: dict[tuple[tuple[str, ...], int], Group] = {}
    for column, name in enumerate(names):
        for rest, key in _splits(tokens(name)):
            repeat = 0
            while key in groups.setdefault((rest, repeat), Group(rest)).columns:
                repeat += 1
            groups[rest, repeat].columns[key] = column
    return [*(group for group in groups.values() if len(group.columns) >= 3), *_bare_quaternions(names)]


def _bare_quaternions(names: Sequence[str]) -> Iterator[Group]:
    """In `x, y, z, w, x, y, z` the letters alone do not say which belong together."""
    letters = [tokens(name) for name in names]
    for start in range(len(names) - 3):
        if (keys := "".join(map(" ".join, letters[start : start + 4]))) in ("wxyz", "xyzw"):
            yield Group((), {key: column for column, key in enumerate(keys, start)})


def _splits(found: tuple[str, ...]) -> list[tuple[tuple[str, ...], str]]:
    splits = []
    for place, word in enumerate(found):
        rest = found[:place] + found[place + 1 :]
        if word in _LETTERS or word in _ANGLES or word.isdigit():
            splits.append((rest, word))
        elif re.fullmatch("[xyz]{2}", word):
            splits.append((rest, word.translate(str.maketrans("xyz", "123"))))
        if re.fullmatch(r"\d \d", " ".join(found[place : place + 2])):
            splits.append((found[:place] + found[place + 2 :], word + found[place + 1]))
    return splits


def is_other_quantity(name: str) -> bool:
    found = set(tokens(name))
    if found & _OTHER_QUANTITIES or _PER_SECOND.search(name):
        return True
    return bool(found & _VECTORS) and not found & (ROTATION_WORDS | {"yaw", "pitch", "roll"})


def is_time_name(name: str) -> bool:
    found = words(name.translate(_GREEK))
    if _NOT_TIMES.intersection(found) or ("t" in found and any(word.isdigit() for word in found)):
        return False
    return not _TIME_WORDS.isdisjoint(found) or (len(found) == 1 and found[0] in _TIME_UNITS)


def stated_time_unit(name: str) -> str | None:
    found = reversed(words(name.translate(_GREEK)))
    return next((_TIME_UNITS[word] for word in found if word in _TIME_UNITS), None)


def listed_names(label: str, count: int) -> list[str]:
    """A name for each of the numbers under one label, such as "quat (x, y, z, w)" or "rpy"."""
    if count == 1:
        return [label]
    plain = SCALED_UNIT.sub(" ", label)
    if not (keys := listed_keys(plain, count)):
        return [f"{label}[{place}]" for place in range(count)]
    rest = [word for word in words(plain) if word in _UNITS or not set(tokens(word)) & set(keys)]
    unit = [f"({scaled[0]})"] if (scaled := SCALED_UNIT.search(label)) else []
    return [" ".join([*rest, key, *unit]) for key in keys]
