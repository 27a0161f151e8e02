"""One motion in many layouts. Each must come back whole, and say whether it had to assume its form."""

import binascii
import gzip
import json
import re
from functools import reduce
from operator import xor

import pytest

from rotviz.core.errors import NotARotationError
from rotviz.formats.logs import LogOptions, open_log

BY_ROWS = "{m00},{m01},{m02},{m10},{m11},{m12},{m20},{m21},{m22}"
BY_COLUMNS = "{m00},{m10},{m20},{m01},{m11},{m21},{m02},{m12},{m22}"
POSE = "{m00} {m01} {m02} {p}|{m10} {m11} {m12} 2|{m20} {m21} {m22} 3"

SETTLED = {
    "plain": ("time_s,qw,qx,qy,qz", "{t},{q}"),
    "shuffled": ("qz;time_s;qx;qw;qy", "{z};{t};{x};{w};{y}"),
    "pipes": ("t [s] | Quat W | Quat X | Quat Y | Quat Z", "{t} | {w} | {x} | {y} | {z}"),
    "commented": ("# made by a tool\n# time_s tx ty tz qx qy qz qw", "{t} 1 2 3 {x} {y} {z} {w}"),
    "comment with commas": ("% columns: time [s], q_w, q_x, q_y, q_z", "{t}  {w}  {x}  {y}  {z}"),
    "unit row": ("time,w,x,y,z\n[ms],[-],[-],[-],[-]", "{ms},{q}"),
    "group row": ("Time (s);Pose;;;;Acc;;;\n;W;X;Y;Z;X;Y;Z;", "{t};{w};{x};{y};{z};0;0;9.8"),
    "padded preamble": ("Device,7,,,\nRate,50,,,\n,,,,\ntime_s,w,x,y,z", "{t},{q}"),
    "trailing separator": ("time_s,qw,qx,qy,qz", "{t},{q},"),
    "index column": (",time_s,qw,qx,qy,qz", "{i},{t},{q}"),
    "quoted": ('"time_s","qw","qx","qy","qz","note"', '"{t}","{w}","{x}","{y}","{z}","a, b"'),
    "ijk": ("millis,quat_i,quat_j,quat_k,quat_real", "{ms},{x},{y},{z},{w}"),
    "camel case": (
        "loggingTime(txt),motionQuaternionX(R),motionQuaternionY(R),motionQuaternionZ(R),motionQuaternionW(R)",
        "2024-03-01 10:00:{s} +0100,{x},{y},{z},{w}",
    ),
    "camel case in capitals": (
        "TIMEMS,LOCALROTATIONX,LOCALROTATIONY,LOCALROTATIONZ,LOCALROTATIONW",
        "{ms},{x},{y},{z},{w}",
    ),
    "camel case in lower case": ("elapsedtimesec,imuquatw,imuquatx,imuquaty,imuquatz", "{t},{q}"),
    "a name that ends in an axis": ("time_s,unity_qw,unity_qx,unity_qy,unity_qz", "{t},{q}"),
    "iso time": ("date,qw,qx,qy,qz", "2024-03-01T10:00:{s}Z,{q}"),
    "address": ("mac,time_s,qw,qx,qy,qz", "D4:22:CD:00:38:5A,{t},{q}"),
    "split stamp": ("stamp.sec,stamp.nanosec,o.x,o.y,o.z,o.w", "17,{ns},{x},{y},{z},{w}"),
    "counter and rate": ("// Sample rate: 50 Hz\nFrame\tqw\tqx\tqy\tqz", "{i}\t{w}\t{x}\t{y}\t{z}"),
    "decoys": (
        "time_s,q_d_w,q_d_x,q_d_y,q_d_z,dq_w,dq_x,dq_y,dq_z,roll_rate,pitch_rate,yaw_rate,qw,qx,qy,qz",
        "{t},1,0,0,0,1,0,0,0,1,2,3,{q}",
    ),
    "entries": ("time_s,R11,R21,R31,R12,R22,R32,R13,R23,R33", "{t}," + BY_COLUMNS),
    "entries from zero": ("time_s," + ",".join(f"m_{r}_{c}" for r in "012" for c in "012"), "{t}," + BY_ROWS),
    "rotation vector": ("time_s,rvec_x_rad,rvec_y_rad,rvec_z_rad", "{t},{rx},{ry},{rz}"),
    "stated sequence": (
        "time_s," + ",".join(f"euler_intrinsic_zxy_{a}_rad" for a in "xyz"),
        "{t},{b},{c},{a}",
    ),
    "listed cell": ('time_s,"quat (x, y, z, w)"', '{t},"[{x}, {y}, {z}, {w}]"'),
    "order from angles": ("time_s,q1,q2,q3,q4,roll,pitch,yaw", "{t},{x},{y},{z},{w},{roll},{pitch},{yaw}"),
    "xsens dot": (
        "PacketCounter,SampleTimeFine,Euler_X,Euler_Y,Euler_Z",
        "{i}, {ms}000, {roll}, {pitch}, {yaw}",
    ),
    "opensim": (
        "DataRate=50\nDataType=Quaternion\nendheader\ntime\tpelvis_imu\tfemur_imu",
        "{t}\t{q}\t1,0,0,0",
    ),
    "motive": (
        "Format Version,1.23,Rotation Type,Quaternion\n\n,Type"
        + ",Rigid Body" * 8
        + "\n,Name"
        + ",Target" * 4
        + ",Wand" * 4
        + "\n,ID"
        + ",1" * 4
        + ",2" * 4
        + "\n,"
        + ",Rotation" * 8
        + "\nFrame,Time (Seconds),X,Y,Z,W,X,Y,Z,W",
        "{i},{t},{x},{y},{z},{w},0,0,0,1",
    ),
    "repeated letters": ("time_s,x,y,z,w,x,y,z", "{t},1,2,3,{q}"),
    "lone w": ("time_s,qx,qy,qz,w", "{t},{_x},{_y},{_z},{_w}"),
    "ros 2 csv": ("", "17,{ns},imu,{x},{y},{z},{w}" + ",0.0" * 33),
    "ros 2 csv without a frame": ("", "17,{ns},,{x},{y},{z},{w}" + ",0.0" * 33),
    "ros 2 csv with any frame": ("", "17,{ns},imu-0,{x},{y},{z},{w}" + ",0.0" * 33),
    "vicon quaternion": (
        "Objects\n50\n,,Global Angle (Quaternion) wand:wand,,,,,,\nFrame,Sub Frame,RX,RY,RZ,RW,TX,TY,TZ\n"
        ",,,,,,mm,mm,mm",
        "{i},0,{x},{y},{z},{w},1,2,3",
    ),
    "xsens coarse clocks": (
        "// Update Rate: 50.0Hz\nPacketCounter,SampleTimeCoarse,UTC_Second,Roll,Pitch,Yaw",
        "{i},{p:.3},{p:.3},{roll},{pitch},{yaw}",
    ),
    "two body columns": (
        "time_s,subject,segment,qw,qx,qy,qz",
        "{t},A,hip,{q}\n{t},A,knee,1,0,0,0\n{t},B,hip,1,0,0,0\n{t},B,knee,1,0,0,0",
    ),
    "numbered frames of bodies": (
        "time_s,frame_id,body,qw,qx,qy,qz",
        "{t},{i},hip,{q}\n{t},{i},knee,1,0,0,0",
    ),
    "json taking turns": (
        "",
        '{{"time_s": {t}, "side": "L", "quat_wxyz": [{q}]}}\n'
        '{{"time_s": {t}, "side": "R", "quat_wxyz": [1, 0, 0, 0]}}',
    ),
    "long": ("time_s,sensor_id,qw,qx,qy,qz", "{t},4,{q}\n{t},9,1,0,0,0"),
    "long with names": ("time_s,body,qw,qx,qy,qz", "{t},left hand,{q}\n{t},head,1,0,0,0"),
    "qualisys": (
        "NO_OF_BODIES,1\n\nFrame,Time,Roll,Pitch,Yaw," + ",".join(f"Rot[{i}]" for i in range(9)),
        "{i},{t},{xx},{yy},{zz}," + BY_COLUMNS,
    ),
    "taking turns": ("time_s,who,qw,qx,qy,qz", "{t},a,{q}\n{t},b,1,0,0,0"),
    "json lines": ("", '{{"time_s": {t}, "pose": {{"q": {{"x": {x}, "y": {y}, "z": {z}, "w": {w}}}}}}}'),
    "sparse json": ("", '{{"time_s": {t}, "gps": [1, 2]}}\n{{"time_s": {t}, "quat_wxyz": [{q}]}}'),
    "serial": (
        "ets Jun  8 2016 00:22:57\nrst:0x1 (POWERON),boot:0x13\n\xff\xfeready",
        "ms={ms} qW: {w} qX: {x} qY: {y} qZ: {z}",
    ),
    "serial monitor": (
        "",
        "10:00:{s} -> Accel: x=0 y=0 z=9.8\n10:00:{s} -> Quat: w={w}, x={x}, y={y}, z={z}",
    ),
    "ros echo": (
        "",
        "header:\n  stamp:\n    sec: 5\n    nanosec: {ns}\n  frame_id: imu\n"
        "orientation:\n  x: {x}\n  y: {y}\n  z: {z}\n  w: {w}\n"
        "angular_velocity:\n  x: 0.1\n  y: 0.2\n  z: 0.3\n---",
    ),
    "bvh": (
        "HIERARCHY\nROOT Hips\n{\nOFFSET 0 0 0\n"
        "CHANNELS 4 Xposition Zrotation Yrotation Xrotation\n}\n"
        "MOTION\nFrames: 40\nFrame Time: 0.02",
        "1 {yaw} {pitch} {roll}",
    ),
}
SETTLED |= {
    "units in cells": ("time,qw,qx,qy,qz", "{ms} ms,{q}"),
    "serial monitor with a header": ("10:00:00.000 -> qw,qx,qy,qz", "10:00:{s} -> {q}"),
    "android": ("time_s;Z (azimuth rad);X (pitch rad);Y (roll rad)", "{t};{_a};{_b};{c}"),
    "quoted lines": ('"time_s,qw,qx,qy,qz"', '"{t},{q}"'),
    "full-width commas": ("time_s，qw，qx，qy，qz", "{t}，{w}，{x}，{y}，{z}"),
    "numbers in a note": ("time_s\tqw\tqx\tqy\tqz\tnote", "{t}\t{w}\t{x}\t{y}\t{z}\trun 1 2 3 at 4 Hz"),
    "split clock": ("Hour,Minutes,Seconds,ms,qw,qx,qy,qz", "9,59,12,{part},{q}"),
    "a letter for each body": ("time_s,qoa,qxa,qya,qza,qob,qxb,qyb,qzb", "{t},{q},1,0,0,0"),
    "any order beside angles": ("time_s,a,b,c,d,roll,pitch,yaw", "{t},{z},{y},{x},{w},{roll},{pitch},{yaw}"),
    "ccsds": (
        "CCSDS_AEM_VERS = 1.0\nATTITUDE_TYPE = QUATERNION\nQUATERNION_TYPE = FIRST\nDATA_START",
        "2020-01-01T00:00:{s} {w} {x} {y} {z}",
    ),
    "ardupilot text": (
        "ArduPlane V4\n\nFMT,128,89,FMT,BBnNZ,Type,Length,Name,Format,Columns\n"
        "FMT,9,23,ATT,QccC,TimeUS,Roll,Pitch,Yaw",
        "ATT,{ms}000,{roll},{pitch},{yaw}\nBARO,1,2",
    ),
    "ros transforms": (
        "",
        "transforms:\n"
        + "".join(
            "- header:\n    stamp:\n      sec: 5\n      nanosec: {ns}\n    frame_id: map\n"
            f"  child_frame_id: {child}\n  transform:\n    rotation:\n"
            + "".join(f"      {key}: {value}\n" for key, value in zip("xyzw", values, strict=True))
            for child, values in (("base", ["{x}", "{y}", "{z}", "{w}"]), ("wheel", "0001"))
        )
        + "---",
    ),
    "bvh after a byte order mark": ("\ufeff\n" + SETTLED["bvh"][0], SETTLED["bvh"][1]),
    "bvh in capitals": (SETTLED["bvh"][0].replace("rotation", "ROTATION"), SETTLED["bvh"][1]),
    "bvh with blank lines": (SETTLED["bvh"][0] + "\n", SETTLED["bvh"][1] + "\n"),
}
SETTLED_WITHOUT_TIME = {
    "colmap frames": (
        "# FRAME_ID, RIG_ID, RIG_FROM_WORLD[QW]",
        "{i} 1 {_w} {_x} {_y} {_z} 1 2 3 1 CAMERA 1 {i}",
    ),
    "numbered lines": ("", "sample_{i}: qw: {w} qx: {x} qy: {y} qz: {z}"),
    "kitti": ("", POSE.replace("|", " ")),
    "stacked": ("", POSE.replace("|", "\n") + "\n0 0 0 1"),
    "stacked with counts": ("", "{i} {i} 40\n" + POSE.replace("|", "\n") + "\n0 0 0 1"),
    "pose by columns": ("", "{m00},{m10},{m20},0,{m01},{m11},{m21},0,{m02},{m12},{m22},0,{p},2,3,1"),
    "colmap": (
        "# Image list with two lines of data per image:\n"
        "#   IMAGE_ID, QW, QX, QY, QZ, TX, TY, TZ, CAMERA_ID, NAME",
        "{i} {w} {x} {y} {z} 1 2 3 1 {i}.jpg\n1.5 2.5 -1 3.5 4.5 7 1.5 2.5 8",
    ),
    "cambridge": ("ImageFile, Camera Position [X Y Z W P Q R]\n", "{i}.png {p} 2 3 {w} {x} {y} {z}"),
    "g2o": ("", "VERTEX_SE3:QUAT {i} 1 2 3 {x} {y} {z} {w}\nEDGE_SE3:QUAT 0 1 1 2 3 0 0 0 1 9 9"),
}
ASSUMED = {
    "motive angles": (
        "Format Version,1.23,Rotation Type,XYZ\n\n,Name,Car,Car,Car\n,,Rotation,Rotation,Rotation\n"
        "Frame,Time (Seconds),X,Y,Z",
        "{i},{t},{xx},{yy},{zz}",
    ),
    "hyperimu": (
        "@ HyperIMU\ntime_s,mpl_Orientation.x,mpl_Orientation.y,mpl_Orientation.z",
        "{t},{_yaw},{_roll},{_pitch}",
    ),
    "a unit after its vector": ("", "t={t}s g(x,y,z) 1 2 3 [dps] o(y,p,r) {yaw} {pitch} {roll}"),
    "tum": ("", "{t} {p} 2 3 {x} {y} {z} {w}"),
    "bare quaternion": ("", "{t},{q}"),
    "numbered columns": ("0,1,2,3,4", "{t},{q}"),
    "opaque names": ("time_s,c1,c2,c3,c4,c5", "{t},7,{q}"),
    "indexed": ("time_s,q0,q1,q2,q3", "{t},{q}"),
    "bare matrix": ("", "{t}," + BY_ROWS),
    "bare angles": ("", "{t},{yaw},{pitch},{roll}"),
    "flight angles": ("time_s,Roll,Pitch,Heading", "{t},{roll},{pitch},{yaw}"),
    "angles with units": ("time roll pitch yaw\ns deg deg deg", "{t} {roll} {pitch} {yaw}"),
    "angles about axes": ("time_s\tAngle X(°)\tAngle Y(°)\tAngle Z(°)", "{t}\t{roll}\t{pitch}\t{yaw}"),
    "omega phi kappa": ("#Label,time_s,X,Y,Z,Omega,Phi,Kappa", "img{i}.jpg,{t},1,2,3,{xx},{yy},{zz}"),
    "gyro first": ("time_s,GyroRoll,GyroPitch,GyroYaw,Roll,Pitch,Yaw", "{t},1,2,3,{roll},{pitch},{yaw}"),
    "core motion": ("time_s,attitude.roll,attitude.pitch,attitude.yaw,rotationRate.x", "{t},{c},{b},{a},0"),
    "kuka": ("time_s,X,Y,Z,A,B,C", "{t},1,2,3,{yaw},{pitch},{roll}"),
    "fanuc": ("time_s,X,Y,Z,W,P,R", "{t},1,2,3,{roll},{pitch},{yaw}"),
    "vicon": (
        "Objects\n50\n,,Global Angle wand:wand,,,,,\nFrame,Sub Frame,RX,RY,RZ,TX,TY,TZ\n"
        ",,rad,rad,rad,mm,mm,mm",
        "{i},0,{rx},{ry},{rz},1,2,3",
    ),
    "tagged": ("Initializing I2C devices...", "ms\t{ms}\typr\t{yaw}\t{pitch}\t{roll}"),
    "tagged among others": ("", "ACC,{t},0.1,0.2,9.8\nQUAT,{t},{q}"),
    "labelled angles": ("", "t={t}s Roll: {roll}° Pitch: {pitch}° Yaw: {yaw}°"),
}


