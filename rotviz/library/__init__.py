"""What the window can do, as calls for scripts and notebooks.

Each call imports what it needs, so that `import rotviz` stays quick.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from rotviz.core.rotation import Rotation, RotationLike, single_rotation

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from rotviz.app.window import MainWindow
    from rotviz.formats.logs import Log, Track
    from rotviz.formats.reading import AmbiguousError
    from rotviz.library.findings import Findings, HealthReport

    Samples = RotationLike | Sequence[RotationLike] | Track | ArrayLike | PathLike[str]

FileName = str | PathLike[str]


def read(text: str, form: str | None = None) -> Rotation:
    """Read one rotation from whatever a program printed.

    `form` settles what the text leaves open. Raises `ValueError`; for ambiguous text it has the `readings`,
    likeliest first, each with its `rotation`, `title` and `form.name`.

    >>> read("0 0 0.6 0.8", form="ros:quat").as_quat(order="wxyz")
    array([0.8, 0. , 0. , 0.6])
    """
    from rotviz.formats import paste
    from rotviz.formats.reading import AmbiguousError
    from rotviz.formats.systems import form_named

    if not isinstance(text, str):
        raise TypeError("read takes text. For numbers, use Rotation.from_quat, from_euler or the like.")
    try:
        return paste.read(text, form_named(form) if form else None).rotation
    except AmbiguousError as question:
        raise _list_answers(question, [f"form={each.form.name!r}" for each in question.readings]) from None


def _list_answers(question: AmbiguousError, arguments: list[str]) -> ValueError:
    """Return a plain error, which can leave a worker process, naming the arguments for each reading."""
    lines = [f"  {each}: {reading.title}" for each, reading in zip(arguments, question.readings, strict=True)]
    error = ValueError("\n".join([f"{question} Say which you mean:", *lines]))
    vars(error)["readings"] = question.readings
    return error


def open_log(
    path: FileName,
    *,
    track: str | None = None,
    form: str | None = None,
    columns: str | Iterable[str | int] = (),
    time_column: str | int | None = None,
    time_unit: str | None = None,
    rate: float | None = None,
    gyro_unit: str | float | None = None,
    with_files: FileName | Iterable[FileName] = (),
    encoding: str | None = None,
) -> Log:
    """Open a log, with the options of `rotviz log`. Raises `ValueError`, also for a toss-up.

    `track` names the one to put first; any other that is a toss-up is left out.
    `columns` are names, or numbers from 1, in the order of `form`. `time_unit` is "s", "ms", "us" or "ns",
    and `rate` gives the samples a second in place of any time column.

    Each of its `tracks` has `rotations` (a batch of n), and where the file has them `times` (n,) in seconds
    from the first, and `accelerometer`, `gyroscope`, `magnetometer` and `positions` (n, 3) as logged.

    >>> track = open_log("resources/samples/synthetic-flight.csv").tracks[0]
    >>> track.gyroscope.shape == (len(track.rotations), 3)
    True
    """
    from rotviz.formats import logs
    from rotviz.formats.encoding import check_encoding
    from rotviz.formats.systems import form_named

    if not isinstance(track, str | None):
        raise TypeError("track takes a name. To pick by number, use open_log(path).tracks[number].")
    others = [with_files] if isinstance(with_files, str | PathLike) else with_files
    options = logs.LogOptions(
        track,
        form_named(form) if form else None,
        tuple(str(each).strip() for each in (columns.split(",") if isinstance(columns, str) else columns)),
        time_column=None if time_column is None else str(time_column),
        time_unit=time_unit,
        rate=rate,
        encoding=encoding and check_encoding(encoding),
        gyro_unit=None if gyro_unit is None else str(gyro_unit),
        with_files=tuple(Path(each).expanduser() for each in others),
    )
    log = logs.open_log(Path(path).expanduser(), options)
    if question := log.tracks[0].question:
        arguments = []
        for answer in question.answers.values():
            choices = {"form": answer.form and answer.form.name, "columns": answer.columns}
            choices |= {"gyro_unit": answer.gyro_unit, "time_unit": answer.time_unit}
            arguments.append(", ".join(f"{name}={value!r}" for name, value in choices.items() if value))
        raise _list_answers(question, arguments)
    # Another track's toss-up would be a guess.
    return replace(log, tracks=[each for each in log.tracks if not each.question])


def diagnose(
    rotations: Samples,
    *,
    times: ArrayLike | None = None,
    against: Samples | None = None,
    against_times: ArrayLike | None = None,
    accelerometer: ArrayLike | None = None,
    gyroscope: ArrayLike | None = None,
    form: str | None = None,
    against_form: str | None = None,
    world: str | None = None,
) -> Findings:
    """Name the mistake in n rotations, against a reference or else their own sensors.

    `rotations` and `against` are each a batch or list of rotations, a track, a log's file, or (n, k) numbers
    in their form; matrices may be (n, 3, 3). Only numbers can show a wrong unit or sequence. One of each is
    a value and what it should be. `times` (n,) are seconds, which a reference of n rows shares unless it has
    its own. With times, rows that hold NaN are skipped. The sensors are (n, 3) in any unit, and NaN where
    they have no reading. `world` is a name such as "z-up" or "z-down".

    The result's `verdict` is "consistent", "fault" or "undecided", so `wrong` being False proves nothing.
    Its `explanations`, likeliest first, each have a `summary`, `causes`, and the fix as `python` and `eigen`.
    `corrected` is the repaired track of a fault, `fit` the alignment with a reference; else each is None.

    >>> true = Rotation.random(50, rng=0)
    >>> found = diagnose(true.inv(), against=true)
    >>> found.wrong, found.explanations[0].causes
    (True, ('inverse',))
    >>> meant = Rotation.from_euler("intrinsic-zyx", [1.2345, 0.4321, 0.9876])
    >>> diagnose([1.2345, 0.4321, 0.9876], form="aerospace:ypr", against=meant).explanations[0].causes
    ('unit',)
    """
    from rotviz.library.findings import diagnose_tracks

    if against is None and (against_times is not None or against_form):
        raise TypeError("against_times and against_form need a reference, given as against.")
    track = _load_track(rotations, times, form, world, accelerometer=accelerometer, gyroscope=gyroscope)
    if against is None:
        return diagnose_tracks(track, None)
    if times is None and track.times is not None:
        times = track.times + (track.start_time or 0.0)
    reference = _load_track(against, against_times, against_form, world, shared_times=times)
    return diagnose_tracks(track, replace(reference, name="the reference"))


def check_health(
    rotations: Samples,
    *,
    times: ArrayLike | None = None,
    accelerometer: ArrayLike | None = None,
    gyroscope: ArrayLike | None = None,
    form: str | None = None,
) -> HealthReport:
    """Find the gaps, jumps, flips and other faults in n rotations, which are given as to `diagnose`.

    The result has `events`, each with its `kind`, `text` and the indices `first` and `last`; their `counts`;
    the `spread` about the mean, in degrees; the sensors' bias and noise at `rest`; and the Euler `orders`,
    furthest from the lock first. The indices are those of the result's `track`, which lacks skipped rows:
    `track.lines[first]` is the row that was given, or the file's line, counted from 1.

    >>> turning = Rotation.from_axis_angle([0, 0, 1], range(40), degrees=True)
    >>> check_health(turning, times=[*range(20), *range(50, 70)]).events[0].text
    'No samples for 31 s.'
    """
    from rotviz.analysis import health, statistics
    from rotviz.library.findings import HealthReport

    track = _load_track(rotations, times, form, accelerometer=accelerometer, gyroscope=gyroscope)
    events, counts = health.check_health(track)
    return HealthReport(track, events, counts, *statistics.measure_track(track))


def show(
    rotation: Samples | None = None,
    block: bool | None = None,
    *,
    times: ArrayLike | None = None,
    form: str | None = None,
) -> MainWindow:
    """Open the window on one rotation or any file; or, as a log, on n rotations given as to `diagnose`.

    Read or assign the result's `rotation` at any time. By default this waits for the window to close, unless
    an event loop is running, as under `%gui qt`. Raises `RuntimeError` where no window can open.

    >>> show(Rotation.random(100), times=range(100))  # doctest: +SKIP
    """
    from rotviz.app.application import application

    path, track = None, None
    if isinstance(rotation, str | PathLike) and times is None and not form:
        path = Path(rotation).expanduser().resolve(strict=True)
    elif rotation is not None:
        track = _load_track(rotation, times, form)
    application()
    from rotviz.app import launch

    window = launch.open_window()
    if path:
        window.open_file(path)
        launch.wait_for_workers(window)
    elif track and len(track) == 1:
        window.rotation = track.rotations[0]
    elif track:
        from rotviz.workspaces.sensor.panel.column import SensorPanel

        window.sidebar.find_panel(SensorPanel).controller.adopt_track(track)
    if block or (block is None and not launch.host_runs_events()):
        launch.wait_until_closed(window)
    return window


def _load_track(
    given: Samples, times: ArrayLike | None, form: str | None, world: str | None = None, **more: Any
) -> Track:
    from rotviz.library.tracks import build_track

    if isinstance(given, str | PathLike):
        given, form = open_log(given, form=form).tracks[0], None
    return build_track(given, times, form, world, **more)


def render(
    rotation: RotationLike,
    path: FileName,
    *,
    size: tuple[int, int] = (900, 750),
    convention: str = "intrinsic-zyx",
    dark: bool = False,
    transparent: bool = False,
) -> None:
    """Draw one rotation in the gimbal of `convention`, into a .png, .svg or .pdf. Needs no display.

    `size` is the width and the height, each from 200 to 8000 pixels.

    >>> render(Rotation.from_euler("intrinsic-zyx", [30, 90, 10], degrees=True), "lock.svg")  # doctest: +SKIP
    """
    from rotviz.library.pictures import prepare_export

    single = single_rotation(rotation)
    if np.shape(size) != (2,):
        raise ValueError(f"The size is a width and a height, such as (900, 750), not {size!r}.")
    if Path(path).suffix.lower() not in (".png", ".svg", ".pdf"):
        raise ValueError(f"{Path(path).name} must end in .png, .svg or .pdf.")
    prepare_export(single, size, convention, dark, transparent).write(Path(path).expanduser())
