"""Autopilots' logs: PX4's ULog through pyulog, and ArduPilot's DataFlash through pymavlink."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.extras import import_extra
from rotviz.formats.logs.known import Description
from rotviz.formats.logs.source import Source
from rotviz.formats.logs.table import Table, numbered
from rotviz.formats.logs.writing import sensor_headings

_ULOG = Description("PX4 ULog", world="z-down")
_DATAFLASH = Description("ArduPilot DataFlash", settles=("sequence",), world="z-down")

_PX4_SENSORS = [f"{name}[{axis}]" for name in ("accelerometer_m_s2", "gyro_rad") for axis in range(3)]
_PX4_NOT_THE_VEHICLE = ("gimbal", "camera", "mount", "setpoint", "target")
_QUATERNION = ["qw", "qx", "qy", "qz"]
_ANGLES = {"Yaw": "yaw_deg", "Pitch": "pitch_deg", "Roll": "roll_deg"}
_COMPONENTS = {"Q1": "qw", "Q2": "qx", "Q3": "qy", "Q4": "qz"}
_ARDUPILOT_FIELDS = {
    **dict.fromkeys(("ATT", "AHR2", "XKF1", "NKF1", "SIM"), _ANGLES),
    **dict.fromkeys(("XKQ", "XKQ1", "NKQ", "NKQ1"), _COMPONENTS),
    "IMU": {f"{name}{axis}": "" for name in ("Acc", "Gyr") for axis in "XYZ"},
}


def read_ulog(source: Source) -> list[Table]:
    pyulog = import_extra("pyulog", "Reading a PX4 log", "pyulog")
    with source.binary() as file:
        formats = pyulog.ULog(file, parse_header_only=True).message_formats
    names = [name for name, layout in formats.items() if ("float", 4, "q") in layout.fields]
    with source.binary() as file:
        log = pyulog.ULog(file, [*names, "sensor_combined"], disable_str_exceptions=True)

    def columns(data: dict[str, Floats], fields: list[str]) -> Floats:
        return np.column_stack([data["timestamp"], *(data[field] for field in fields)]).astype(np.float64)

    sensors = [columns(t.data, _PX4_SENSORS) for t in log.data_list if t.data.keys() >= set(_PX4_SENSORS)]
    tables = []
    for topic in sorted(log.data_list, key=lambda t: (t.name != "vehicle_attitude", t.name, t.multi_id)):
        if topic.name in names and "setpoint" not in topic.name:
            title = f"{topic.name} {topic.multi_id}" if topic.multi_id else topic.name
            numbers = columns(topic.data, [f"q[{place}]" for place in range(4)])
            table = numbered(["time_us", *_QUATERNION], numbers, _ULOG, title)
            is_vehicle = not any(word in topic.name for word in _PX4_NOT_THE_VEHICLE)
            tables.append(_with_sensors(table, sensors[0]) if sensors and is_vehicle else table)
    notes = ("Parts of the file are damaged, and were left out.",) if log.file_corruption else ()
    return [replace(table, notes=notes) for table in tables]


def read_dataflash(source: Source) -> list[Table]:
    readers = import_extra("pymavlink.DFReader", "Reading an ArduPilot log", "pymavlink")
    is_text = source.start(3) == b"FMT"
    log = (readers.DFReader_text if is_text else readers.DFReader_binary)(str(source.path))
    rows: dict[tuple[str, int], list[list[float]]] = defaultdict(list)
    try:
        while message := log.recv_match(type=set(_ARDUPILOT_FIELDS)):
            source.report(log.offset / source.size)
            kind, values = message.get_type(), message.to_dict()
            if values.keys() >= _ARDUPILOT_FIELDS[kind].keys():
                time = values.get("TimeUS", values.get("TimeMS", np.nan) * 1000)
                instance = int(values.get("C", values.get("I", 0)))
                rows[kind, instance].append([time, *(values[field] for field in _ARDUPILOT_FIELDS[kind])])
    finally:
        log.close()
    sensors, tables = rows.get(("IMU", 0)), []
    for kind, instance in sorted(rows, key=lambda key: (list(_ARDUPILOT_FIELDS).index(key[0]), key[1])):
        if kind != "IMU":
            header = ["time_us", *_ARDUPILOT_FIELDS[kind].values()]
            title = f"{kind} {instance}" if instance else kind
            table = numbered(header, np.array(rows[kind, instance], dtype=np.float64), _DATAFLASH, title)
            tables.append(_with_sensors(table, np.array(sensors, dtype=np.float64)) if sensors else table)
    return tables


def _with_sensors(table: Table, sensors: Floats) -> Table:
    """The inertial sensors have times of their own, so they are interpolated to the attitude's."""
    times, sensors = table.numbers[:, 0], sensors[np.argsort(sensors[:, 0], kind="stable")]
    columns = [np.interp(times, sensors[:, 0], column, np.nan, np.nan) for column in sensors[:, 1:].T]
    header = [*table.header, *sensor_headings("acc"), *sensor_headings("gyro")]
    return replace(table, header=header, numbers=np.column_stack([table.numbers, *columns]))
