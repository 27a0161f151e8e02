"""Rules for numbers whose labels name their components."""

import re

from rotviz.formats.forms import FORMS
from rotviz.formats.paste.finding import (
    Evidence,
    Finding,
    Option,
    euler_options,
    flight_names,
    options,
    refusal,
    stated,
)
from rotviz.formats.paste.labels import topic
from rotviz.formats.paste.matrices import matrix_finding
from rotviz.formats.paste.number import Row
from rotviz.formats.paste.runs import Run
from rotviz.formats.paste.triples import stated_conventions, three_numbers
from rotviz.formats.paste.units import likely_units, unit_assumed, unit_phrase, with_unit

_QUATERNIONS = ("qw qx qy qz", "w x y z", "w i j k", "r i j k", "a b c d")
# CARLA's Rotation is Unreal's rotator.
_AS_UNREAL_PRINTS = r"\bP(?:itch)?=[^ ,]+[ ,]+Y(?:aw)?=[^ ,]+[ ,]+R(?:oll)?=|\bRotation\(pitch="
# .NET and Core Motion name the entries of a matrix that is the transpose of ours.
_MAY_BE_TRANSPOSED = r"\{M11:$|CMRotationMatrix"
# Components that belong together, and those of them that could be nothing else.
_FAMILIES = {
    ("yaw", "pitch", "roll"): {"yaw", "pitch", "roll"},
    ("w", "x", "y", "z"): {"w"},
    ("qw", "qx", "qy", "qz"): {"qw", "qx", "qy", "qz"},
}


def named_finding(run: Run) -> Finding | None:
    # Robots come first: X, Y, Z and W beside P and R are no quaternion.
    rules = (_robot, _quaternion, _numbered_quaternion, _yaw_pitch_roll, _azimuth, _greek, _entries, _axes)
    return next((finding for rule in (*rules, _incomplete) if (finding := rule(run))), None)


def _picked(run: Run, keys: str) -> Row:
    by_key = dict(zip(run.keys, run.numbers, strict=True))
    return tuple(by_key[key] for key in keys.split()) if by_key.keys() >= set(keys.split()) else ()


def _robot(run: Run) -> Finding | None:
    if angles := _picked(run, "w p r"):
        return stated("fanuc:wpr", with_unit(angles, run), "W, P and R are FANUC's angles about x, y and z.")
    if "d" in run.keys or not (angles := _picked(run, "a b c")):
        return None
    angles = with_unit(angles, run)
    if _picked(run, "x y z") or re.search(r"\bC\b", run.before + run.inside):
        note = "Took A, B and C for KUKA's angles about z, the new y and the new x."
        return Finding(options("kuka:abc", angles), Evidence.NAMES, assumptions=(note,))
    return three_numbers(run._replace(rows=(angles,), keys=()))


def _quaternion(run: Run) -> Finding | None:
    for keys in _QUATERNIONS:
        if numbers := _picked(run, keys):
            w, x, y, z = numbers
            name, listed = ("quat:xyzw", (x, y, z, w)) if w.start > z.start else ("quat:wxyz", numbers)
            return Finding(options(name, listed), Evidence.NAMES, keys=tuple(name[-4:]))
    return None


def _numbered_quaternion(run: Run) -> Finding | None:
    if numbers := _picked(run, "q0 q1 q2 q3"):
        if re.search(r"\[\d\]", run.inside):
            return Finding(options("quat:wxyz quat:xyzw", numbers), Evidence.NAMES, "four indexed numbers")
        return Finding(options("quat:wxyz", numbers), Evidence.NAMES, assumptions=("Took q0 for w.",))
    if numbers := _picked(run, "q1 q2 q3 q4"):
        if _picked(run, "x y z"):
            note = "Took q1 for w, as in an ABB robot's pose."
            return Finding(options("abb:quat", numbers), Evidence.NAMES, assumptions=(note,))
        return Finding(options("quat:wxyz quat:xyzw", numbers), Evidence.NAMES, "q1 to q4")
    return None


