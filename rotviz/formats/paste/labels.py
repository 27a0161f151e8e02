"""What the words around numbers say: which component they are, in which unit, and of what."""

import re
from typing import NamedTuple

from rotviz.formats.expression import Unit


def _set(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


_KEYS = _set("w x y z i j k a b c d p r h rx ry rz yaw pitch roll azimuth alpha beta gamma phi theta psi")
_SYNONYMS = {"heading": "yaw", "head": "yaw", "hdg": "yaw", "bank": "roll", "real": "w", "scalar": "w"}
_ALIASES = {"roll": ("x", "phi"), "pitch": ("y", "theta"), "yaw": ("z", "psi")}
_ORDERS = {
    "wxyz": "w x y z",
    "xyzw": "x y z w",
    "wijk": "w x y z",
    "ijkw": "x y z w",
    "rpy": "roll pitch yaw",
    "ypr": "yaw pitch roll",
    "pry": "pitch roll yaw",
    "pyr": "pitch yaw roll",
    "hpr": "yaw pitch roll",
    "hrp": "yaw roll pitch",
    "wpr": "w p r",
}
_DEGREES = _set("° deg degs degree degrees grad")
_RADIANS = _set("rad rads radian radians")
_FILLER = (
    _DEGREES
    | _RADIANS
    | _set("mm cm m in is of val value values data field new geometry msgs msg vector vec f")
)
_AFTER_A_KEY = _set("angle axis rotation rot component")

_ROTATIONS = _set(
    "q quat quaternion orientation ori attitude att rotation rot rotator euler eul angle angles rpy ypr "
    "rvec rotvec pose dcm"
)
_RATES = _set(
    "covariance cov variance std stddev sigma inertia intrinsics distortion rate rates speed velocity vel "
    "twist bias dot"
)
_VECTORS = _set(
    "position pos translation trans tvec location loc point scale size acceleration accel acc gyro gyroscope "
    "gyr accelerometer mag magnetic magnetometer gravity linear angular force torque color colour rgb rgba "
    "config configuration calibration center centre joint joints"
)


class Component(NamedTuple):
    key: str
    qualifier: tuple[str, ...]  # the words before the key, such as "orientation" or "q"


def words(label: str) -> list[str]:
    """In lower case, split at punctuation, digits and the humps of camelCase."""
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|°", label[-300:])]


def component(label: str) -> Component | None:
    """The one number of a rotation that a label ends by naming."""
    if re.search(r"\bR_?[xyz]\($", label[-6:]):  # a turn, such as Rz(30°)
        return None
    found = [_SYNONYMS.get(word, word) for word in words(label)]
    if entry := re.search(
        r"(?i)\b(?:[mre]|rot|mat|dcm|matrix)_?\[?([0-4])(?:\]\[|_)?([0-4])\W*$", label[-40:]
    ):
        return Component(f"m{entry[1]}{entry[2]}", ())
    found = [word for word in found if word not in _FILLER]
    named = found[:-1] if len(found) > 1 and found[-1] in _AFTER_A_KEY else found
    match named:
        case [*before, name, alias] if alias in _ALIASES.get(name, ()):
            return Component(name, tuple(before))
        case [*before, "q" | "quat" | "quaternion", "0" | "1" | "2" | "3" | "4" as index]:
            return Component(f"q{index}", tuple(before))
        case [*before, "r", "x" | "y" | "z" as axis] if re.search(r"(?i)r_?[xyz](?![a-z])", label[-30:]):
            return Component(f"r{axis}", tuple(before))
        case [*before, last] if last in _KEYS:
            return Component(last, tuple(before))
        case [*before, last] if fused := re.fullmatch(r"(q|quat|rot|angle|euler)([wxyzijkr])", last):
            return Component(fused[2], (*before, fused[1]))
    return Component("angle", tuple(found[:-1])) if found[-1:] == ["angle"] else None


def listed_keys(label: str, count: int) -> tuple[str, ...]:
    """The components that a label lists, as "(x, y, z, w)" and "rpy" do, if there are `count` of them."""
    listed: list[str] = []
    for word in reversed(words(label)):
        found = component(word)
        if word in _ORDERS:
            listed[:0] = _ORDERS[word].split()
        elif word == "xyz" and listed:
            listed[:0] = word
        elif found and found.key != "angle":
            listed.insert(0, found.key)
        elif listed and word not in _FILLER | {"q", "and"}:
            break
        if len(listed) >= count:
            break
    return tuple(listed) if len(listed) == count else ()


def stated_unit(label: str) -> Unit | None:
    """The last one that the label names."""
    if flag := re.search(r"(?i)degrees\W{1,4}(true|false)", label):
        return "deg" if flag[1].lower() == "true" else "rad"
    units: list[Unit] = ["deg" if w in _DEGREES else "rad" for w in words(label) if w in _DEGREES | _RADIANS]
    return units[-1] if units else None


def topic(label: str) -> str | None:
    """What the numbers are of, going by the nearest word that tells: rotation, rate or vector."""
    telling = [w for w in words(label) if w not in _FILLER and not w.isdigit() and w not in _KEYS]
    for word in telling[:-4:-1]:
        for name, members in (("rotation", _ROTATIONS), ("rate", _RATES), ("vector", _VECTORS)):
            if word in members:
                return name
    return "vector" if re.search(r"\bxyz ?= ?[\"']$", label[-10:]) else None
