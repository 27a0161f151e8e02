"""A long log is worked through in blocks, which must change no number and take little memory."""

import tracemalloc
import weakref

import numpy as np
import pytest

from rotviz import Rotation
from rotviz.analysis.blocks import BLOCK_ROWS
from rotviz.analysis.diagnosis import (
    Correction,
    Diagnosis,
    Explanation,
    Verdict,
    diagnose_against,
    diagnose_alone,
)
from rotviz.analysis.diagnosis.clock import delay_of, drift_of
from rotviz.analysis.diagnosis.correction import Misreading, Mistake
from rotviz.analysis.health import EventKind, check_health
from rotviz.analysis.statistics import describe_rest, measure_track
from rotviz.core.curves import filter_euler, rank_orders
from rotviz.formats.forms import FORMS
from rotviz.formats.frames import frame_change_named
from rotviz.formats.logs import write_track
from rotviz.formats.logs.axes import NewAxes
from rotviz.formats.paste import read
from rotviz.formats.progress import CancelledError
from rotviz.library.tracks import build_track
from rotviz.model.notation import Notation
from rotviz.workspaces.sensor.model import adjusting, curves
from rotviz.workspaces.sensor.model.replay import Replay
from rotviz.workspaces.sensor.model.state import Investigation, Plot, SensorView

NOTATION, ZERO = Notation(), Rotation.random(rng=0)
ANGLES = FORMS["euler:intrinsic-zyx:deg"]
SECOND_BLOCK = slice(BLOCK_ROWS - 50, BLOCK_ROWS + 50)


def tumbling(count):
    times, rng = np.arange(count) / 1000, np.random.default_rng(0)
    rotations = Rotation.from_euler("intrinsic-zyx", np.outer(times, [40, 3, -25]), degrees=True)
    forces, rates = rng.normal(size=(2, count, 3))
    forces[1::2] = np.nan
    return build_track(rotations, times, accelerometer=forces, gyroscope=rates)


def test_unwrapped_angles_go_on_across_blocks():
    track = tumbling(3 * BLOCK_ROWS)
    whole = filter_euler(track.rotations.as_euler("intrinsic-zyx", True), NOTATION.convention, degrees=True)
    replay = Replay(NOTATION, Investigation(), SensorView(unwrapped=True), track)
    for index in (len(track) - 1, BLOCK_ROWS, 7):
        assert replay.at(track.times[index]).pose.gimbal.angles == pytest.approx(whole[index], abs=1e-9)
    plotted = np.transpose([series.values for series in replay.chart(Plot.ANGLES).series])
    assert np.abs(plotted - whole).max() < 1e-3


@pytest.mark.parametrize("plot", list(Plot)[:-2])
def test_a_huge_logs_chart_shows_what_a_kept_one_does(plot, monkeypatch):
    def show():
        track = tumbling(BLOCK_ROWS + 1000)
        investigation = Investigation(reference=track.cut(slice(0, None, 3)), zero=ZERO)
        chart = Replay(NOTATION, investigation, SensorView(unwrapped=True), track).chart(plot)
        return [each.values for rows in (slice(None), SECOND_BLOCK) for each in chart.thin(rows, 600).series]

    kept = show()
    monkeypatch.setattr(curves, "MOST_KEPT_ROWS", 1000)
    for huge, expected in zip(show(), kept, strict=True):
        assert np.array_equal(huge, expected, equal_nan=True)
        assert np.isfinite(huge).mean() > 0.9


def adjustments(form, *, spares_sensors=True):
    inverse = Misreading(form, inverse=True, mistakes=(Mistake(("inverse",), "{} is inverted", 1),))
    delay, drift = delay_of(-0.3, spares_sensors=spares_sensors), drift_of(60, np.eye(3)[2])
    axes = NewAxes(read("70° about y"), frame_change_named("enu-to-ned"))
    return {"applied": Correction(form, inverse, delay=delay, drift=drift), "axes": axes}


@pytest.mark.parametrize("spares_sensors", [False, True])
def test_a_long_log_is_adjusted_in_pieces_as_a_short_one_is_whole(spares_sensors, monkeypatch):
    def show():
        track = tumbling(BLOCK_ROWS + 1000)
        changes = adjustments(track.form, spares_sensors=spares_sensors)
        investigation = Investigation(reference=track.cut(slice(0, None, 3)), **changes)
        replay = Replay(NOTATION, investigation, SensorView(unwrapped=True), track)
        numbers = [series.values for plot in list(Plot)[:-2] for series in replay.chart(plot).series]
        for time in (0.5, 50.001, replay.duration):
            (figure,) = replay.at(time).figures
            numbers += [figure.matrix, figure.trail, figure.ghosts[0].matrix, figure.arrows[0].tip]
        for part in map(replay.track.cut, (slice(None), slice(2, None, 3))):
            numbers += [part.values, part.rotations.as_matrix(), part.gyroscope, part.times, part.start_time]
        return numbers

    whole = show()
    monkeypatch.setattr(adjusting, "LONG_ROWS", 1000)
    for pieces, expected in zip(show(), whole, strict=True):
        np.testing.assert_allclose(pieces, expected, atol=1e-4)


def test_showing_a_long_log_adjusted_copies_little_of_it():
    track = tumbling(1_000_000)
    tracemalloc.start()
    Replay(NOTATION, Investigation(**adjustments(track.form)), SensorView(), track).at(500)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 5 * len(track)


