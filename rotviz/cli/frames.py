"""`rotviz frames`: a file's tree of frames, or the pose of one frame in another."""

import math
import re
import shlex
import sys
from argparse import ArgumentTypeError, Namespace
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from rotviz.analysis.frame_checks import describe_axes, find_faults, name_factor, name_kind, remark_on_path
from rotviz.cli.arguments import Parser, read_option
from rotviz.cli.outcome import DONE, align_columns, json_numbers, print_json, print_lines, run_reporting, wxyz
from rotviz.core.errors import NotARotationError, naming
from rotviz.core.frame_tree import FrameTree, Link, Step, find_name
from rotviz.core.rotation import Rotation
from rotviz.formats.expression import Quantity, Unit, evaluate
from rotviz.formats.forms import FORMS
from rotviz.formats.frame_files.opening import open_frames
from rotviz.formats.frame_files.writing import TARGETS, write_link
from rotviz.formats.numbers import brief, counted, exact, fixed
from rotviz.formats.reading import AmbiguousError, reading_from_rotation
from rotviz.formats.summary import summarise
from rotviz.formats.systems import world_of

_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001}
_UNITS: tuple[Unit, ...] = ("rad", "deg")
_SURELY_DEGREES = 10  # as radians, over a turn and a half
_DEEPEST_INDENT = 24


class _Setting(NamedTuple):
    joint: str
    text: str


def main(argv: list[str]) -> int:
    parser = Parser(
        prog="rotviz frames",
        description="Print the tree of a URDF, a Kalibr camera chain, a bag's TF or publisher lines. "
        "With --of A --in B, print the pose of A in B: v_B = R v_A + t.",
    )
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--of", metavar="A", help="the frame whose pose is wanted")
    parser.add_argument("--in", dest="within", metavar="B", help="the frame to express it in")
    parser.add_argument(
        "--joint",
        type=_setting,
        action="append",
        default=[],
        metavar="NAME=ANGLE",
        help="as 30deg or 0.5rad, or in metres for one that slides; a joint left out is at 0",
    )
    parser.add_argument("--at", type=float, metavar="SECONDS", help="since the first stamp on a bag's /tf")
    parser.add_form("--to", "target", "the form to print; without it, every representation")
    parser.add_argument("--expect", metavar="VALUE", help="what was measured or expected, to compare with")
    parser.add_argument(
        "--copy", choices=list(TARGETS), help="print the pose as one link of that kind of file"
    )
    parser.add_encoding()
    parser.add_json()
    options = parser.parse(argv)
    if (options.of is None) != (options.within is None):
        parser.error("--of and --in go together")
    if options.of is None and (options.target or options.expect or options.copy):
        parser.error("--to, --expect and --copy need --of A --in B")
    if options.copy and options.target:
        parser.error("give --to or --copy, not both")
    if options.target and options.target.board:
        parser.error("a board number has axes of its own; pass the rotation to `rotviz convert`")
    if options.at is not None and not math.isfinite(options.at):
        parser.error("--at takes a number of seconds")
    return run_reporting(lambda: _run(options), as_json=options.json)


def _setting(text: str) -> _Setting:
    name, _, value = text.strip().rpartition("=")
    if not (name and value):
        raise ArgumentTypeError("write NAME=ANGLE, such as elbow=30deg")
    return _Setting(name.strip(), value.strip())


def _run(options: Namespace) -> int:
    # The libraries for bags print their complaints.
    with redirect_stdout(sys.stderr):
        kind, tree, opening_notes = open_frames(options.file, options.encoding)
    notes = list(opening_notes)
    for setting in options.joint:
        tree = tree.with_position(setting.joint, _read_position(tree, setting, notes))
    if options.at is not None and tree.duration is None:
        notes.append("Nothing in this tree is recorded over time, so --at changes nothing.")
    if options.of is None:
        _print_tree(tree, f"Read as {kind.value}: {counted(len(tree.frames), 'frame')}.", notes, options)
    else:
        _print_pose(tree, notes, options)
    return DONE


def _read_position(tree: FrameTree, setting: _Setting, notes: list[str]) -> float:
    """Return radians or metres. A small angle without a unit is asked about."""
    joint = tree.joints[find_name(setting.joint, tree.joints, "movable joint")].joint
    assert joint
    length = re.fullmatch(r"(.*?[\d.) ])([cm]?m)", setting.text)
    with naming(f"--joint {joint.name}"):
        value, unit = evaluate(length[1] if length else setting.text)
        if unit if joint.slides else length:
            raise NotARotationError(
                "conflict", "It slides, in metres." if joint.slides else "It turns, by an angle."
            )
    if joint.slides:
        return value * _METRES[length[2] if length else "m"]
    if not unit and 0 < abs(value) < _SURELY_DEGREES:
        readings = [
            replace(
                reading_from_rotation(
                    Rotation.from_axis_angle(joint.axis, value, each == "deg"), FORMS["quat:wxyz"]
                ),
                label=f"the joint turns by {brief(Quantity(value).in_degrees(each))}°",
                flags=f"--joint {shlex.quote(f'{joint.name}={exact(value)}{each}')}",
            )
            for each in _UNITS
        ]
        raise AmbiguousError(f"The angle of {joint.name} has no unit.", readings)
    if not unit and value:
        notes.append(f"Took {joint.name}={setting.text} for degrees, as it is far past 2π.")
    return value if unit == "rad" else math.radians(value)


