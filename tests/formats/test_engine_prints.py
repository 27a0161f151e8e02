"""What an engine prints is on that engine's axes, and its transforms may be scaled."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation as Reference

from rotviz.core.errors import NotARotationError
from rotviz.formats.paste import read
from rotviz.formats.systems import form_named, world_of_reading

POSE = Reference.from_rotvec([0.7, -1.9, 0.4])
UNITY = "m_LocalRotation: {x: 0.6, y: 0, z: 0, w: 0.8}"


def listed(numbers):
    return ", ".join(f"{number:.7g}" for number in np.ravel(numbers))


def godot_file(axes):
    return f"transform = Transform3D({listed(axes)}, 1, 2, 3)"


def godot_print(axes):
    return "[X: ({}), Y: ({}), Z: ({}), O: (1, 2, 3)]".format(*map(listed, axes.T))


def blender(axes):
    return "<Matrix 4x4 ({}, 1)\n ({}, 2)\n ({}, 3)\n (0, 0, 0, 1)>".format(*map(listed, axes))


def threejs(axes):
    return "Matrix4 {{elements: [{}, 0, {}, 0, {}, 0, 1, 2, 3, 1]}}".format(*map(listed, axes.T))


@pytest.mark.parametrize(
    ("text", "form", "world"),
    [
        (UNITY, "unity:quat", "unity"),
        ("<Quaternion (w=0.8000, x=0.6000, y=0.0000, z=0.0000)>", "blender:quat", "blender"),
        ("<Euler (x=0.5, y=0.2, z=0.1), order='ZXY'>", "euler:extrinsic-zxy:rad", "blender"),
        ("Quaternion {isQuaternion: true, _x: 0.6, _y: 0, _z: 0, _w: 0.8}", "threejs:quat", "y-up"),
        ("new THREE.Euler(0.5, 0.2, 0.1, 'YXZ')", "euler:intrinsic-yxz:rad", "y-up"),
        ("(Rotation=(X=0.6,Y=0,Z=0,W=0.8),Scale3D=(X=1,Y=1,Z=1))", "unreal:quat", "unreal"),
        ("(Pitch=0.000000,Yaw=1.000000,Roll=0.000000)", "unreal:rotator", "unreal"),
    ],
)
def test_a_print_is_on_its_engines_axes(text, form, world):
    reading = read(text)
    assert (reading.form.name, world_of_reading(reading).key) == (form, world)


def test_a_given_form_is_kept_and_a_given_preset_keeps_its_own_axes():
    assert read(UNITY, form_named("quat:xyzw")).form.name == "quat:xyzw"
    assert world_of_reading(read(UNITY, form_named("ros:quat"))).key == "z-up"


@pytest.mark.parametrize("text", ["x: 0.6, y: 0, z: 0, w: 0.8", f"{UNITY} # for THREE.Mesh"])
def test_a_text_of_no_engine_or_of_two_names_no_axes(text):
    assert world_of_reading(read(text)) is None


@pytest.mark.parametrize("write", [godot_file, godot_print, blender, threejs])
def test_a_transform_drops_its_scale_but_may_not_mirror_shear_or_flatten(write):
    for scale in (0.01, 0.01, 0.01), (2, 0.5, 100):
        reading = read(write(POSE.as_matrix() * scale))
        assert reading.rotation.angle_to(POSE) < 1e-6
        assert f"Dropped its scale, ({listed(scale)})." in reading.notes
    assert "scale" not in " ".join(read(write(POSE.as_matrix())).notes)
    for flaw in np.diag([2, 2, -2]), np.diag([2, 2, 0]), np.triu(np.ones((3, 3))):
        with pytest.raises(NotARotationError):
            read(write(POSE.as_matrix() @ flaw))