def opened(motion, header, pattern):
    track = open_log(motion.file(header + "\n" * bool(header) + motion.rows(pattern))).tracks[0]
    assert len(track) == motion.count
    assert motion.error(track) < 0.01
    return track


def doubts_its_form(track):
    return any(options.form for assumption in track.assumptions for _, options in assumption.alternatives)


@pytest.mark.parametrize("name", SETTLED)
def test_a_layout_that_settles_everything(motion, name):
    track = opened(motion, *SETTLED[name])
    assert track.times == pytest.approx(motion.times, abs=1e-6)
    assert all("the world" in assumption.text for assumption in track.assumptions)


@pytest.mark.parametrize("name", SETTLED_WITHOUT_TIME)
def test_a_layout_without_time(motion, name):
    track = opened(motion, *SETTLED_WITHOUT_TIME[name])
    assert track.times is None
    assert not doubts_its_form(track)


@pytest.mark.parametrize("name", ASSUMED)
def test_a_layout_that_leaves_its_form_open_says_so(motion, name):
    track = opened(motion, *ASSUMED[name])
    assert track.times == pytest.approx(motion.times, abs=1e-6)
    assert doubts_its_form(track)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(motion, encoding, line_end):
    text = "time_s,roll (°),pitch (°),yaw (°)\n" + motion.rows("{t},{roll},{pitch},{yaw}")
    track = open_log(motion.file(text.replace("\n", line_end), encoding=encoding)).tracks[0]
    assert motion.error(track) < 0.01
    assert track.lines[-1] == 41


