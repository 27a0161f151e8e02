"""Every sample of samples.txt, filled in from poses that SciPy computes."""

import re
from pathlib import Path

import pytest
from scipy.spatial.transform import Rotation as Reference

from rotviz.core.errors import NotARotationError
from rotviz.formats.paste import read
from rotviz.formats.reading import AmbiguousError
from rotviz.formats.systems import form_named

POSES = [Reference.from_rotvec(vector) for vector in ([0.7, -1.9, 0.4], [-0.5, 0.3, -0.9], [2.0, 1.1, 1.5])]
_, *PARTS = re.split(
    r"(?m)^=== (.+): (.+)\n", Path(__file__).with_name("samples.txt").read_text(encoding="utf-8")
)
SAMPLES = [pytest.param(*PARTS[at + 1 : at + 3], id=PARTS[at]) for at in range(0, len(PARTS), 3)]


def fields(pose):
    found = dict(zip("xyzw", pose.as_quat(), strict=True))
    found |= {f"r{row}{column}": pose.as_matrix()[row, column] for row in range(3) for column in range(3)}
    for axis, component in zip("xyz", pose.as_rotvec(), strict=True):
        found |= {f"v{axis}": component, f"a{axis}": component / pose.magnitude()}
    for unit, degrees in (("d", True), ("r", False)):
        found[f"angle_{unit}"] = sum(pose.as_rotvec(degrees=degrees) ** 2) ** 0.5
        for sequence in ("ZYX", "XYZ", "YXZ", "ZXY", "zxy", "yzx", "ZXZ", "ZYZ"):
            parts = "012" if sequence[0] == sequence[2] else sequence.lower()
            names = ["yaw", "pitch", "roll"] if sequence == "ZYX" else [f"{sequence}_{p}" for p in parts]
            angles = pose.as_euler(sequence, degrees=degrees)
            found |= {f"{name}_{unit}": angle for name, angle in zip(names, angles, strict=True)}
    return found | {"unreal_pitch": -found["pitch_d"], "unreal_roll": -found["roll_d"]}


def filled(template, pose, mark):
    values = fields(pose)
    names = "|".join(sorted(values, key=len, reverse=True))
    return re.sub(
        f"@({names})", lambda field: f"{values[field[1]]:.6f}".replace(".", mark), template
    ).replace("⇥", "\t")


def is_pose(reading, pose):
    return (reading.rotation.to_scipy().inv() * pose).magnitude() < 1e-5


@pytest.mark.parametrize(("outcome", "template"), SAMPLES)
def test_sample(outcome, template):
    form = form_named(outcome.split(" from ")[1]) if " from " in outcome else None
    for pose, line_end in zip(POSES, ("\n", "\r\n", "\n"), strict=True):
        text = filled(template, pose, "," if "with commas" in outcome else ".").replace("\n", line_end)
        text = text.strip() if pose is POSES[0] else text
        match outcome.split():
            case ["reads", *_]:
                assert is_pose(read(text, form), pose)
            case ["offers", *_]:
                with pytest.raises(AmbiguousError) as raised:
                    read(text, form)
                assert any(is_pose(reading, pose) for reading in raised.value.readings)
                for offered in raised.value.readings:
                    assert read(text, offered.form).values == offered.values
            case [_, cause, *_]:
                with pytest.raises(NotARotationError) as raised:
                    read(text, form)
                assert raised.value.cause == cause