def _yaw_pitch_roll(run: Run) -> Finding | None:
    if not (angles := with_unit(_picked(run, "yaw pitch roll"), run)):
        return None
    yaw, pitch, roll = angles
    if re.search(r"(?i)rotator|unreal", run.before):
        return stated("unreal:rotator", (pitch, yaw, roll), "This is an Unreal rotator.")
    conventions = [] if "x" in run.keys else stated_conventions(run)
    if not conventions or "intrinsic-zyx" in conventions:
        conventions = ["intrinsic-zyx"]
    forms = [FORMS[f"euler:{name}:{unit}"] for unit in likely_units(angles) for name in conventions]
    by_name = {"yaw": yaw, "pitch": pitch, "roll": roll}
    choices = tuple(
        Option(f, tuple(by_name[name] for name in flight_names(f))) for f in forms if flight_names(f)
    )
    subject = f"yaw, pitch and roll {unit_phrase(angles)}"
    if not choices:
        return _in_stated_sequence(run, angles)
    # Unreal prints its rotators so, and counts pitch and roll the other way.
    if re.search(_AS_UNREAL_PRINTS, run.before + run.inside) and not yaw.unit:
        choices += options("unreal:rotator", (pitch, yaw, roll))
        subject = "pitch, yaw and roll as Unreal prints them"
    elif re.search(r"CMAttitude|CoreMotion", run.before):
        choices += options("ios:attitude", (roll, pitch, yaw))
    keys = flight_names(choices[0].form)
    return Finding(choices, Evidence.NAMES, subject, assumptions=unit_assumed(angles), keys=keys)


def _in_stated_sequence(run: Run, angles: Row) -> Finding:
    written = tuple(sorted(angles, key=lambda angle: angle.start))
    finding = three_numbers(run._replace(rows=(written,), keys=()))
    return finding._replace(evidence=Evidence.NAMES, notes=("Took the angles in the order written.",))


def _azimuth(run: Run) -> Finding | None:
    if not (angles := with_unit(_picked(run, "azimuth pitch roll"), run)):
        return None
    units, notes = likely_units(angles), unit_assumed(angles)
    if notes:
        angles = tuple(angle._replace(unit=angle.unit or "deg") for angle in angles)
    names = ["android:orientation", *(f"euler:intrinsic-zyx:{unit}" for unit in units)]
    subject = f"azimuth, pitch and roll {unit_phrase(angles)}"
    return Finding(options(names, angles), Evidence.NAMES, subject, notes, keys=("yaw", "pitch", "roll"))


def _greek(run: Run) -> Finding | None:
    keys = "alpha beta gamma" if "alpha" in run.keys else "phi theta psi"
    if not (angles := with_unit(_picked(run, keys), run)):
        return None
    if stated_conventions(run):
        return _in_stated_sequence(run, angles)
    if "alpha" in run.keys and re.search(r"(?i)device_?orientation|absolute", run.before + run.after):
        return stated("w3c:euler", angles, "alpha, beta and gamma are a browser's DeviceOrientation.")
    if "alpha" in run.keys and re.search(r"\{[^\\]*$", run.before) and likely_units(angles) == ["deg"]:
        note = "Took alpha, beta and gamma for a browser's DeviceOrientation."
        return Finding(options("w3c:euler", angles), Evidence.NAMES, assumptions=(note,))
    conventions = ["intrinsic-zxz", "intrinsic-zyz", "intrinsic-zyx"]
    if "alpha" in run.keys:
        conventions = ["intrinsic-zxy", *conventions, "extrinsic-xyz"]
    else:
        conventions = ["extrinsic-xyz", *conventions]
    subject = f"{keys.replace(' ', ', ')} {unit_phrase(angles)}"
    return Finding(euler_options(conventions, angles), Evidence.NAMES, subject)


def _entries(run: Run) -> Finding | None:
    first = 0 if "m00" in run.keys else 1
    for height, width in ((4, 4), (3, 4), (3, 3)):
        names = (
            " ".join(f"m{first + row}{first + column}" for column in range(width)) for row in range(height)
        )
        if all(rows := tuple(_picked(run, keys) for keys in names)):
            is_open = re.search(_MAY_BE_TRANSPOSED, run.before)
            return matrix_finding(run._replace(rows=(sum(rows, ()),) if is_open else rows))
    return None


def _axes(run: Run) -> Finding | None:
    """x, y and z alone may be angles, but do not say in which sequence."""
    if angles := _picked(run, "rx ry rz"):
        finding = three_numbers(run._replace(rows=(angles,), keys=("rx", "ry", "rz")))
        return finding._replace(evidence=Evidence.NAMES)
    if set(run.keys) != set("xyz") or topic(run.before) == "vector":
        return None
    if re.search(r"(?i)quat|\bq_?x\W*$", run.before):
        return refusal(Evidence.HINT, "count", "Found 3 numbers of a quaternion: w is missing.")
    return three_numbers(run._replace(rows=(_picked(run, "x y z"),), keys=tuple("xyz")))


def _incomplete(run: Run) -> Finding | None:
    for family, telling in _FAMILIES.items():
        if telling.intersection(run.keys):
            missing = ", ".join(key for key in family if key not in run.keys)
            return refusal(
                Evidence.COUNT, "count", f"Found only some of {', '.join(family)}. Missing: {missing}."
            )
    return None