@pytest.mark.parametrize(
    "pattern", ["{t};{w};{x};{y};{z}", "{t} {w} {x} {y} {z}", '"{t}","{w}","{x}","{y}","{z}"']
)
def test_decimal_commas(motion, pattern):
    header = re.sub(r"[{}]", "", pattern.replace("{t}", "time_s"))
    track = open_log(motion.file(header + "\n" + motion.rows(pattern).replace(".", ","))).tracks[0]
    assert motion.error(track) < 0.01
    assert track.duration == pytest.approx(0.78)


@pytest.mark.parametrize("negative", [r"(\1)", r"\1-", r"−\1"])
def test_a_spreadsheets_negative_numbers(motion, negative):
    text = "qw,qx,qy,qz\n" + re.sub(r"-([\d.]+)", negative, motion.rows("{q}"))
    assert motion.error(open_log(motion.file(text)).tracks[0]) < 0.01


def test_a_packed_log(motion):
    packed = gzip.compress(("qw,qx,qy,qz\n" + motion.rows("{q}")).encode())
    assert motion.error(open_log(motion.file(packed)).tracks[0]) < 0.01


@pytest.mark.parametrize("place", [10, 200, -6])
def test_a_damaged_packed_log_is_called_damaged(motion, place):
    packed = bytearray(gzip.compress(("qw,qx,qy,qz\n" + motion.rows("{q}")).encode()))
    packed[place] ^= 0xFF
    with pytest.raises(NotARotationError, match="damaged"):
        open_log(motion.file(bytes(packed)))


