"""Small files in each binary format, written here by its library or from its specification."""

import struct
import sys
import zipfile

import numpy as np
import openpyxl
import pytest
from rosbags import rosbag1, rosbag2
from rosbags.typesys import Stores, get_typestore

from rotviz.core.errors import NotARotationError
from rotviz.formats.logs import open_log


def ulog(motion):
    def message(kind, payload):
        return struct.pack("<HB", len(payload), ord(kind)) + payload

    data = b"ULog\x01\x12\x35\x01" + bytes(8)
    data += message("F", b"vehicle_attitude:uint64_t timestamp;float[4] q;")
    data += message("F", b"sensor_combined:uint64_t timestamp;float[3] gyro_rad;float[3] accelerometer_m_s2;")
    data += message("A", b"\0\0\0vehicle_attitude") + message("A", b"\0\1\0sensor_combined")
    for i, q in enumerate(motion.truth.as_quat(scalar_first=True)):
        data += message("D", struct.pack("<HQ6f", 1, 20_000 * i, 0, 0, 0, 1, 2, 3))
        data += message("D", struct.pack("<HQ4f", 0, 20_000 * i, *q))
    return motion.file(data, "log.ulg")


def dataflash(motion):
    def described(kind, size, *texts):
        return b"\xa3\x95\x80" + struct.pack("<BB4s16s64s", kind, size, *texts)

    data = described(128, 89, b"FMT", b"BBnNZ", b"Type,Length,Name,Format,Columns")
    data += described(1, 27, b"ATT", b"Qffff", b"TimeUS,DesRoll,Roll,Pitch,Yaw")
    data += described(2, 35, b"IMU", b"Qffffff", b"TimeUS,GyrX,GyrY,GyrZ,AccX,AccY,AccZ")
    for i, (yaw, pitch, roll) in enumerate(motion.truth.as_euler("ZYX", degrees=True)):
        data += b"\xa3\x95\x02" + struct.pack("<Q6f", 20_000 * i, 0, 0, 0, 1, 2, 3)
        data += b"\xa3\x95\x01" + struct.pack("<Q4f", 20_000 * i, 0, roll, pitch, yaw % 360)
    return motion.file(data, "log.bin")


def write_imu(motion, writer, is_ros1):
    store = get_typestore(Stores.ROS1_NOETIC if is_ros1 else Stores.ROS2_HUMBLE)
    kind, types = "sensor_msgs/msg/Imu", store.types
    vector, unknown = types["geometry_msgs/msg/Vector3"], np.zeros(9)
    with writer:
        link = writer.add_connection("/imu", kind, typestore=store)
        for i, q in enumerate(motion.truth.as_quat()):
            stamp = types["builtin_interfaces/msg/Time"](7, 20_000_000 * i)
            header = types["std_msgs/msg/Header"](*[i] * is_ros1, stamp, "imu")
            pose = types["geometry_msgs/msg/Quaternion"](*q)
            imu = types[kind](header, pose, unknown, vector(0, 0, 0), unknown, vector(1, 2, 3), unknown)
            writer.write(link, i + 1, (store.serialize_ros1 if is_ros1 else store.serialize_cdr)(imu, kind))


def ros1(motion):
    write_imu(motion, rosbag1.Writer(motion.folder / "log.bag"), True)
    return motion.folder / "log.bag"


def ros2(motion, storage=rosbag2.StoragePlugin.SQLITE3):
    write_imu(motion, rosbag2.Writer(motion.folder / "bag", version=9, storage_plugin=storage), False)
    return motion.folder / "bag"


def db3(motion):
    return next(ros2(motion).glob("*.db3"))


def mcap(motion):
    return next(ros2(motion, rosbag2.StoragePlugin.MCAP).glob("*.mcap"))


def workbook(motion):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Run")
    sheet.append(["time (s)", "qx", "qy", "qz", "qw", "ax", "ay", "az"])
    for t, q in zip(motion.times, motion.truth.as_quat(), strict=True):
        sheet.append([t, *q, 1, 2, 3])
    book.save(motion.folder / "log.xlsx")
    return motion.folder / "log.xlsx"