def _print_tree(tree: FrameTree, heading: str, notes: list[str], options: Namespace) -> None:
    notes += [finding.text for finding in find_faults(tree)]
    time = options.at or 0.0
    if options.at is not None and tree.duration is not None and not 0 <= time <= tree.duration:
        raise NotARotationError(
            "no-data", f"Nothing is at {time:g} s: the record lasts {tree.duration:.3f} s."
        )
    entries: list[dict[str, object]] = []
    rows = [("", "in its parent: roll, pitch, yaw in degrees; x, y, z in metres")]
    for frame, depth in tree.depths.items():
        link = tree.links.get(frame)
        entry: dict[str, object] = {"name": frame, "parent": link and link.parent}
        words = ""
        if link and (not link.trajectory or (options.at is not None and link.trajectory.covers(time))):
            pose = tree.pose_of(link, time)
            entry |= {"wxyz": wxyz(pose.rotation), "translation": list(pose.translation)}
            angles = "".join(
                f"{fixed(a, 2):>8}" for a in pose.rotation.as_euler("extrinsic-xyz", degrees=True)
            )
            words = angles + "".join(f"{fixed(each, 4):>9}" for each in pose.translation) + "  "
        if link and link.trajectory:
            entry["recorded_s"] = link.trajectory.span
            words += "recorded from {:.3f} to {:.3f} s".format(*link.trajectory.span)
        elif link and link.joint:
            entry["joint"] = link.joint.name
            words += name_kind(link)
        entries.append(entry)
        rows.append(("  " * min(depth, _DEEPEST_INDENT) + frame, words))
    if options.json:
        print_json({"frames": entries, "notes": notes})
    else:
        print_lines([heading, *align_columns(rows), *notes])


def _print_pose(tree: FrameTree, notes: list[str], options: Namespace) -> None:
    # tf2 drops the leading slash of ROS 1.
    of, within = (
        name if name in tree.depths else name.removeprefix("/") for name in (options.of, options.within)
    )
    path = tree.find_path(of, within)
    time = tree.find_span(path)[0] if options.at is None else options.at
    pose = tree.multiply(path, time)
    is_recorded = any(link.trajectory for link, _ in path)
    if is_recorded and options.at is None:
        notes.append(f"This is at {time:.3f} s, when the whole path is first known. --at chooses the time.")
    if options.target and (world := world_of(options.target)) and world.key != "z-up":
        notes.append(f"The rotation stays on the two frames' own axes, not those of “{world.title}”.")
    notes += [*remark_on_path(tree, path, time), *_list_faults(tree, path)]
    meaning = describe_axes(pose.rotation, of, within)
    product = " · ".join(map(name_factor, path)) or "identity"
    account = [f"{of} in {within} = {product}", meaning]
    values = (options.target or FORMS["quat:wxyz"]).write(pose.rotation).tolist()
    verdict, about_verdict = _compare(tree, path, time, options.expect)
    code = ""
    if options.copy:
        link = _as_one_link(tree, path, of, within, time)
        code = write_link(options.copy, tree, link, time)
        if options.copy == "urdf" and link.joint:
            notes.append(f"This is the origin of {link.joint.name}, which leaves out the joint's own motion.")
    if options.json:
        steps = [{"child": link.child, "parent": link.parent, "inverted": way} for link, way in path]
        numbers = {
            "wxyz": wxyz(pose.rotation),
            "translation": pose.translation,
            "values": json_numbers(values),
        }
        words = {"path": steps, "meaning": meaning, "notes": notes} | ({"code": code} if code else {})
        print_json({**numbers, "time_s": time if is_recorded else None, **words, **about_verdict})
    elif options.target or code:
        # Standard output holds the result alone, for a script to use.
        print_lines([*account, *notes, *verdict], sys.stderr)
        print_lines([code or " ".join(map(exact, values))])
    else:
        translation = f"translation (m): {' '.join(f'{each:z.6f}' for each in pose.translation)}"
        print_lines([*account, *notes, *verdict, "", translation, *summarise(pose.rotation)])


def _as_one_link(tree: FrameTree, path: tuple[Step, ...], of: str, within: str, time: float) -> Link:
    is_own = len(path) == 1 and not path[0].is_inverted
    return path[0].link if is_own else Link(of, within, tree.multiply(path, time))


def _list_faults(tree: FrameTree, path: tuple[Step, ...]) -> list[str]:
    children = {link.child for link, _ in path}
    return [each.text for each in find_faults(tree) if each.repair and each.repair.child in children]


def _compare(
    tree: FrameTree, path: tuple[Step, ...], time: float, text: str | None
) -> tuple[list[str], dict[str, object]]:
    """Return the verdict on an expected value, for people and for programs."""
    if text is None:
        return [], {}
    # Imported here, as it brings in the whole diagnosis.
    from rotviz.analysis.frame_comparison import compare_path

    result = compare_path(tree, path, time, read_option("--expect", "expected value", text))
    content = {"same": result.same, "angle_deg": result.angle_deg, "reasons": result.reasons}
    return [result.summary, *result.reasons], {"expected": content}