def test_a_packed_log_that_is_cut_short_says_so(motion):
    track = open_log(
        motion.file(gzip.compress(("qw,qx,qy,qz\n" + motion.rows("{q}")).encode())[:-100])
    ).tracks[0]
    assert (len(track) > 25, "cut short" in track.notes[0]) == (True, True)
    assert motion.error(track, slice(len(track))) < 0.01


def test_a_header_that_changes_its_order_is_followed(motion):
    first, second = (motion.rows(row).splitlines(True) for row in ("{t},{q}", "{z},{y},{x},{w},{t}"))
    text = "".join(["time_s,qw,qx,qy,qz\n", *first[:25], "qz,qy,qx,qw,time_s\n", *second[25:]])
    (track,) = open_log(motion.file(text)).tracks
    assert (motion.error(track) < 0.01, track.skipped, track.lines[-1]) == (True, 0, 42)


@pytest.mark.parametrize("repeats", [1, 30])
def test_a_section_of_markers_is_no_rotation(motion, repeats):
    segments = "Segments\n50\n,,Subject:Head,,\nFrame,Sub Frame,RX,RY,RZ\n,,rad,rad,rad\n"
    markers = "\nTrajectories\n50\n,,Subject:A,,\nFrame,Sub Frame,X,Y,Z\n,,mm,mm,mm\n"
    text = segments + motion.rows("{i},0,{rx},{ry},{rz}") * repeats + markers + motion.rows("{i},0,{p},2,3")
    (track,) = open_log(motion.file(text)).tracks
    assert (track.name, len(track), track.skipped) == ("Subject:Head", 40 * repeats, 0)
    assert motion.error(track, list(range(40)) * repeats) < 0.01