@pytest.mark.parametrize("write", [ulog, dataflash, ros1, ros2, db3, mcap, workbook])
def test_pose_time_and_accelerometer(motion, write):
    (track,) = open_log(write(motion)).tracks
    assert motion.error(track) < 0.001
    assert track.times == pytest.approx(motion.times, abs=1e-6)
    assert track.accelerometer[5].tolist() == [1, 2, 3]
    assert not track.assumptions


def test_the_bodies_of_each_sheet_have_names_of_their_own(motion):
    book = openpyxl.Workbook()
    for sheet in map(book.create_sheet, ("Walk", "Run")):
        for row in [["body", "qw", "qx", "qy", "qz"], *[["hip", 1, 0, 0, 0], ["knee", 1, 0, 0, 0]] * 5]:
            sheet.append(row)
    book.save(path := motion.folder / "log.xlsx")
    assert [track.name for track in open_log(path).tracks] == ["Walk hip", "Walk knee", "Run hip", "Run knee"]


@pytest.mark.parametrize("write", [ulog, dataflash, mcap])
def test_a_file_cut_short_gives_what_it_has(motion, write):
    track = open_log(motion.file(write(motion).read_bytes()[:-200], "cut")).tracks[0]
    assert len(track) > 30
    assert motion.error(track, slice(len(track))) < 0.001


@pytest.mark.parametrize("write", [ros1, db3, workbook])
def test_a_file_that_needs_its_end_is_refused_without_it(motion, write):
    path = write(motion)
    with pytest.raises(NotARotationError, match="damaged or cut short"):
        open_log(motion.file(path.read_bytes()[:2000], "cut" + path.suffix))


@pytest.mark.parametrize(
    ("write", "module"),
    [
        (ulog, "pyulog"),
        (dataflash, "pymavlink.DFReader"),
        (mcap, "mcap.stream_reader"),
        (workbook, "openpyxl"),
    ],
)
def test_a_missing_library_is_named(motion, monkeypatch, write, module):
    path = write(motion)
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(NotARotationError, match=f"pip install .*{module.partition('.')[0]}"):
        open_log(path)


@pytest.mark.parametrize("damage", [b"\x17", b"", b"\x17\x18"], ids=["changed", "lost", "gained"])
def test_a_damaged_dataflash_log_keeps_the_rest_and_says_so_once(motion, capfd, damage):
    data = dataflash(motion).read_bytes()
    place = 3 * 89 + 3 * 62 + 35 + (2 if len(damage) == 1 else 15)
    track = open_log(motion.file(data[:place] + damage + data[place + 1 :] + bytes(100_000))).tracks[0]
    assert motion.error(track, [row for row in range(40) if row != 3]) < 0.001
    assert [note.partition(",")[2] for note in track.notes] == [" in 1 place."]
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("storage", list(rosbag2.StoragePlugin))
def test_a_bag_without_its_metadata_opens(motion, storage):
    (ros2(motion, storage) / "metadata.yaml").unlink()
    assert motion.error(open_log(motion.folder / "bag").tracks[0]) < 0.001


@pytest.mark.parametrize("mode", [rosbag2.CompressionMode.FILE, rosbag2.CompressionMode.MESSAGE])
def test_a_compressed_bag_opens_by_its_inner_file(motion, mode):
    writer = rosbag2.Writer(motion.folder / "bag", version=9)
    writer.set_compression(mode, rosbag2.CompressionFormat.ZSTD)
    write_imu(motion, writer, False)
    inner = next((motion.folder / "bag").glob("*.db3*"))
    assert motion.error(open_log(inner).tracks[0]) < 0.001
    (motion.folder / "bag/metadata.yaml").unlink()
    with pytest.raises(NotARotationError, match="compressed"):
        open_log(inner)


def test_a_workbook_that_states_a_wrong_size_is_read_whole(motion):
    with (
        zipfile.ZipFile(workbook(motion)) as old,
        zipfile.ZipFile(path := motion.folder / "b.xlsx", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'ref="A1:H41"', b'ref="A1:H11"'))
    assert motion.error(open_log(path).tracks[0]) < 0.001
