"""Three numbers that may be angles, and what their label says of the sequence."""

import re

from rotviz.core.euler import SEQUENCES
from rotviz.formats.paste.finding import Evidence, Finding, euler_options, options
from rotviz.formats.paste.labels import topic, words
from rotviz.formats.paste.number import Row
from rotviz.formats.paste.runs import Run
from rotviz.formats.paste.units import likely_units, unit_assumed, unit_phrase, with_unit
from rotviz.formats.reading import MAX_READINGS

_LIKELY = {
    "deg": "euler:intrinsic-zyx:deg euler:extrinsic-xyz:deg euler:intrinsic-xyz:deg unity:euler rotvec:deg "
    "euler:intrinsic-zyz:deg euler:intrinsic-zxz:deg euler:extrinsic-zyx:deg unreal:rotator",
    "rad": "euler:extrinsic-xyz:rad rotvec:rad euler:intrinsic-zyx:rad euler:intrinsic-xyz:rad godot:euler "
    "euler:intrinsic-zyz:rad euler:intrinsic-zxz:rad euler:extrinsic-zyx:rad",
}
# Some sensor sketches print the heading first and call it X.
_LIKELY_WITH_AXES = {
    "deg": "euler:extrinsic-xyz:deg euler:intrinsic-xyz:deg aerospace:ypr unity:euler rotvec:deg",
    "rad": "euler:extrinsic-xyz:rad euler:intrinsic-xyz:rad rotvec:rad ros:ypr godot:euler",
}
# The name that MATLAB's reference gives its angles.
_MATLAB_EULER = r"\beul\d* ?=[\s\[]*$"
_KINDS = ("intrinsic", "extrinsic")
# three.js and Blender list x, y, z and then the sequence.
_SEQUENCE_LAST = r", ?[\"'][XYZ]{3}[\"'] ?[])]"


def three_numbers(run: Run, what: str = "three bare numbers") -> Finding:
    """If the run has keys, its numbers are about x, y and z, in that order."""
    angles = with_unit(run.numbers, run)
    is_hinted = topic(run.before) == "rotation" or angles[0].unit
    conventions = stated_conventions(run)
    # "xyz" alone is as likely to list the axes as to give their sequence.
    if conventions and (is_hinted or conventions != ["intrinsic-xyz", "extrinsic-xyz"]):
        return _in_sequence(run, angles, conventions)
    units, table = likely_units(angles), _LIKELY_WITH_AXES if run.keys else _LIKELY
    names = [name for unit in units for name in table[unit].split()[: MAX_READINGS // len(units)]]
    if re.search(_MATLAB_EULER, run.before) and "rad" in units:
        names.sort(key=lambda name: name != "euler:intrinsic-zyx:rad")
    if re.search(r"(?i)eul|angles", run.before):
        names = [name for name in names if not name.startswith("rotvec")]
    elif "rx" in run.keys or "axis" in words(run.before):
        names.sort(key=lambda name: name != "rotvec:rad")
    subject = f"{', '.join(run.keys) or what} {unit_phrase(angles)}"
    evidence = Evidence.HINT if is_hinted else Evidence.COUNT
    return Finding(options(names, angles), evidence, subject, keys=("x", "y", "z") if run.keys else ())


def stated_conventions(run: Run) -> list[str]:
    """The Euler conventions that fit what the label says: one, or two if it gives only the sequence."""
    said = words(run.before.rstrip().rpartition("\n\n")[2]) + words(run.remark)
    sequences = [word for word in said if word in SEQUENCES]
    kinds = [kind for kind in _KINDS if kind in said] or _KINDS
    return [f"{kind}-{sequences[-1]}" for kind in kinds] if sequences else []


def _in_sequence(run: Run, angles: Row, conventions: list[str]) -> Finding:
    sequence = conventions[0][-3:]
    by_axis = len(set(sequence)) == 3 and (run.keys or re.match(_SEQUENCE_LAST, run.after))
    if by_axis:
        angles = tuple(angles["xyz".index(axis)] for axis in sequence)
    choices = euler_options(conventions, angles)
    subject = f"{sequence.upper()} angles {unit_phrase(angles)}"
    keys = tuple(sequence) if by_axis else ()
    return Finding(choices, Evidence.HINT, subject, assumptions=unit_assumed(angles), keys=keys)