def test_rows_that_sum_up_are_no_samples(motion):
    text = "n,roll,pitch,yaw\n" + motion.rows("{i},{roll},{pitch},{yaw}") + "Mean,1,2,3\nStd dev,4,5,6\n"
    track = open_log(motion.file(text)).tracks[0]
    assert (motion.error(track) < 0.01, track.skipped) == (True, 2)


def test_a_table_with_a_row_for_each_component(motion):
    rows = [line.split(",") for line in ("time_s,qw,qx,qy,qz\n" + motion.rows("{t},{q}")).splitlines()]
    track = open_log(motion.file("".join(",".join(row) + "\n" for row in zip(*rows, strict=True)))).tracks[0]
    assert (motion.error(track) < 0.01, track.duration) == (True, pytest.approx(0.78))


@pytest.mark.parametrize("orient", ["columns", "index", "split"])
def test_a_data_frame_as_json(motion, orient):
    names, rows = ["qx", "qy", "qz", "qw"], motion.truth.as_quat().tolist()
    document = {
        "columns": {name: {i: row[place] for i, row in enumerate(rows)} for place, name in enumerate(names)},
        "index": {i: dict(zip(names, row, strict=True)) for i, row in enumerate(rows)},
        "split": {"columns": names, "index": list(range(40)), "data": rows},
    }[orient]
    assert motion.error(open_log(motion.file(json.dumps(document))).tracks[0]) < 1e-6


