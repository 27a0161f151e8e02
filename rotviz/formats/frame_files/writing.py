"""One link of a tree, as text for a URDF, a publisher or a Kalibr file."""

import json
import re
import shlex
from html import escape

from rotviz.core.frame_tree import FrameTree, Link
from rotviz.core.transform import Transform
from rotviz.formats.frame_files.kalibr import find_previous_camera
from rotviz.formats.snippets import fill_link_template

TARGETS = {"urdf": "URDF", "tf": "static_transform_publisher", "kalibr": "Kalibr matrix"}
_CAMERA = r"cam(\d{1,6})"
_DECIMALS = 12  # which drop floating point's noise


def write_link(target: str, tree: FrameTree, link: Link, time: float = 0.0) -> str:
    """Write a link: for URDF a joint's origin, and else the pose that the joint or the recording now has."""
    if target == "urdf" and link.joint:
        return fill_link_template("urdf-origin", _list_fields(link.origin, link))
    pose = tree.pose_of(link, time)
    if target == "kalibr":
        return _write_kalibr(link.child, link.parent, pose)
    quote = escape if target == "urdf" else shlex.quote
    names = {"child": quote(link.child), "parent": quote(link.parent)}
    return fill_link_template(target, _list_fields(pose, link) | names)


def _write_kalibr(child: str, parent: str, pose: Transform) -> str:
    """Write the camera's entry, whichever way the link runs, since Kalibr's keys fix the direction."""
    if _rank_as_camera(parent) > _rank_as_camera(child):
        child, parent, pose = parent, child, pose.inv()
    if parent == find_previous_camera(child):
        key = "T_cn_cnm1"
    else:
        # Kalibr has no key for cameras that are not neighbours, so this one only follows its naming.
        key = f"T_{child}_{parent}" if re.fullmatch(_CAMERA, parent) else "T_cam_imu"
    rows = "\n".join(f"  - [{', '.join(map(_spell, row))}]" for row in pose.inv().as_matrix())
    name = child if re.fullmatch(r"\w+", child) else json.dumps(child)
    return fill_link_template("kalibr", {"child": name, "parent": parent, "key": key, "rows": rows})


def _rank_as_camera(frame: str) -> int:
    """Rank frames by name: an IMU, any other, a camera, and then Kalibr's cameras in their order."""
    if numbered := re.fullmatch(_CAMERA, frame):
        return 2 + int(numbered[1])
    return -1 if re.search(r"(?i)(?<![a-z])imu", frame) else int(bool(re.search(r"(?i)cam|optical", frame)))


def _list_fields(pose: Transform, link: Link) -> dict[str, str]:
    """List a pose's six numbers. Typed angles are kept wherever they still give it."""
    rpy = link.rpy if link.rpy and pose is link.origin else pose.rotation.as_euler("extrinsic-xyz")
    numbers = map(_spell, (*pose.translation, *rpy))
    return dict(zip(("x", "y", "z", "roll", "pitch", "yaw"), numbers, strict=True))


def _spell(number: float) -> str:
    """Write a number with no exponent, since YAML 1.1 takes 1e-05 for text."""
    text = f"{number:z.{_DECIMALS}f}".rstrip("0")
    return text + "0" * text.endswith(".")