def diagnose(adjusted, _path):
    assert "Only samples" in diagnose_alone(adjusted.base, None, adjusted.cut).unseen


def compare(adjusted, _path):
    found = diagnose_against(adjusted.base, adjusted.cut(slice(None, None, 100)), None, adjusted.cut)
    assert found.verdict is Verdict.CONSISTENT
    assert "one sample in 50" in found.unseen


def measure(adjusted, _path):
    assert measure_track(adjusted.base, None, adjusted.cut).spread.samples == len(adjusted.base)


def export(adjusted, path):
    with pytest.raises(CancelledError):
        write_track(
            path, adjusted.base, ANGLES, (), lambda share: share < 0.01, continuous=True, cut=adjusted.cut
        )


@pytest.mark.parametrize("job", [diagnose, compare, measure, export])
def test_work_on_an_adjusted_log_makes_no_whole_copy(job, monkeypatch, tmp_path):
    for name in (
        "diagnosis.sensors.MOST_ROWS",
        "diagnosis.reference.MOST_ROWS",
        "statistics._MOST_REST_ROWS",
    ):
        monkeypatch.setattr(f"rotviz.analysis.{name}", 20_000)
    track = tumbling(1_000_000)
    adjusted = adjusting.adjust_track(track, Investigation(**adjustments(track.form)))
    tracemalloc.start()
    job(adjusted, tmp_path / "a.csv")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 60 * len(track)  # a copy holds 112 bytes a row


def test_an_adjusted_export_in_blocks_holds_the_unwrapped_angles_of_the_whole(tmp_path):
    track, axes = tumbling(2 * BLOCK_ROWS + 5), NewAxes(read("70° about y"))
    adjusted = adjusting.adjust_track(track, Investigation(axes=axes))
    write_track(tmp_path / "a.csv", track, ANGLES, continuous=True, cut=adjusted.cut)
    whole = axes.apply(track)
    angles = filter_euler(ANGLES.write(whole.rotations), ANGLES.convention, degrees=True)
    expected = np.column_stack([track.times, angles, whole.accelerometer, whole.gyroscope])
    np.testing.assert_allclose(np.loadtxt(tmp_path / "a.csv", delimiter=",", skiprows=1), expected, atol=1e-8)
    assert measure_track(track, None, adjusted.cut).spread.mean.approx_equal(whole.rotations.mean())


def test_faults_at_the_edge_of_a_block_are_found():
    sound = tumbling(2 * BLOCK_ROWS)
    later = np.arange(len(sound)) >= BLOCK_ROWS
    track = build_track(np.where(later[:, None], -1, 1) * sound.values, sound.times + later, "quat:wxyz")
    found = {event.kind: (event.first, event.last) for event in check_health(track).events}
    assert found[EventKind.SIGN_FLIP] == found[EventKind.GAP] == (BLOCK_ROWS - 1, BLOCK_ROWS)


def test_statistics_in_a_zeroed_world_are_those_of_the_turned_rotations():
    track = tumbling(2 * BLOCK_ROWS + 5)
    turned, (spread, _, orders) = ZERO @ track.rotations, measure_track(track, ZERO)
    assert spread.mean.approx_equal(turned.mean())
    assert spread.largest_degrees == pytest.approx(turned.angle_to(turned.mean(), degrees=True).max())
    assert dict(orders) == pytest.approx(dict(rank_orders(turned)))


def test_thinning_keeps_a_resting_sensors_bias_and_noise():
    rng, count = np.random.default_rng(0), 900_000
    sensors = {"accelerometer": [0, 0, 9.8], "gyroscope": [0.1, 0.2, 0.3]}
    sensors = {name: rng.normal(level, 0.05, (count, 3)) for name, level in sensors.items()}
    track = build_track(np.zeros((count, 3)), np.arange(count) / 1000, "rotvec:rad", **sensors)
    words = describe_rest(track)
    assert float(words.split()[3]) == pytest.approx(900, rel=0.01)
    assert "bias 0.1, 0.2, 0.3; noise 0.0" in words
    assert [float(each) for each in words.rstrip(".").split("noise")[-1].split(",")] == pytest.approx(
        [0.05] * 3, abs=0.0021
    )


def test_health_takes_a_few_bytes_a_row():
    track = tumbling(1_000_000)
    tracemalloc.start()
    check_health(track)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 25 * len(track)


def test_what_is_no_longer_shown_is_freed():
    track = tumbling(100)
    mounted = weakref.ref(
        adjusting.adjust_track(track, Investigation(axes=NewAxes(read("90° about z")))).base
    )
    chart = weakref.ref(Replay(NOTATION, Investigation(), SensorView(), track).chart(Plot.RATES))
    assert (mounted(), chart()) == (None, None)


def test_the_ghost_of_a_correction_is_rid_of_the_drift():
    track = tumbling(10_000)
    correction = Correction(track.form, Misreading(track.form), drift=drift_of(60, np.eye(3)[2]))
    diagnosis = Diagnosis(Verdict.FAULT, "", (Explanation("", 0, correction, "the log"),))
    (figure,) = Replay(NOTATION, Investigation(diagnosis=diagnosis), SensorView(), track).at(9).figures
    expected = Rotation.from_rotvec([0, 0, -9], degrees=True) @ track.rotations[9000]
    assert figure.ghosts[0].matrix == pytest.approx(expected.as_matrix())