def test_an_encoding_is_detected_or_can_be_named(motion):
    rows = motion.rows("{t},{roll},{pitch},{yaw}")
    chinese = motion.file("时间(s),横滚角(°),俯仰角(°),偏航角(°)\n" + rows, encoding="gbk")
    assert motion.error(open_log(chinese).tracks[0]) < 0.01
    noisy = motion.file(b"\xfe\x81\x00\x9d\xff boot\n" + b"time_s,roll,pitch,yaw\n" + rows.encode())
    assert motion.error(open_log(noisy).tracks[0]) < 0.01
    russian = motion.file("время,крен,тангаж,рыскание\n" + rows, encoding="cp1251")
    with pytest.raises(NotARotationError, match="--encoding"):
        open_log(russian)
    assert motion.error(open_log(russian, LogOptions(encoding="cp1251")).tracks[0]) < 0.01


def test_long_labelled_text_may_change_its_lines_anywhere(motion):
    lines = motion.rows("t={t}s qw={w} qx={x} qy={y} qz={z}").splitlines() * 200
    lines[5000], lines[6000] = "t=0s qx=1 qw=0 qy=0 qz=0", "oops"
    track = open_log(motion.file("\n".join(lines) + "\n")).tracks[0]
    assert (len(track), track.values[5000].tolist(), track.skips[0].line) == (7999, [0, 1, 0, 0], 6001)
    assert track.values[-40:] == pytest.approx(motion.truth.as_quat(scalar_first=True), abs=1e-6)


@pytest.mark.parametrize("period", [864_000_000, 2**32])
def test_an_xsens_clock_is_unwrapped(motion, period):
    rows = "".join(f"{i},{(200 * i - 1000) % period},1,2,3\n" for i in range(motion.count))
    path = motion.file("// MT Manager\nPacketCounter,SampleTimeFine,Roll,Pitch,Yaw\n" + rows)
    assert open_log(path).tracks[0].times == pytest.approx(motion.times)


@pytest.mark.parametrize("indent", [None, 2])
def test_a_json_document(motion, indent):
    poses = [[[*row, 1.0] for row in matrix] + [[0, 0, 0, 1]] for matrix in motion.truth.as_matrix().tolist()]
    document = {"scale": [1, 2], "frames": [{"file": "a.png", "transform_matrix": pose} for pose in poses]}
    assert motion.error(open_log(motion.file(json.dumps(document, indent=indent))).tracks[0]) < 1e-6


@pytest.mark.parametrize(
    "checksum", [lambda body: f"{reduce(xor, body):02X}", lambda body: f"{binascii.crc_hqx(body, 0):04X}"]
)
def test_a_sentence_that_fails_its_checksum_is_skipped(motion, checksum):
    bodies = motion.rows("VNYPR,{yaw},{pitch},{roll}").split()
    lines = [f"${body}*{checksum(body.encode())}\n" for body in bodies]
    lines[-1] = lines[-1].replace("48.0", "43.0")
    track = open_log(motion.file("".join(lines))).tracks[0]
    assert motion.error(track, slice(-1)) < 0.01
    assert track.skips == ((40, "fails its checksum"),)
    assert track.world == "z-down"


@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize("row", range(3))
@pytest.mark.parametrize("garbled", ["0.1 0.2", "0.1 0.?2 0.3"])
def test_a_garbled_row_of_stacked_matrices_costs_its_own_matrix(motion, gap, row, garbled):
    text = motion.rows("{m00} {m01} {m02}\n{m10} {m11} {m12}\n{m20} {m21} {m22}" + gap)
    lines = text.split("\n")
    lines[34 * (3 + len(gap)) + row] = garbled
    track = open_log(motion.file("\n".join(lines))).tracks[0]
    assert (len(track), track.skipped) == (39, 3)
    assert motion.error(track, [*range(34), *range(35, 40)]) < 1e-3


def test_a_bvh_skeleton_may_be_long(motion):
    joints = "JOINT Idle\n{\nOFFSET 0 0 0\nCHANNELS 0\n}\n" * 2000
    head, row = SETTLED["bvh"]
    track = open_log(motion.file(head.replace("}", joints + "}") + "\n" + motion.rows(row))).tracks[0]
    assert motion.error(track) < 1e-3
    assert track.duration == pytest.approx(0.78)
